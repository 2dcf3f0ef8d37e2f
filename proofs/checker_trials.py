"""Small symmetric codes, with true and forged certificates, and the truth by brute force."""

import random
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from nlcodes._core import certificate as core
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.evidence import arguments, listed
from nlcodes.verify._checking.file import Certificate
from nlcodes.verify._checking.judge import StatedMatrices
from nlcodes.verify._checking.tree import LightWord, Tree, TreeMaker, checks_of
from proofs import spec

BUDGET = Budget.start(10**6)


class Call(NamedTuple):
    """A call of one of the checker's three functions."""

    function: str
    n: int
    matrices: tuple
    distance: int
    evidence: tuple

    def answer(self, names=vars(core)):  # noqa: B008
        return names[self.function](self.n, *self.matrices, self.distance, *self.evidence)

    def is_true(self):
        is_wide = all(len(row) == self.n for matrix in self.matrices for row in matrix)
        return is_wide and self.distance <= distance(self.function, self.n, self.matrices)


@cache
def distance(function, n, matrices):
    if function == "accepts_generator":
        return spec.distance_of_generator(*matrices)
    return (spec.distance_of_css if len(matrices) == 2 else spec.distance_of_checks)(n, *matrices)


def call_for(code, claimed, certificate):
    evidence = arguments(listed(code, BUDGET).with_checks(certificate.checks), certificate, BUDGET)
    function, matrices = stated(code)
    return Call(function, code.n, matrices, claimed, evidence)


def stated(code):
    if code.css:
        return "accepts_css", code.css
    if code.generator:
        return "accepts_generator", (code.generator,)
    return "accepts_checks", (code.parity_check,)


def shuffled(chance, n):
    return chance.sample(range(n), n)


def images(word, group):
    found = {frozenset(word)}
    while not (moved := {frozenset(p[i] for i in w) for w in found for p in group}) <= found:
        found |= moved
    return sorted(map(sorted, found))


def dense(chance, n, rows):
    """Often with some rows added to others, so that a symmetry no longer permutes them."""
    rows = [set(row) for row in rows]
    for _ in range(chance.choice([0, 0, 3]) if len(rows) > 1 else 0):
        first, second = chance.sample(rows, 2)
        first ^= second
    return tuple(tuple(int(i in row) for i in range(n)) for row in rows or [()])


def small_code(chance):
    """A code, its symmetries, and perhaps an exchange. Their orbits mostly differ in size."""
    n, kind = chance.randint(1, 9), chance.choice(["checks", "generator", "css", "exchanged"])
    group = [shuffled(chance, n) for _ in range(chance.choice([0, 1, 1, 1]))]
    # A power has shorter cycles, and two powers may generate more than either.
    group = [[p[p[i]] for i in range(n)] if chance.random() < 0.3 else p for p in group]
    group += [[p[p[p[i]]] for i in range(n)] for p in group if chance.random() < 0.2]

    def some(among, most):
        words = chance.choices(sorted(map(sorted, among)), k=chance.randint(1, most))
        return [image for word in words for image in images(word, group)]

    rows = some(spec.null_space(n, []), 2 if group else n)
    if kind in ("checks", "generator"):
        key = "generator" if kind == "generator" else "parity_check"
        return StatedMatrices(n, **{key: dense(chance, n, rows)}), group, None
    others, exchange = some(spec.null_space(n, rows), 2), None
    if kind == "exchanged":
        exchange, group, rows, others = list(range(n))[:: chance.choice([1, -1])], [], [], []
        for word in some(spec.null_space(n, []), 20):
            moved = [exchange[i] for i in word]
            if not any(len(set(word) & set(other)) % 2 for other in [*others, moved]):
                rows, others = [*rows, word], [*others, moved]
    return (
        StatedMatrices(n, css=(dense(chance, n, rows), dense(chance, n, others))),
        group,
        exchange,
    )


def made(code, claimed, symmetries=(), exchange=None):
    """The maker believes the permutations, whether or not they are symmetries."""
    found = listed(code, BUDGET)
    checks = code.generator and checks_of(found.generator, code.n, BUDGET)
    sides = found.with_checks(checks).sides[: 1 if exchange else 2]
    makers = [TreeMaker(code.n, *side, claimed, BUDGET) for side in sides]
    trees = tuple(maker.make(symmetries, 10**6, BUDGET) for maker in makers)
    return Certificate(code.n, claimed, trees, checks, symmetries, exchange)


