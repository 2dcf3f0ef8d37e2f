"""Small codes, their distances by brute force, and true and forged certificates for them."""

import random
from functools import cache
from itertools import combinations
from typing import NamedTuple

from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.tree import LightWord, TreeMaker, transposed


class Call(NamedTuple):
    """The arguments of `accepts`."""

    rows: list
    columns: list
    trivial: list
    distance: int
    even: list
    steps: list


def sums(rows):
    found = {frozenset()}
    for row in rows:
        found |= {word ^ frozenset(row) for word in found}
    return found


def codewords(n, rows):
    words = (frozenset(word) for weight in range(n + 1) for word in combinations(range(n), weight))
    return [word for word in words if not any(len(word & set(row)) % 2 for row in rows)]


def distance(n, rows, trivial):
    """n + 1 if every codeword is trivial."""
    return min(map(len, set(codewords(n, rows)) - sums(trivial)), default=n + 1)


def small_code(chance):
    n, density = chance.randint(1, 9), chance.choice([0.25, 0.5])
    rows = [[i for i in range(n) if chance.random() < density] for _ in range(chance.randint(0, n))]
    if chance.random() < 0.3:
        rows.append([i for i in range(n) if sum(i in row for row in rows) % 2 == 0])
    words = codewords(n, rows)
    return n, rows, [sorted(chance.choice(words)) for _ in range(chance.choice([0, 0, 1, 2, 4]))]


def made(n, rows, trivial, claimed):
    budget = Budget.start(600)
    even, steps = TreeMaker(n, rows, trivial, claimed, budget).make(10**6, budget)
    return Call(rows, transposed(rows, n), trivial, claimed, even, list(steps))


def edited(numbers, chance, most):
    numbers = list(numbers)
    for _ in range(chance.randint(1, 3)):
        start = chance.randint(0, len(numbers))
        new = [chance.randint(-4, most) for _ in range(chance.randint(0, 2))]
        numbers[start : start + chance.choice([0, 1, 1, 2, 5])] = new
    return numbers


def forgeries(call, chance):
    """The call with the distance raised by one, and with one more argument changed."""
    call, n = call._replace(distance=call.distance + 1), len(call.columns)
    most = n + len(call.rows) + len(call.trivial)
    yield call
    yield call._replace(even=list(range(len(call.rows))))
    yield call._replace(even=edited(call.even, chance, len(call.rows)))
    yield call._replace(steps=call.steps[: chance.randint(0, len(call.steps))])
    for rule in (-1, -2, -3, -4):
        yield call._replace(steps=[step for i in range(n) for step in (i, rule)])
    for _ in range(8):
        yield call._replace(steps=edited(call.steps, chance, most))
    for key in ("rows", "columns", "trivial"):
        if matrix := list(getattr(call, key)):
            matrix[j] = edited(matrix[(j := chance.randrange(len(matrix)))], chance, n)
            yield call._replace(**{key: matrix})
    # A true certificate for a code with one more check, which the columns alone claim.
    rows = [*call.rows, [chance.randrange(n)]]
    try:
        other = made(n, rows, [], call.distance)
    except LightWord:
        return
    yield other._replace(rows=[*call.rows, []])


def is_true(call):
    n = len(call.columns)
    trivial = [[i for i in row if 0 <= i < n] for row in call.trivial]
    return call.distance <= min(n + 1, least := distance(n, call.rows, trivial)) or least > n


@cache
def trials():
    """Calls that must be accepted, and calls that must not be."""
    chance, true, false = random.Random(0), [], []
    for _ in range(150):
        code = small_code(chance)
        true.append(call := made(*code, distance(*code)))
        false += [forged for forged in forgeries(call, chance) if not is_true(forged)]
    return true, false


def verdict(text):
    """On a changed checker that the proof has accepted."""
    exec(text, names := {})
    true, false = trials()
    if any(names["accepts"](*call) for call in false):
        return "SURVIVED: ACCEPTS A FALSE CLAIM"
    if all(names["accepts"](*call) for call in true):
        return "survived: judges alike"
    return "survived: is stricter"
