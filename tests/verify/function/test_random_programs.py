"""Programs drawn by Hypothesis, against CPython on every input. A refusal is no misreading."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nlcodes import InputError
from nlcodes.verify._readers.python.encoders import read_affine
from nlcodes.verify._readers.python.shapes import Shape
from tests.verify.function import grammar
from tests.verify.function.programs import assert_same_as_python, loaded

pytestmark = pytest.mark.filterwarnings("ignore::SyntaxWarning", "ignore::DeprecationWarning")
CHANCES = st.randoms(use_true_random=False)


def check_text(chance):
    source = grammar.program(chance, grammar.TEXT_RULES, grammar.TEXT_PROGRAM)
    assert_same_as_python(loaded(source), "[0-2][01-][0-2]")


def check_bits(chance):
    function = loaded(grammar.program(chance, grammar.BIT_RULES, grammar.BIT_PROGRAM))
    found, _ = read_affine(function, Shape(int, 1, 5))
    assert [found(x) for x in range(32)] == [function(x) for x in range(32)]


def check_pattern(chance):
    pattern = grammar.program(chance, grammar.REGEX_RULES, "[block]").split()[0]
    body = f"m = re.search({pattern!r}, s)\nreturn m and (m.span(), m.groups())"
    assert_same_as_python(loaded(body), "[ab]{3}[ab-]")


@pytest.mark.parametrize("check", [check_text, check_bits, check_pattern])
@settings(max_examples=settings().max_examples // 2)
@given(chance=CHANCES)
def test_what_is_read_is_right(check, chance):
    with suppress(InputError):
        check(chance)


@pytest.mark.parametrize(
    ("check", "least"), [(check_text, 24), (check_bits, 10), (check_pattern, 18)]
)
def test_most_are_read(check, least):
    read = 0
    for seed in range(30):
        with suppress(InputError):
            check(random.Random(seed))
            read += 1
    assert read >= least
