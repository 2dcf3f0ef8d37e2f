"""The proof of the decoder theorem, one file a stage. `tactics.steps` says how to read them."""

from nlcodes._proof.lemmas.decoder import (
    acceptance,
    few_errors,
    recurrence,
    roots,
    sums,
    syndromes,
    values,
)
from nlcodes._proof.lemmas.tactics.prover import Prover
from nlcodes._proof.trusted.decoder import Statement
from nlcodes._proof.trusted.kernel import Kernel
from nlcodes._proof.trusted.source import Source

STAGES = sums, syndromes, recurrence, roots, values, few_errors, acceptance


class Proof(Prover):
    def __init__(self, kernel: Kernel, says: Statement, source: Source) -> None:
        super().__init__(kernel, says, source, [step for stage in STAGES for step in stage.STEPS])
