"""What runs on NumPy and FLINT: batches, long words and counting. Imported only when used."""

from nlcodes._core import decoder
from nlcodes._core.coset import Coset, checksums

# From this n·(d−1) on, the long-word path is the faster one (benchmarks/README.md).
LONG_WORD = 10_000


def stages_for(code: Coset) -> tuple[decoder.Checksums, decoder.Locate]:
    """The two stages of the decoder that depend on the code's size."""
    if code.n * (code.d - 1) < LONG_WORD:
        return checksums, decoder.locate
    from nlcodes._fast import long_words

    return long_words.checksums, long_words.locate
