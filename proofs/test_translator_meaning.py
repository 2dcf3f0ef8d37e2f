"""The translator against CPython: on given arguments it proves the result that Python gives.

The loop invariants and the callees' contracts are tables of what Python did. So whatever the
translator gets wrong shows as a step that fails, or as a proof of another result.
"""

import ast
import copy
from collections import defaultdict

import pytest

from nlcodes._core.coset import Coset
from nlcodes._proof.lemmas.tactics.fit import annotated
from nlcodes._proof.lemmas.tactics.instances import Instances
from nlcodes._proof.lemmas.tactics.rules import Rules
from nlcodes._proof.trusted import decoder
from nlcodes._proof.trusted.kernel import Counterexample, Kernel
from nlcodes._proof.trusted.logic import Term, all_of, any_of, integers, number, truth
from nlcodes._proof.trusted.model import Items, Maybe, Record
from nlcodes._proof.trusted.program import propose
from nlcodes._proof.trusted.source import Source, installed
from nlcodes._proof.trusted.translator import Translator

u, v, m = integers("u v m")
COSET = installed()["coset"]
LONGEST, PRIME = 5, 7
CODE = Coset(3, 4, 4, PRIME, 7, (1, 7, -2, 3), (2, 0, 5))

HEADER = """
from collections.abc import Sequence
from operator import mul
from nlcodes._core.coset import Coset
"""

# Each program, with arguments for its function f.
PROGRAMS = {
    "signs of % and //": (
        "def f(a: int, b: int) -> tuple[int, int, int]: return a % b, a // b, -a % b - a * b * 2",
        [(7, 3), (-7, 3), (-6, 3), (0, 1), (10**30 + 1, 7)],
    ),
    "powers and inverses": (
        "def f(a: int, j: int) -> tuple[int, int]: return pow(a, j, 5), pow(a + 1, -1, 7)",
        [(0, 0), (-3, 3), (9, 1), (4, 4)],
    ),
    "conditions": (
        """def f(a: int, b: int) -> int:
            if not 0 <= a < b or a == 5: return min(a, b)
            elif a != 1 and b >= 4: return 100
            else:
                if a > 1: return 200
            return 300""",
        [(-1, 3), (3, 3), (5, 9), (0, 4), (1, 4), (2, 3), (4, 2)],
    ),
    "assignments": (
        """def f(a: int, b: int) -> tuple[int, int]:
            a, b = b, a + b
            (a, c), b = (b, a), 0
            a -= c
            c %= 4
            return a, c""",
        [(3, -9)],
    ),
    "lists": (
        """def f(xs: Sequence[int], k: int) -> list[int]:
            ys = [7, k, len(xs[:k]), sum(xs[:2])]
            ys[1] = len(ys)
            return ys""",
        [([], 2), ([4], 0), ((4, 5, 6), 1)],
    ),
    "a copy is a list of its own": (
        """def f(xs: list[int]) -> tuple[list[int], list[int]]:
            ys = list(xs)
            ys[0] = 9
            ys.append(ys[0] + 1)
            return xs, ys""",
        [([1, 2],)],
    ),
    "ranges": (
        """def f(a: int, b: int) -> tuple[list[int], list[int]]:
            return list(range(a)), [2 * i for i in reversed(range(a, b))]""",
        [(2, 5), (3, 1), (-2, 1), (0, 0)],
    ),
    "comprehensions keep their names to themselves": (
        """def f(xs: Sequence[int], i: int) -> tuple[list[int], int]:
            rows = [[i * j + x for j in range(3)] for i, x in enumerate(xs)]
            return rows[1], i""",
        [([5, 6], 9)],
    ),
    "a comprehension sees the list as it was": (
        """def f(a: int) -> list[int]:
            xs = [a, 2]
            ys = [xs[i] + a for i in range(2)]
            xs[0] = 50
            a = 60
            return ys""",
        [(1,)],
    ),
    "sums and pairs": (
        """def f(xs: Sequence[int], ys: Sequence[int]) -> tuple[int, list[tuple[int, int]]]:
            return sum(xs) - sum(map(mul, xs, ys)), [(x, ys[i]) for i, x in enumerate(xs)]""",
        [([], []), ([2, -3, 4], [5, 6, 1])],
    ),
    "membership and truth": (
        """def f(xs: Sequence[int], a: int) -> int:
            seen = set(xs)
            if not xs: return 0
            if a in seen and a + 1 not in xs: return 1
            return 2""",
        [([], 1), ([0], 1), ([3, 1], 1), ([1, 2], 1)],
    ),
    "sets grow apart": (
        """def f(xs: Sequence[int], a: int) -> int:
            seen = set()
            other = set()
            if a in other: return 0
            seen.add(a + 1)
            other.add(a)
            other.add(a)
            if 3 in seen and 3 not in xs: return 1
            if 5 in other: return 2
            return 3""",
        [([], 2), ([3], 2), ([1], 5)],
    ),
    "equality": (
        """def f(xs: Sequence[int], ys: tuple[int, ...]) -> int:
            if tuple(xs) != ys: return 0
            return 1""",
        [([1, 2], (1, 2)), ([1, 2], (1, 3)), ([1], (1, 0)), ([1, 0], (1,)), ([], ())],
    ),
    "the code and its tables": (
        """def f(code: Coset, key: int) -> tuple[int, list[int]] | None:
            position = code.position_of.get(key)
            if position is None: return None
            return position + code.b[2], code.power_rows[1]""",
        [(CODE, 0), (CODE, 5), (CODE, 7), (CODE, 2)],
    ),
    "loops": (
        """def f(xs: Sequence[int], stop: int) -> tuple[list[int], int] | None:
            found: list[int] = []
            total = 0
            for i, x in enumerate(xs):
                if x == stop: break
                if x < 0: return None
                for j in range(i):
                    total += j + x
                found.append(total)
                xs = []
            return found, total""",
        [([], 0), ([3, 4, 5], 0), ([3, 4, 5], 5), ([3, -1], 0)],
    ),
    "calls": (
        """def g(xs: Sequence[int], a: int) -> list[int] | None:
            if a < 0: return None
            return [x + a for x in xs]
def f(xs: Sequence[int], a: int) -> list[int]:
            ys = g([a, 1], len(xs) - 1)
            if ys is not None: return ys
            return []""",
        [([], 4), ([0, 0, 0], 4)],
    ),
    "lists of lists": (
        """def g(rows: Sequence[Sequence[int]], a: int) -> int:
            return rows[a][0] + len(rows[0])
def f(rows: Sequence[Sequence[int]], a: int) -> tuple[int, list[int]]:
            return g(rows[:2], a), [len(row) for row in rows]""",
        [([[], [7, 8], [9]], 1), ([(4,)], 0)],
    ),
}

