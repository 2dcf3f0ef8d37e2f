"""The proof of the automata theorem: after k moves, the run's triple is in the list."""

from nlcodes._proof.lemmas.tactics.plain import BASICS, PlainProver
from nlcodes._proof.lemmas.tactics.rules import division
from nlcodes._proof.lemmas.tactics.steps import Define, Function, Lemma, Named, Step
from nlcodes._proof.trusted import automata
from nlcodes._proof.trusted.automata import Statement, k
from nlcodes._proof.trusted.kernel import Kernel
from nlcodes._proof.trusted.source import Source

STEPS: list[Step] = [
    *BASICS,
    Define("inside(s[:], end)", "all(0 <= s[h] < end for h in range(len(s)))"),
    Define(
        "rows_fit(rows[::], like[::], end, count)",
        "all(len(rows[i]) == len(like[i]) and inside(rows[i], end) for i in range(count))",
    ),
    Named(
        "shaped(rows[::], like[::], end)",
        "len(rows) == len(like) and rows_fit(rows, like, end, len(rows))",
    ),
    Function(
        "is_shaped",
        post=["result == 0 or shaped(rows, like, end)"],
        loops=[["rows_fit(rows, like, end, done)"], ["inside(row[:done], end)"]],
        by={"return": "unfold(shaped(rows, like, end))"},
    ),
    Lemma(
        "fits(rows[::], like[::], end, i, j)",
        """shaped(rows, like, end) ⇒ len(rows) == len(like) and implies(0 <= i < len(like),
        len(rows[i]) == len(like[i]) and implies(0 <= j < len(like[i]), 0 <= rows[i][j] < end))""",
        by="unfold(shaped(rows, like, end))",
    ),
    Define("S", "len(table)"),
    Define("Q", "len(table[0])"),
    Define("are_even(count)", "all(len(table[i]) == Q for i in range(count))"),
    Named(
        "formed",
        """0 <= start < S and len(after) > 0 and are_even(S) and shaped(table, table, S)
        and shaped(after, after, len(after)) and shaped(meant, after, Q)
        and shaped(typed, after, Q)""",
    ),
    Lemma(
        "can_move(p, s, t, m)",
        """formed ⇒ 0 <= start < S and 0 < len(after) == len(meant) == len(typed) and implies(
            0 <= p < len(after) and 0 <= s < S and 0 <= t < S and 0 <= m < len(after[p]),
            len(after[p]) == len(meant[p]) == len(typed[p]) and 0 <= after[p][m] < len(after)
            and 0 <= meant[p][m] < len(table[s]) and 0 <= table[s][meant[p][m]] < S
            and 0 <= typed[p][m] < len(table[t]) and 0 <= table[t][typed[p][m]] < S)""",
        by="""unfold(formed); fits(after, after, len(after), p, m); fits(meant, after, Q, p, m);
        fits(typed, after, Q, p, m); fits(table, table, S, s, meant[p][m]);
        fits(table, table, S, t, typed[p][m])""",
    ),
    Lemma(
        "in_range(k)",
        """formed and is_run and k <= length
        ⇒ 0 <= P(k) < len(after) and 0 <= A(k) < S and 0 <= B(k) < S""",
        induct="k",
        by="can_move(P(k), A(k), B(k), run[k])",
    ),
    Named("code(k)", "(P(k) * S + A(k)) * S + B(k)"),
    Lemma(
        "read_back(k, u)",
        """formed and is_run and 0 <= k <= length and u == code(k) ⇒ u // S // S == P(k)
        and u // S // S % len(after) == P(k) and u // S % S == A(k) and u % S == B(k)""",
        by="""in_range(k); unfold(code(k)); split(u, P(k) * S + A(k), S, B(k));
        split(u // S, P(k), S, A(k)); split(u // S // S, 0, len(after), P(k)); unit(len(after))""",
    ),
    Lemma("reduced(u, m)", "m > 0 ⇒ 0 <= u % m < m", by="divided(u, m)"),
    Lemma(
        "digits(u)",
        """formed ⇒ 0 <= u // S // S % len(after) < len(after) == len(meant) == len(typed)
        and 0 <= u // S % S < S and 0 <= u % S < S""",
        by="""can_move(0, 0, 0, 0); reduced(u // S // S, len(after)); reduced(u // S, S);
        reduced(u, S)""",
    ),
    Define(
        "follows(s[:], found[:])",
        "not is_run or all(code(k) not in s or code(k + 1) in found for k in range(length))",
    ),
    Define(
        "begun(u, count, found[:])",
        """not is_run
        or all(code(k) != u or run[k] >= count or code(k + 1) in found for k in range(length))""",
    ),
    Function(
        "successors",
        pre=["formed"],
        post=["follows(triples, result)"],
        loops=[
            ["same(seen, found)", "follows(triples[:done], found)"],
            ["same(seen, found)", "follows(triples[:done1], found)", "begun(triple, done, found)"],
        ],
        by={
            "divisor": "can_move(0, 0, 0, 0)",
            "index": """digits(triple); can_move(phase, triple // S % S, triple % S, move)""",
            "start 2": "at(_)",
            "keep 2": """read_back(_, triple); unfold(code(_ + 1)); found[len(old_found)];
            kept(code(_ + 1), old_found, found); kept(reached, old_seen, old_found)""",
            "keep 1": "at(_); read_back(_, triple)",
        },
    ),
    Function(
        "detects",
        loops=[
            ["are_even(done)"],
            [
                "is_run and done <= length ⇒ code(done) in triples",
                "is_run and 1 <= length <= done ⇒ not is_missed",
            ],
            ["is_run and done2 + 1 == length and code(length) in triples[:done] ⇒ not is_missed"],
        ],
        by={
            "start 2": "unfold(code(0)); unit(S); at(0)",
            "call successors": "unfold(formed)",
            "index": "reduced(triple // S, S); reduced(triple, S)",
            "keep 3": "unfold(formed); read_back(length, triple)",
            "keep 2": "at(done)",
        },
    ),
]


class Proof(PlainProver):
    def __init__(self, kernel: Kernel, says: Statement, source: Source) -> None:
        matrices = {"table": automata.TABLE, "meant": automata.MEANT, "typed": automata.TYPED}
        run = {"run": automata.run, "length": automata.length, "start": automata.start}
        claims = {"is_run": says.is_run, "is_missed": says.is_missed}
        super().__init__(
            says.model,
            source,
            STEPS,
            given=says.given,
            definitions=says.recursions,
            constants={**matrices, "after": automata.AFTER, **run, **claims},
            functions={
                "P": lambda at: says.phase.substitute({k: at}),
                "A": lambda at: says.first.substitute({k: at}),
                "B": lambda at: says.second.substitute({k: at}),
            },
            lemmas=division(says.model),
        )
