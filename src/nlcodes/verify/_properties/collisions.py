"""A sample sheet's own rule: no two samples collide under the mismatches that it allows."""

from dataclasses import dataclass
from typing import cast

from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Decider
from nlcodes.verify._engines.word_lists.sample_pairs import CollidingMasks, CollidingPairs
from nlcodes.verify._examination import Decision
from nlcodes.verify._kinds.base import Report, Subject
from nlcodes.verify._kinds.sample_sheet import SampleSheet, SheetSubject, own_rule
from nlcodes.verify._properties.base import YesOrNo, register
from nlcodes.verify._result import Witness


@register
@dataclass(frozen=True)
class NoCollisions(YesOrNo):
    """A witness is two samples of one lane that a read could be assigned to."""

    default_for = (SampleSheet,)
    headline = "freedom from collisions"

    def check(self, code: object) -> None:
        cast(SampleSheet, code)._check_mismatches()

    def solvers(self, subject: Subject) -> list[Decider]:
        lanes = cast(SheetSubject, subject).lanes
        return [CollidingMasks(lanes), CollidingPairs(lanes)]

    def is_refuted_by(self, subject: Subject, witness: Witness) -> bool:
        sheet = cast(SheetSubject, subject)
        if not sheet.are_codewords(witness):
            return False
        return sheet.lanes.apart(*sheet.pair(witness), less_mismatches=True) == 0

    def report(self, found: Decision, budget: Budget) -> Report:
        sheet = cast(SheetSubject, found.subject)
        notes, details = sheet.collisions(None) if found.is_settled else Report()
        return Report((*own_rule(sheet.lanes.samples), *notes), details)