RAISING = {
    "an index past the end": ("def f(xs: list[int]) -> int: return xs[2]", ([1, 2],)),
    "past the end of a row": ("def f(xs: list[list[int]]) -> int: return xs[1][0]", ([[1], []],)),
    "a store past the end": ("def f(a: int) -> int:\n xs = [1]\n xs[a] = 0\n return 0", (1,)),
    "a remainder by 0": ("def f(a: int) -> int: return 1 % a", (0,)),
    "a quotient by 0": ("def f(a: int) -> int: return 1 // a", (0,)),
    "no inverse": ("def f(a: int) -> int: return pow(a, -1, 7)", (14,)),
    "no inverse mod a composite": ("def f(a: int) -> int: return pow(2, -1, a)", (6,)),
    "a negative power": ("def f(a: int) -> int: return pow(0, a, 7)", (-2,)),
    "a power mod 0": ("def f(a: int) -> int: return pow(2, 2, a)", (0,)),
    "an index from a longer list": (
        "def f(xs: list[int]) -> int: return len([[1][i] for i, x in enumerate(xs)])",
        ([1, 2],),
    ),
    "one entry of a comprehension": (
        "def f(xs: list[int]) -> int: return len([1 % x for x in xs])",
        ([1, 0, 1],),
    ),
}


class Noting(ast.NodeTransformer):
    """Notes the variables before each loop, and after each turn."""

    def __init__(self):
        self.loops = 0

    def visit_For(self, node):
        self.loops += 1
        loop, turns = self.loops, f"turns{self.loops}"
        self.generic_visit(node)
        note = f"note({loop}, {turns}, locals())"
        node.body += ast.parse(f"{turns} += 1; {note}").body
        return [*ast.parse(f"{turns} = 0; {note}").body, node]


