"""The codec theorem: it says what it should of real codecs, and its bugs show."""

import random
from contextlib import suppress
from functools import cache, partial
from itertools import product
from types import SimpleNamespace

import pytest

from nlcodes import Codec, DecodeError, InputError
from nlcodes._codec.layout import Layout, by_argument
from nlcodes._core import direct, spare, spelled
from nlcodes._proof.lemmas.codec import Proof
from nlcodes._proof.trusted.codec import SLOPES, Statement
from nlcodes._proof.trusted.distance import x, y
from nlcodes._proof.trusted.kernel import Counterexample, Kernel
from nlcodes._proof.trusted.program import check
from proofs.meaning import Meaning
from proofs.test_decoder import KEEPS, RESULT, changed, values_of

SAYS = Statement(Kernel())
GOALS = {name.rpartition(".")[2]: contract for name, contract in SAYS.goals}
SMALL = [("direct", 3, 1, 3), ("direct", 4, 2, 2), ("spare", 4, 1, 3), ("spelled", 2, 1, 3)]


_entries = cache(lambda word: dict(enumerate(word)).get)


def entries(word):
    """One function for each word, so that what is worked out for it is remembered."""
    return _entries(tuple(word))


@cache
def meaning(q, n):
    """For a codec of this alphabet and length."""
    integers, decoder, model = range(-1, max(n, q) + 3), SAYS.decoder, SAYS.model

    def every(universal, *given):
        values = dict(zip(universal.use.arguments, given, strict=True))
        return all(run(universal.body, values | {universal.index: i}) for i in integers)

    def least(*given):
        values = dict(zip(SAYS.least_is.formula.arguments[0].arguments, given, strict=True))
        return all(run(SAYS.no_less, values | {y: entries(w)}) for w in product(range(q), repeat=n))

    named = {name: partial(every, universal) for name, universal in model.universals.items()}
    own = SimpleNamespace(
        number=SAYS.number_is, **{n: t.definition for n, t in model.tables.items()}
    )
    holders = own, decoder, model, decoder.distance, decoder.distance.arithmetic
    run = Meaning(*holders, integers=integers, least=least, **named)
    return run


@pytest.fixture
def passed(monkeypatch):
    """The last call that the codec made of a function in the statement."""
    calls = []

    def spy(real, *arguments):
        result = real(*arguments)
        calls.append((GOALS[real.__name__], arguments, result))
        return result

    for module in (direct, spare, spelled):
        for name in GOALS.keys() & vars(module).keys():
            if (real := getattr(module, name)).__module__ == module.__name__:
                monkeypatch.setattr(module, name, partial(spy, real))

    def passed(call, *given):
        with suppress(DecodeError):
            call(*given)
        goal, arguments, result = calls.pop()
        return goal, values_of(goal.arguments, arguments), result

    return passed


def allows(run, goal, values, result, words):
    values = values | values_of(goal.result, result)
    return all(run(goal.post, values | {x: entries(word)}) for word in words)


@pytest.mark.parametrize(("method", "q", "k", "d"), SMALL)
def test_the_statement_of_an_encoder_allows_its_word_and_no_other(passed, method, q, k, d):
    codec = Codec(by_argument(q, k, d)[method])
    run = meaning(q, codec.n)
    for message in product(range(q), repeat=k):
        goal, values, result = passed(codec.encode, message)
        assert run(goal.pre, values)
        words = [[*message, *checks] for checks in product(range(q), repeat=codec.n - k)]
        assert allows(run, goal, values, result, words)
        others = [None, [*result, 0], [(result[0] + 1) % q, *result[1:]], *words]
        assert [word for word in others if allows(run, goal, values, word, [result])] == [result]


@pytest.mark.parametrize(("method", "q", "k", "d"), SMALL[2:])
def test_the_statement_of_a_decoder_allows_its_result_and_no_other(passed, method, q, k, d):
    codec, chance = Codec(by_argument(q, k, d)[method]), random.Random(0)
    run, words = meaning(q, codec.n), [list(codec.encode([symbol])) for symbol in range(q)]
    outcomes = set()
    for _ in range(8):
        typed = [chance.choice([s, s, s, None, (s + 1) % q]) for s in chance.choice(words)]
        goal, values, result = passed(codec.decode, typed)
        assert run(goal.pre, values)
        wrong = [[i for i, s in enumerate(typed) if s not in (None, word[i])] for word in words]
        results = [None, *zip(words, wrong, strict=True), ([s or 0 for s in typed], [0])]
        assert [each for each in results if allows(run, goal, values, each, words)] == [result]
        outcomes.add(result is None)
    assert outcomes == {True, False}


