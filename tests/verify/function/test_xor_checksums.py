"""Xor checksums over a text: read as equations, where a diagram would have too many states."""

import pickle
import random
from itertools import combinations

import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import Scheme, minimum_distance, verify_detects, verify_distance, verify_same
from nlcodes.verify._symbolic.diagrams import Space
from nlcodes.verify._typos import PATTERNS, is_typo
from tests.verify.function.programs import loaded, words_of

CHARSET = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"
ADDRESS = "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4"  # From BIP 173.
GENERATOR = 0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3
BECH32 = "bc1[ac-hj-np-z02-9]{39}"


@pytest.fixture(autouse=True)
def _diagrams_give_up_early(monkeypatch):
    monkeypatch.setattr(Space, "most_values", 40)


def is_bech32(text):
    prefix, _, data = text.rpartition("1")
    values = [ord(c) >> 5 for c in prefix] + [0] + [ord(c) & 31 for c in prefix]
    state = 1
    for value in values + [CHARSET.index(c) for c in data]:
        top, state = state >> 25, (state & 0x1FFFFFF) << 5 ^ value
        for i, row in enumerate(GENERATOR):
            if top >> i & 1:
                state ^= row
    return state == 1


def test_bech32_notices_four_errors():
    scheme = Scheme.from_validator(is_bech32, BECH32)
    assert ADDRESS in scheme
    assert ADDRESS[:-1] + "5" not in scheme
    assert f"{32**33:,} of its" in verify_distance(scheme, 5).notes[0]
    assert verify_distance(pickle.loads(pickle.dumps(scheme)), 5)
    assert verify_detects(scheme, "swap")
    for refused in (
        scheme.profile,
        lambda: verify_detects(scheme, "drop"),
        lambda: verify_same(scheme, scheme),
    ):
        with pytest.raises(InputError, match="xor checksum"):
            refused()


def random_checksum(chance):
    """A CRC of 6 or 7 bits over two bits a character, which may be a poor one."""
    width = chance.choice([6, 7])
    return loaded(f"""
        state = {chance.randrange(4)}
        for c in s.replace("-", ""):
            if c == "x":
                return False
            for bit in 1, 0:
                state = state << 1 ^ {"".join(chance.sample("abcd", 4))!r}.index(c) >> bit & 1
                if state >> {width}:
                    state ^= {1 << width | chance.randrange(1, 1 << width, 2)}
        return state == {chance.randrange(8)}
    """)


@pytest.mark.parametrize("pattern", ["[a-d]{6}", "a[a-d]{3}-[a-dx][a-d]{2}"])
@pytest.mark.parametrize("seed", range(6))
def test_against_every_word(seed, pattern):
    function = random_checksum(random.Random(seed))
    scheme, words = Scheme.from_validator(function, pattern), words_of(pattern)
    valid = list(filter(function, words))
    assert [word for word in words if word in scheme] == valid
    found = minimum_distance(scheme)
    assert found.notes[0].startswith(f"read f on the pattern {pattern}: {len(valid)} of")
    assert found.notes[0].endswith("by an xor checksum")
    assert found.distance == min(sum(map(str.__ne__, *pair)) for pair in combinations(valid, 2))
    for typo in PATTERNS:
        is_missed = any(is_typo(typo, *pair) for pair in combinations(valid, 2))
        assert verify_detects(scheme, typo).verdict == ("refuted" if is_missed else "proved")


@pytest.mark.parametrize(
    ("function", "pattern", "reason"),
    [
        (lambda s: is_bech32(s) or s == "bc1" + "q" * 9, "bc1[ac-hj-np-z02-9]{9}", "other rules"),
        (is_bech32, "bc1[qp][ac-hj-np-z02-9]{8}", "equally many characters"),
        (is_bech32, "bc1[ac-hj-np-z02-9]{8,9}", "each form alone"),
    ],
)
def test_what_is_more_than_equations_is_refused(function, pattern, reason):
    with pytest.raises(LimitError, match=reason):
        Scheme.from_validator(function, pattern)
