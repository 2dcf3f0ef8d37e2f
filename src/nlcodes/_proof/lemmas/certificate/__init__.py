"""The proof for the checker of certificates, one file a stage. See `tactics.steps` for the steps.

A formula may speak of the matrices `rows`, `columns` and `trivial`, of the number m of `rows`, of
the length n, and of the statement's word x. Each name that starts with `dense_` is the statement's.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace

from nlcodes._proof.lemmas.certificate import (
    claims,
    lightest,
    matrices,
    rules,
    spans,
    symmetry,
    tree,
    words,
)
from nlcodes._proof.lemmas.tactics.plain import PlainProver
from nlcodes._proof.lemmas.tactics.prover import Prover
from nlcodes._proof.trusted.certificate import MATRIX, A, Statement, a, i, k, n, x
from nlcodes._proof.trusted.decoder import parameter
from nlcodes._proof.trusted.kernel import Kernel
from nlcodes._proof.trusted.logic import Term, ite, number
from nlcodes._proof.trusted.model import Value, as_items
from nlcodes._proof.trusted.source import Source

STAGES = words, spans, matrices, lightest, symmetry, rules, tree, claims


class Proof(PlainProver):
    def __init__(self, kernel: Kernel, says: Statement, source: Source) -> None:
        def term(value: Value) -> Term:
            return self._language.term(value)

        def at(claim: Term, *variables: Term) -> Callable[..., Term]:
            """The statement's term as a function of its matrix and of these variables."""
            return lambda matrix, *values: claim.substitute(
                says.model.bind(A, matrix) | dict(zip(variables, map(term, values), strict=True))
            )

        named = {name: as_items(parameter(MATRIX, name)) for name in ("rows", "columns", "trivial")}
        no_rows, self._are_lists = replace(named["trivial"], length=number(0)), says.are_lists
        super().__init__(
            says.model,
            source,
            [step for stage in STAGES for step in stage.STEPS],
            given=n >= 0,
            definitions=(says.weight_is, says.odd_is, says.in_sum_is),
            constants={**named, "no_rows": no_rows, "m": named["rows"].length, "n": n, "x": x},
            functions={
                "bit": lambda holds: ite(holds, 1, 0),
                "weight": lambda end, y: says.weight(end, term(y)),
                "odd": lambda end, y, z: says.odd(end, term(y), term(z)),
                "dense_passes": at(says.passes, x),
                "dense_in_sum": at(says.in_sum, k, a, i),
                "dense_is_sum": at(says.is_sum, x, a),
                "dense_choice": at(says.choice, x),
            },
            lemmas={"dense_choice_fits": ({"A": A, "x": x, "a": a}, says.choice_is)},
        )

    def contract(
        self, function: str, arguments: Mapping[str, Value], result: Value, promised: str
    ) -> tuple[Term, Term]:
        """The docstring's contract counts. The core checks n >= 0, so only some may assume it."""
        pre, post = Prover.contract(self, function, arguments, result, promised)
        return self._are_lists(tuple(arguments.values())) & pre, post
