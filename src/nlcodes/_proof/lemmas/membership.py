"""The proof of the membership theorem.

A word's product with the first j packed rows is that with the first j − 1, times the base, plus
that with row j. The last is below the base, so it is the lowest digit.
"""

from nlcodes._proof.lemmas.tactics.plain import BASICS, PlainProver
from nlcodes._proof.lemmas.tactics.rules import division
from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Step
from nlcodes._proof.trusted import membership
from nlcodes._proof.trusted.automata import k
from nlcodes._proof.trusted.kernel import Kernel
from nlcodes._proof.trusted.logic import truth
from nlcodes._proof.trusted.membership import Statement, i, x, y, z
from nlcodes._proof.trusted.source import Source

STEPS: list[Step] = [
    *BASICS,
    Function(
        "pack",
        loops=[["len(packed) == size and all(packed[i] == column(done, i) for i in range(size))"]],
    ),
    Define("stacked(j)", "[column(j, i) for i in range(size)]"),
    Lemma(
        "is_dot(m, terms[], a[], y[])",
        "all(terms[i] == a[i] * y[i] for i in range(m)) ⇒ total(m, terms) == dot(m, a, y)",
        induct="m",
    ),
    Lemma(
        "one_more_row(m, j, y[])",
        """j >= 0
        ⇒ dot(m, stacked(j + 1), y) == dot(m, stacked(j), y) * base + dot(m, rows[j], y)""",
        induct="m",
        by="""unit(base);
        ring(dot(m, stacked(j), y) * base + dot(m, rows[j], y)
            + (column(j, m) * base + rows[j][m]) * y[m]
            == (dot(m, stacked(j), y) + column(j, m) * y[m]) * base
            + (dot(m, rows[j], y) + rows[j][m] * y[m]))""",
    ),
    Define("small(m, a[])", "all(0 <= a[i] < top for i in range(m))"),
    Lemma(
        "bounded(m, a[], y[])",
        "small(m, a) and small(m, y) ⇒ 0 <= dot(m, a, y) <= m * (top * top)",
        induct="m",
        by="""unit(top * top); next_multiple(a[m], top, y[m]);
        next_multiple(y[m], top, top); ring(top * y[m] == y[m] * top);
        ring((m + 1) * (top * top) == m * (top * top) + top * top)""",
    ),
    Define("passes(j, y[])", "dot(size, rows[j], y) % moduli[j] == 0"),
    Lemma(
        "lowest_digit(j, y[])",
        """j >= 0 and size >= 0 and size * (top * top) < base
        and small(size, rows[j]) and small(size, y)
        ⇒ dot(size, stacked(j + 1), y) // base == dot(size, stacked(j), y)
        and dot(size, stacked(j + 1), y) % base == dot(size, rows[j], y)""",
        by="""one_more_row(size, j, y); bounded(size, rows[j], y);
        split(dot(size, stacked(j + 1), y), dot(size, stacked(j), y), base,
             dot(size, rows[j], y))""",
    ),
    Function(
        "first_invalid",
        loops=[
            ["all(is_valid(w) for w in range(done))"],
            [
                "rest == dot(size, stacked(len(rows) - done), word)",
                "all(passes(j, word) for j in range(len(rows)) if j >= len(rows) - done)",
            ],
        ],
        by={
            "divisor": "next_multiple(top, 0, top); next_multiple(size, 0, top * top)",
            "start 2": """is_dot(size, [packed[i] * word[i] for i in range(size)],
                stacked(len(rows)), word)""",
            "keep 1": "at(_); at(witness(is_valid(_)))",
            "keep 2": """at(index); at(len(rows) - 1 - done);
            lowest_digit(len(rows) - 1 - done, word)""",
            "return": """at(_); at(index); at(len(rows) - 1 - done2);
            lowest_digit(len(rows) - 1 - done2, word)""",
        },
    ),
    Function(
        "first_by_xor",
        loops=[["all(cancels(w) for w in range(done))"], ["bits == xored(done, word)"]],
        by={"index": "at(index); at(done2)", "keep 1": "at(_)", "return": "at(_); at(index)"},
    ),
    Function(
        "compose",
        loops=[
            [
                "shift == image(done, 0) and (flips == 0 or flips == sides)",
                "image(done, z) == shift + (z if flips == 0 else -z)",
            ]
        ],
    ),
]


class Proof(PlainProver):
    def __init__(self, kernel: Kernel, says: Statement, source: Source) -> None:
        names = ["size", "base", "top", "z", "ROWS", "MODULI"]
        super().__init__(
            says.model,
            source,
            STEPS,
            given=truth(True),
            definitions=says.recursions,
            constants={name.lower(): getattr(membership, name) for name in names},
            functions={
                "is_valid": says.is_valid,
                "cancels": says.cancels,
                "xored": lambda m, a: says.xored.substitute({k: m, x: self._language.term(a)}),
                "column": lambda j, at: says.column.substitute({k: j, i: at}),
                "dot": lambda m, a, b: says.dot.substitute(
                    {k: m, x: self._language.term(a), y: self._language.term(b)}
                ),
                "image": lambda m, point: says.image.substitute({k: m, z: point}),
            },
            lemmas=division(says.model),
        )