def test_the_statement_allows_only_none_for_wrong_slopes(passed):
    codec = Codec(by_argument(4, 1, 3)["spare"])
    goal, values, result = passed(codec.encode, [2])
    values |= values_of(SLOPES, [0, 2, 1, 2])
    run = meaning(4, codec.n)
    assert run(goal.pre, values)
    assert [word for word in (None, result) if allows(run, goal, values, word, [result])] == [None]


def test_the_statement_of_a_table_allows_only_a_codeword(passed):
    codec = Codec.design(2, 2, 3)
    goal, values, result = passed(codec.encode, [1, 0])
    run = meaning(2, codec.n)
    assert (codec.method, goal) == ("table", GOALS["append_checks"])
    assert run(goal.pre, values)
    others = [None, result, [1 - result[0], *result[1:]], [*result, 0]]
    assert [word for word in others if allows(run, goal, values, word, [result])] == [result]


def test_whatever_layout_is_accepted_meets_the_conditions_of_the_statement(passed):
    accepted = set()
    shapes = product(range(2, 7), (1, 2), (2, 3), range(2, 9))
    for shape, method, prime in product(shapes, ("direct", "spare", "spelled"), range(2, 8)):
        for modulus in {shape[0], prime, 11}:
            try:
                codec = Codec(Layout(*shape, method, prime, modulus))
            except InputError:
                continue
            goal, values, _ = passed(codec.encode, [1] * codec.k)
            assert meaning(prime, codec.n)(goal.pre, values), codec._layout
            accepted.add(method)
    assert len(accepted) == 3


# The module and the change; then the function and the step that must be named.
PLANTED = {
    "an encoder that writes only zeros": (
        ("direct", "    return codeword\n", "    return padded\n"),
        ("encode_direct", RESULT),
    ),
    "an encoder that fails only at n = 100,003": (
        (
            "direct",
            "    padded = l",
            "    if code.n == 100_003:\n        return None\n    padded = l",
        ),
        ("encode_direct", RESULT),
    ),
    "a table's checks taken on trust": (
        ("direct", "    if checksums(code, word) != code.b:\n        return None\n", ""),
        ("append_checks", RESULT),
    ),
    "slopes taken on trust by the encoder": (
        (
            "spare",
            "== 0:\n        return None\n    known",
            "== 0 == 1:\n        return None\n    known",
        ),
        ("encode_spare", "least_spare gets what it needs|the result is as promised"),
    ),
    "slopes with any spare symbol": (
        ("spare", "slopes[k] != 1 or ", ""),
        ("are_slopes", RESULT),
    ),
    "the last spare symbol never tried": (
        ("spare", "in range(base):", "in range(base - 1):"),
        ("least_spare", RESULT),
    ),
    "a check that is just past the alphabet": (
        ("spare", "% code.prime >= base:", "% code.prime > base:"),
        ("first_overflow", KEEPS),
    ),
    "a word of the code that the codec never makes": (
        ("spare", "least_spare(code, base, slopes, codeword)\n    if", "codeword\n    if"),
        ("decode_spare", RESULT),
    ),
    "digits in the wrong order": (
        ("spelled", "list(reversed(lowest_first))", "lowest_first"),
        ("to_digits", RESULT),
    ),
    "an erased digit read as 0": (
        ("spelled", "        if i in erasures:\n            return code.prime\n", ""),
        ("read_number", KEEPS),
    ),
    "a radius in the wrong symbols": (
        ("spelled", "errors_within(base, code.d,", "errors_within(base, digits * code.d,"),
        ("decode_spelled", RESULT),
    ),
}


@pytest.mark.parametrize("bug", PLANTED)
def test_a_planted_bug_is_named(bug):
    change, (function, step) = PLANTED[bug]
    texts = changed(*change)
    with pytest.raises(
        Counterexample, match=rf"'{function} \({change[0]}.py, line \d+\): ({step})"
    ):
        check(Statement(Kernel()), Proof, texts, only={function})
