"""What several test files share."""

import random
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from nlcodes import Code, DecodeError
from nlcodes.verify._budget import Budget
from nlcodes.verify._kinds.base import subject_of
from tests import brute

ROOT = Path(__file__).parents[1]
COMMAND = [sys.executable, "-m", "nlcodes"]


def subject(code):
    return subject_of(code, Budget.start(600))


def holding(word, q, d, **options):
    """The code that has this word."""
    return Code(
        q, len(word), d, b=brute.checksums(Code(q, len(word), d, **options), word), **options
    )


SMALL_CODES = [
    Code(2, 4, 2),
    Code(4, 4, 2, b=[2], sum_modulus=5),
    Code(2, 7, 3),  # n = ℓ
    Code(3, 5, 3, b=(4, 2)),  # n = ℓ
    Code(6, 4, 3, b=(9, 1)),  # q above n
    Code(5, 5, 3, b=(1, 4), sum_modulus=5),  # q = n = ℓ
    holding([0, 2, 1, 1, 0, 2], q=3, d=4),
    holding([3, 0, 1, 2, 3], q=4, d=4, sum_modulus=5),
    Code(3, 7, 5, b=(6, 3, 2, 2)),  # n = ℓ, two errors
    holding([1, 0, 0, 1, 1, 0, 1, 0], q=2, d=6),
    holding([1, 0, 0, 1, 1, 0, 1], q=2, d=7),  # n = ℓ, three errors
    holding([2, 0, 1, 1, 2], q=3, d=3, prime=13, sum_modulus=8, locators=(0, 12, 5, -3, 2)),
    holding([3, 1, 0, 0, 2], q=4, d=5, prime=7, locators=(3, 0, 6, 1, 2)),
    Code(3, 3, 3, b=(0, 1), prime=7),  # no words
]


def outcome(decoder, received, **options):
    try:
        found = decoder.decode(received, **options)
    except DecodeError:
        return None
    return found.codeword, found.errors, found.erasures


def as_arrays(received):
    """Erased places hold a symbol that is in no alphabet: it must be ignored."""
    words = np.array([[-7 if x is None else x for x in word] for word in received])
    return words, words < 0


def assert_batch_agrees(decoder, received, expected, **options):
    words, erased = as_arrays(received)
    found = decoder.decode_batch(words, erased=erased if erased.any() else None, **options)
    assert found.ok.tolist() == [e is not None for e in expected]
    wanted = [list(e[0]) if e else w for e, w in zip(expected, words.tolist(), strict=True)]
    assert found.codewords.tolist() == wanted


def damage(word, q, errors, erasures, chance):
    places, received = chance.sample(range(len(word)), errors + erasures), list(word)
    for i in places[:errors]:
        received[i] = (word[i] + chance.randrange(1, q)) % q
    for i in places[errors:]:
        received[i] = None
    return received, tuple(sorted(places[:errors])), tuple(sorted(places[errors:]))


def random_codeword(q, n, d, seed=0, **options):
    """A random word, and the code that holds it."""
    chance = random.Random(seed)
    word = tuple(chance.randrange(q) for _ in range(n))
    return Code(q, n, d, b=Code(q, n, d, **options).checksums(word), **options), word


def python(source, *arguments, **options):
    command = [sys.executable, "-c", source, *map(str, arguments)]
    run = subprocess.run(command, capture_output=True, text=True, **options)
    assert run.returncode == 0, run.stderr
    return run.stdout


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def has_loaded(process, library):
    with suppress(psutil.NoSuchProcess):
        return any(library in mapped.path for mapped in process.memory_maps())
    return False


SAVED_AS = {
    "plain": str.encode,
    "BOM": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "CRCRLF": lambda text: text.replace("\n", "\r\r\n").encode(),
    "no last line end": lambda text: text.rstrip("\n").encode(),
    "UTF-16 and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a BOM": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
}


def claims_file(*claims):
    """Each claim is its keys as TOML, with semicolons between them."""
    return "format = 1\n" + "".join(f"[[claim]]\n{c.replace('; ', chr(10))}\n" for c in claims)


TRUE_CLAIM = 'name = "true"; kind = "crc"; width = 3; polynomial = 3; data_bits = 4; distance = 3'
FALSE_CLAIM = TRUE_CLAIM.replace("true", "false").replace("distance = 3", "distance = 4")
HARD_CLAIM = (
    'name = "hard"; kind = "liu-xing"; q = 32; n = 2000; d = 15; modulus = 2147483646; distance = 9'
)
