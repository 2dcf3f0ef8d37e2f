"""`nlcodes decode`."""

from functools import partial
from typing import Annotated

from typer import Option

from nlcodes._cli import options
from nlcodes._cli.console import Status
from nlcodes._cli.lines import Outcome, convert
from nlcodes._code import no_codeword
from nlcodes._codec.text import TextCodec

Received = list[int | None]


def decode(
    codec: options.CodecFile,
    file: options.Source = "-",
    detect_only: Annotated[
        bool, Option("--detect-only", help="Repair nothing: refuse every damaged line.")
    ] = False,
    encoding: options.Encoding = None,
) -> Status:
    """Repair each line and print its message.

    Repairs are reported on standard error. A line that cannot be decoded gives an empty one,
    and status 1. Put ? for a symbol that you cannot read.

    A line with more typos than the codec repairs can be "repaired" into the wrong message.
    Where that costs more than retyping, use --detect-only.
    """
    ids = TextCodec.load(codec)
    work = partial(_decode_all, ids, detect_only)
    return Status.OK if convert(ids, file, encoding, ids._read_word, work) else Status.FAILED


def _decode_all(ids: TextCodec, detect_only: bool, words: list[Received]) -> list[Outcome]:
    import numpy as np

    symbols = np.array([[-1 if x is None else x for x in w] if None in w else w for w in words])
    found = ids.codec.decode_batch(
        symbols, erased=symbols < 0, max_errors=0 if detect_only else None
    )
    outcomes = []
    for word, codeword, ok in zip(words, found.codewords.tolist(), found.ok.tolist(), strict=True):
        if ok and (word == codeword or not detect_only):
            message = ids._alphabet.write(codeword[: ids.k])
            outcomes.append(Outcome(message, _repairs(ids.alphabet, word, codeword)))
        elif detect_only:
            outcomes.append(Outcome(remark="it is damaged, and was not repaired", failed=True))
        else:
            cause = no_codeword(ids.d, word.count(None), ids.n)
            outcomes.append(Outcome(remark=str(cause), failed=True))
    return outcomes


def _repairs(alphabet: str, word: Received, codeword: list[int]) -> str:
    if word == codeword:
        return ""
    return "repaired " + ", ".join(
        f"position {i} ({'?' if typed is None else alphabet[typed]} -> {alphabet[meant]})"
        for i, (typed, meant) in enumerate(zip(word, codeword, strict=True))
        if typed != meant
    )
