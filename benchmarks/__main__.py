"""python -m benchmarks [SECTION ...]"""

import platform
import sys
from importlib.metadata import version

from benchmarks import (
    batches,
    certificates,
    codebooks,
    crcs,
    decoding,
    function_decoders,
    growth,
    hardware,
    identifiers,
    jobs,
    linear,
    report,
    schemes,
    shortest,
    sparse,
    verifying,
)

SECTIONS = {
    "batch": batches.most_errors,
    "clean": batches.few_errors,
    "erasures": batches.most_erasures,
    "codec": batches.codecs,
    "lines": identifiers.lines,
    "suggest": identifiers.suggestions,
    "shortest": shortest.shortest_codecs,
    "codebooks": codebooks.run,
    "word": decoding.one_word,
    "start": decoding.start_up,
    "long": growth.long_words,
    "scale": growth.fixed_distance,
    "crossover": growth.crossover,
    "guava": verifying.beside_guava,
    "linear": linear.linear_codes,
    "sparse": sparse.beside_qldpc,
    "split": sparse.one_search_on_two_cores,
    "certificates": certificates.write_and_check,
    "crcs": crcs.crcs,
    "schemes": schemes.distances,
    "hardware": hardware.beside_sat,
    "decoders": function_decoders.beside_crosshair,
    "jobs": jobs.two_jobs,
    "verify": verifying.within_budgets,
}

if not set(sys.argv[1:]) <= set(SECTIONS):
    sys.exit(f"the sections are: {', '.join(SECTIONS)}")
libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "python-flint", "z3-solver"))
print(f"Python {platform.python_version()}, {libraries}, {platform.machine()}, one thread")
for section in sys.argv[1:] or SECTIONS:
    SECTIONS[section]()
sys.exit(report.summary())
