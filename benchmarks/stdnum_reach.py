"""How many of python-stdnum's validators are read, unchanged. `make reach` runs it.

It takes each module that mentions a checksum and has a valid example. The pattern is that example's
shape: any digit for a digit, any capital for a capital. Each reading is then compared with the real
function on words of its own, which the reader's built-in comparison has not seen.
"""

import inspect
import random
import re
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from types import ModuleType

from stdnum.util import get_number_modules

from nlcodes import InputError
from nlcodes.verify import Scheme

SECONDS, TARGET, WORDS = 5, 160, 2000
IBAN = "GB82WEST12345698765432"
# One country's IBANs, and all ISINs.
PATTERNS = {"iban": "GB[0-9]{2}[A-Z]{4}[0-9]{14}", "isin": "[A-Z]{2}[0-9A-Z]{9}[0-9]"}


def validators(only: list[str]) -> Iterator[tuple[str, ModuleType, str]]:
    for module in [import_module(f"stdnum.{name}") for name in only] or get_number_modules():
        examples = re.findall(r">>> \w+\('([^']+)'", module.__doc__ or "")
        valid = [text for text in examples if module.is_valid(text)]
        if valid and "checksum" in inspect.getsource(module).lower():
            name = module.__name__.removeprefix("stdnum.")
            yield name, module, IBAN if name == "iban" else module.validate(valid[0])


def pattern(name: str, example: str) -> str:
    if name in PATTERNS:
        return PATTERNS[name]
    classes = ["[0-9]", "[A-Z]", "[a-z]"]
    return "".join(next((k for k in classes if re.match(k, c)), re.escape(c)) for c in example)


def disagreement(scheme: Scheme, is_valid: Callable, example: str, words: int) -> str | None:
    """A walk from the example, a typo or two at a time, that moves on at each valid word."""
    chance = random.Random(1)
    for _ in range(words):
        word = list(example)
        for i in chance.sample(range(scheme.n), chance.randint(1, 2)):
            word[i] = chance.choice(scheme.alphabets[i])
        text = "".join(word)
        if (text in scheme) != is_valid(text):
            return text
        example = text if text in scheme else example
    return None


def main(only: list[str]) -> int:
    times, total, misread = [], 0, 0
    for name, module, example in validators(only):
        total, start = total + 1, time.process_time()
        try:
            scheme = Scheme.from_validator(module.is_valid, pattern(name, example))
        except InputError as error:
            print(f"{name}: refused after {time.process_time() - start:.1f} s: {error}", flush=True)
            continue
        times.append(seconds := time.process_time() - start)
        if word := disagreement(scheme, module.is_valid, example, WORDS):
            misread += 1
            print(f"{name}: MISREAD on {word}", flush=True)
        elif seconds > 1 or name in PATTERNS or only:
            print(f"{name}: {seconds:.2f} s", flush=True)
    quick = sum(seconds < SECONDS for seconds in times)
    print(f"read {len(times)} of {total}, {quick} in under {SECONDS} s of processor time each")
    print(f"median {statistics.median(times or [0]):.2f} s; misread {misread}")
    return int(misread > 0 or (not only and quick < TARGET))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