def edited(value, chance, most):
    """With a few entries of one of its lists of integers changed, or with a row dropped."""
    if not value:  # Its type does not show.
        return value
    if not isinstance(value[0], int):
        parts, at = list(value), chance.randrange(len(value))
        drop = isinstance(value, list) and chance.random() < 0.1
        parts[at : at + 1] = [] if drop else [edited(parts[at], chance, most)]
        return type(value)(parts)
    numbers = list(value)
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(numbers))
        new = [chance.randint(-5, most) for _ in range(chance.randint(0, 2))]
        numbers[start : start + chance.choice([0, 1, 1, 2, 5])] = new
    return numbers


def forged_certificates(code, true, chance):
    """For a distance that is larger by one. Most are right in all but one thing."""
    n, claimed, group = code.n, true.distance + 1, list(true.symmetries)

    def with_trees(change):
        trees = tuple(Tree(*change(*tree)) for tree in true.trees)
        return Certificate(n, claimed, trees, true.checks, group, true.exchange)

    yield true
    yield with_trees(lambda _, steps: (range(n), steps))
    for rule in range(-5, 0):
        yield with_trees(lambda even, _, r=rule: (even, [s for i in range(n) for s in (i, r)]))
    # Each position is said to be the image of another.
    yield with_trees(lambda even, _: (even, [s for i in shuffled(chance, n) for s in (i, -4)]))
    # Honest trees for false symmetries and exchanges, and for maps that are no permutations.
    guesses = [shuffled(chance, n) for _ in range(4)]
    guesses += [[*range(1, n), 0], [*range(1, n), n - 1], chance.choices(range(n), k=n)]
    for guess in guesses:
        for more in ([*group, guess], None), (group, guess if code.css else None):
            with suppress(LightWord):
                yield made(code, claimed, *more)


def forgeries(code, true, chance):
    calls = [call_for(code, true.distance + 1, c) for c in forged_certificates(code, true, chance)]
    yield from calls
    for call in chance.choices(calls, k=8) + calls[:1] * 8:
        yield call._replace(evidence=edited(call.evidence, chance, 2 * code.n))
    # Whole and true evidence, but for another code: a shorter one, or one with a bit changed.
    function, matrices = stated(code)
    for _ in range(4):
        n, j, i = (
            code.n - chance.randrange(2),
            chance.randrange(len(matrices[0])),
            chance.randrange(code.n),
        )
        other = [[list(row[:n]) for row in matrix] for matrix in matrices]
        if n == code.n:
            other[0][j][i] ^= 1
        key = next(key for key in ("css", "generator", "parity_check") if getattr(code, key))
        near = StatedMatrices(n, **{key: other if code.css else other[0]})
        with suppress(LightWord):
            if n:
                call = call_for(near, true.distance + 1, made(near, true.distance + 1))
                yield call._replace(matrices=matrices)
                yield Call(function, code.n, matrices, *call[3:])


def true_certificate(chance):
    code, group, exchange = small_code(chance)
    function, matrices = stated(code)
    return code, made(code, min(code.n + 1, distance(function, code.n, matrices)), group, exchange)


@cache
def trials(count=250, seed=0):
    """Calls that must be accepted, and calls that must not be."""
    # The words 11100 and 00011, and a map that takes checks to checks but is no permutation.
    uneven = StatedMatrices(5, parity_check=((1, 1, 0, 0, 0), (0, 1, 1, 0, 0), (0, 0, 0, 1, 1)))
    false = [call_for(uneven, 3, made(uneven, 3, [[1, 2, 0, 3, 4], [3, 4, 3, 3, 4]]))]
    chance, true = random.Random(seed), []
    for _ in range(count):
        code, certificate = true_certificate(chance)
        true.append(call_for(code, certificate.distance, certificate))
        false += [call for call in forgeries(code, certificate, chance) if not call.is_true()]
    return true, false


def verdict(text):
    """On a changed checker that the proof has accepted."""
    exec(text, names := {})
    true, false = trials()
    if any(call.answer(names) for call in false):
        return "SURVIVED: ACCEPTS A FALSE CLAIM"
    if all(call.answer(names) for call in true):
        return "survived: judges alike"
    return "survived: is stricter"
