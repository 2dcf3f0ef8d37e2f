"""How many functions of `reach_corpus` are read, unchanged. `make reach` runs it.

Each reading is compared with the real function on inputs that the reader's own comparison has not
seen. Names may be given, or their beginnings.
"""

import random
import sys
import time
from collections.abc import Callable
from functools import partial

from benchmarks.reach_corpus import CHECKSUMS, ENCODERS, VALIDATORS
from benchmarks.stdnum_reach import WORDS, disagreement
from nlcodes import InputError
from nlcodes.verify import Linear, Scheme

TARGET, DATA_BYTES = 54, 16


def misread_word(function: Callable, pattern: str, example: str) -> str | None:
    def is_valid(text: str) -> bool:
        try:
            return bool(function(text))
        except Exception:  # noqa: BLE001
            return False

    scheme = Scheme.from_validator(function, pattern)
    return disagreement(scheme, is_valid, example, WORDS) if example in scheme else example


def misread_input(code: Linear) -> str | None:
    read, chance = code._function, random.Random(1)
    numbers = (chance.getrandbits(read.shape.size) for _ in range(WORDS // 10))
    return next((hex(x) for x in numbers if read.map(x) != read.value(x)), None)


def main(only: list[str]) -> int:
    trials = {name: partial(misread_word, *row) for name, row in VALIDATORS.items()}
    for name, (function, width) in CHECKSUMS.items():
        trials[name] = lambda f=function, w=width: misread_input(
            Linear.from_checksum(f, DATA_BYTES, w)
        )
    for name, row in ENCODERS.items():
        trials[name] = lambda row=row: misread_input(Linear.from_encoder(*row))
    names = [name for name in trials if name.startswith(tuple(only) or "")]
    read = misread = 0
    for name in names:
        start = time.process_time()
        try:
            wrong = trials[name]()
            read, misread = read + 1, misread + bool(wrong)
            outcome = f"MISREAD on {wrong}" if wrong else "read"
        except InputError as error:
            outcome = f"refused: {error}"
        print(f"{name} ({time.process_time() - start:.1f} s): {outcome}", flush=True)
    print(f"read {read} of {len(names)}; misread {misread}")
    return int(misread > 0 or (not only and read < TARGET))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