def equal(value, real):
    if isinstance(value, Maybe):
        return value.missing if real is None else ~value.missing & equal(value.value, real)
    if isinstance(value, Term):
        return value.eq(real)
    if isinstance(value, Items):
        each = (equal(value.at(number(i)), entry) for i, entry in enumerate(real))
        return all_of(value.length.eq(len(real)), *each)
    if isinstance(value, Record):
        return all_of(*(equal(field, getattr(real, name)) for name, field in value.fields.items()))
    return all_of(*map(equal, value, real))


class Run:
    """One call in CPython, and a proof that knows nothing but what happened in it."""

    def __init__(self, rules, program, arguments):
        self.rules, self.text = rules, HEADER + program
        self.turns, self.calls = defaultdict(list), {"f": (arguments, None)}
        self.names = {"note": lambda loop, *state: self.turns[loop].append(copy.deepcopy(state))}
        exec(ast.unparse(Noting().visit(ast.parse(self.text))), self.names)
        for name in {"f", "g"} & set(self.names):
            self.names[name] = self.recorded(self.names[name])

    def recorded(self, function):
        def call(*arguments):
            self.calls[function.__name__] = arguments, (result := function(*arguments))
            return result

        return call

    def in_python(self):
        self.names["f"](*self.calls["f"][0])

    def translate(self, claim):
        """Prove claim(the result is what Python gave) of f, and the plain fact of g."""
        self.claim = claim
        self.source = source = Source({"coset": COSET, "program": self.text}, decoder.CODE)

        def contract_of(function):
            return propose(source, self, function)

        for name in self.calls:
            function = f"nlcodes._core.program.{name}"
            translator = Translator(source, self.rules.model, self.prove, function, contract_of)
            translator.check(self.invariant)

    def types(self, function):
        return annotated(self.source, function)

    def contract(self, function, arguments, result, _):
        given, real = self.calls[function]
        claim = self.claim if function == "f" else lambda same: same()
        return equal(tuple(arguments.values()), given), claim(lambda: equal(result, real))

    def invariant(self, _, loop, variables, done):
        return any_of(
            *(
                all_of(done.eq(turns), *(equal(variables[name], real[name]) for name in variables))
                for turns, real in self.turns[loop]
            )
        )

    def prove(self, obligation):
        model, instances = self.rules.model, Instances(self.rules, [obligation.formula])
        for i in range(LONGEST):
            instances.at(number(i))

        def uses(*heads):
            everything = all_of(obligation.formula, *(known.formula for known in instances.all()))
            return [part for part in everything.parts() if part.head in heads]

        for use in uses("total", "power"):
            general = self.rules.definitions[use.head].use
            values = zip(general.arguments, (LONGEST, *use.arguments[1:]), strict=True)
            instances.mention(general.substitute(dict(values)))
        by = [model.times_is.at(dict(zip((u, v), t.arguments, strict=True))) for t in uses("times")]
        # The rules also bring remainders mod the code's prime, of which most programs know nothing.
        mods = [t for t in uses("mod") if t.arguments[1].variables <= obligation.formula.variables]
        by += [model.mod_is.at(dict(zip((u, m), t.arguments, strict=True))) for t in mods]
        by += [*instances.all(), self.rules.seven]
        return model.kernel.prove(obligation.name, obligation.formula, *by)


@pytest.fixture(scope="module")
def rules():
    kernel = Kernel()
    says = decoder.Statement(kernel)
    rules, defined = Rules(kernel, says), says.distance.arithmetic
    by = defined.prime_is.at({m: PRIME}), defined.divides_is.at({u: PRIME}).for_all(m)
    rules.seven = kernel.prove("7 is a prime", defined.prime(PRIME), *by)
    return rules


@pytest.mark.parametrize("name", PROGRAMS)
def test_it_proves_what_python_gives_and_nothing_else(rules, name):
    program, calls = PROGRAMS[name]
    for arguments in calls:
        run = Run(rules, program, arguments)
        run.in_python()
        run.translate(lambda same: same())
        with pytest.raises(Counterexample, match=r"f \(.*the result is as promised"):
            run.translate(lambda same: ~same())


@pytest.mark.parametrize("name", RAISING)
def test_where_python_raises_it_proves_nothing(rules, name):
    run = Run(rules, *RAISING[name])
    with pytest.raises((IndexError, ValueError, ZeroDivisionError)):
        run.in_python()
    with pytest.raises(Counterexample):
        run.translate(lambda _: truth(True))
