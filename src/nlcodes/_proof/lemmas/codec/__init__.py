"""The proof of the codec theorem. It builds on the decoder's lemmas, and takes its contracts."""

from nlcodes._proof.lemmas import decoder
from nlcodes._proof.lemmas.codec import direct, solving, spare, spelled
from nlcodes._proof.lemmas.tactics.prover import Prover
from nlcodes._proof.lemmas.tactics.rules import defined_by, division
from nlcodes._proof.trusted import codec
from nlcodes._proof.trusted.distance import i, x, y
from nlcodes._proof.trusted.kernel import Kernel
from nlcodes._proof.trusted.source import Source

STAGES = *decoder.STAGES, solving, direct, spare, spelled


class Proof(Prover):
    def __init__(self, kernel: Kernel, says: codec.Statement, source: Source) -> None:
        self._codec = says
        steps = [step for stage in STAGES for step in stage.STEPS]
        super().__init__(kernel, says.decoder, source, steps)

    def _name_things(self) -> None:
        says, rules, language = self._codec, self._rules, self._language
        rules.give_witness(says.least_is, y, says.no_less)
        rules.give_witness(says.finds_is, x, says.finds)
        rules.definitions.update(number=defined_by(says.number_is))
        self._proved.update(division(says.model))
        self._shared.update(base=codec.base, digits=codec.digits, slopes=codec.SLOPES)
        language.constants.update(
            solvable_code=says.solvable,
            has_spare=says.has_room & says.are_slopes,
            right_slopes=says.are_slopes,
            has_digits=says.has_digits,
            joined=says.joined,
            N=says.length,
        )
        term = language.term
        language.functions.update(
            in_base=lambda m, word: says.in_base(m, term(word)),
            in_range=lambda m, word, end: says.in_base(m, term(word), end),
            spare_word=lambda word: says.spare_word.substitute({x: term(word)}),
            is_least=lambda word: says.spare_word.arguments[-1].substitute({x: term(word)}),
            spelled_word=lambda word: says.spelled_word.substitute({x: term(word)}),
            number=lambda m, entries: says.number(m, term(entries), codec.base),
            group=lambda word, at: says.group.substitute({x: term(word), i: at}),
            field_word=lambda word: says.numbers.substitute({x: term(word)}),
        )
