"""Programs drawn by Hypothesis, against CPython on every input. A refusal is no misreading."""

import random
from contextlib import suppress
from itertools import product

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st

from nlcodes import InputError
from nlcodes.verify._readers.python.encoders import read_affine
from nlcodes.verify._readers.python.reading import read
from nlcodes.verify._readers.python.real_calls import Shape
from nlcodes.verify._readers.python.validators import TextReader
from nlcodes.verify._symbolic.xor_checks import Letters
from tests.verify.function import grammar
from tests.verify.function.programs import always_raises, assert_same_as_python, loaded

pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning", "ignore::DeprecationWarning")
PATTERN = "[0-2][01-][0-2]"
CHANCES = st.randoms(use_true_random=False)


def check_text(chance, rules=grammar.TEXT_RULES, template=grammar.TEXT_PROGRAM):
    """A program that raises on every word shows little, so another is drawn. Caches start cold."""
    for _ in range(20):
        source = grammar.program(chance, rules, template)
        if not always_raises(loaded(source), PATTERN):
            return assert_same_as_python(loaded(source), PATTERN)
    return reject()


def check_objects(chance):
    check_text(chance, grammar.OBJECT_RULES, grammar.OBJECT_PROGRAM)


def check_bits(chance):
    function = loaded(grammar.program(chance, grammar.BIT_RULES, grammar.BIT_PROGRAM))
    found, _ = read_affine(function, Shape(int, 1, 5))
    assert [found(x) for x in range(32)] == [function(x) for x in range(32)]


def check_letters(chance):
    """The same programs on the characters of a text, as an xor checksum is read."""
    source = grammar.program(chance, grammar.BIT_RULES, grammar.BIT_PROGRAM)
    number = "'adbc'.find(t[0]) << 3 ^ (ord(t[1]) & 7) ^ int(t[2]) * 9"
    function = loaded(f"{source}g = lambda t: f({number}) >> 5 & 7 == 1", "g")
    form = "abcd", "xyz", "01"
    (space, found), _ = read(
        function,
        lambda: TextReader(form, Letters(form)),
        lambda reader: (reader.space, reader.outcomes(function, is_check=False)),
    )
    for i, j, k in product(range(4), range(3), range(2)):
        node, ones = space.lift(found), 1 | (1 << i) & ~1 | (8 << j) & ~8 | 64 * k
        while node.kids:
            is_atom = node.level >= len(form)
            branch = (space.forms[node.level] & ones).bit_count() % 2
            node = node.kids[branch if is_atom else (i, j, k)[node.level]]
        assert node.value == function(form[0][i] + form[1][j] + form[2][k])


def check_pattern(chance):
    pattern = grammar.program(chance, grammar.REGEX_RULES, "[block]").split()[0]
    body = f"m = re.search({pattern!r}, s)\nreturn m and (m.span(), m.groups())"
    if always_raises(loaded(body), "[ab]{3}[ab-]"):  # The pattern is malformed, so draw another.
        return check_pattern(random.Random(chance.random()))
    return assert_same_as_python(loaded(body), "[ab]{3}[ab-]")


# With how many of 30 programs must be read.
CHECKS = {check_text: 24, check_objects: 24, check_bits: 10, check_letters: 20, check_pattern: 18}


@pytest.mark.parametrize("check", CHECKS)
@settings(max_examples=settings().max_examples // 2)
@given(chance=CHANCES)
def test_what_is_read_is_right(check, chance):
    with suppress(InputError):
        check(chance)


@pytest.mark.parametrize(("check", "least"), CHECKS.items())
def test_most_are_read(check, least):
    count = 0
    for seed in range(30):
        with suppress(InputError):
            check(random.Random(seed))
            count += 1
    assert count >= least


@pytest.mark.long
@pytest.mark.parametrize("check", CHECKS)
def test_many_more(check):
    for seed in range(30, 3000):
        with suppress(InputError):
            check(random.Random(seed))
