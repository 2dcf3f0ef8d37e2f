"""The property `corrects`: a decoder repairs so many errors, and flags a few more."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import SupportsIndex, TypedDict, cast

from nlcodes._arguments import counted, first_few, integer
from nlcodes._errors import InputError
from nlcodes._limits import MAX_N
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.base import Decider
from nlcodes.verify._engines.decoders.every_pattern import EveryPattern, Tally
from nlcodes.verify._examination import Decision
from nlcodes.verify._kinds.base import Report, Subject
from nlcodes.verify._kinds.decoder import Decoder, DecoderSubject
from nlcodes.verify._properties.base import Property, register
from nlcodes.verify._result import Answer, Checking, Method, Pair, View, Witness, differing
from nlcodes.verify._symbolic.affine_maps import transposed
from nlcodes.verify._text import assert_proved
from nlcodes.verify._verdicts import decide

_MOST_NAMED = 8


class _Refutation(TypedDict):
    """For `--json`. The numbers that may be long are hexadecimal texts."""

    message: str
    error: str
    decoded: str | None
    flagged: bool | None
    failing_patterns: int | None  # Of the witness's weight, if all were counted.


@register
@dataclass(frozen=True)
class Corrects(Property[Decider, Decision]):
    """A witness is the word sent and the word received."""

    corrects: int
    flags: int | None = None
    advice = "it needs a decoder, such as from --verilog, --netlist or --decoder"

    def __post_init__(self) -> None:
        vars(self).update(corrects=integer("corrects", self.corrects, 0, limit=MAX_N))
        if self.flags is not None:
            name = "flags, the most errors that are flagged and not corrected,"
            vars(self).update(flags=integer(name, self.flags, self.corrects + 1, limit=MAX_N))

    @property
    def headline(self) -> str:
        flagging = "" if self.flags is None else f" and flagging {self.flags}"
        return f"correcting {counted(self.corrects, 'error')}{flagging}"

    @property
    def _most(self) -> int:
        return self.flags or self.corrects

    def splits(self, code: object) -> bool:
        return True

    def solvers(self, subject: Subject) -> Iterator[Decider]:
        if isinstance(subject, DecoderSubject):
            subject.pair.require(flags=self.flags is not None)
            for judge in subject.pair.judges():
                yield EveryPattern(subject.pair, judge, subject.patterns, self.corrects, self._most)

    def examination(self, subject: Subject) -> Decision:
        def refutes(witness: Witness) -> bool:
            return self._is_refuted_by(
                cast(DecoderSubject, subject), _tally(found).message, witness
            )

        found = Decision(subject, refutes)
        return found

    def _is_refuted_by(self, subject: DecoderSubject, message: int, witness: Witness) -> bool:
        """The re-check, on the real encoder and decoder."""
        sent, received = map(subject.patterns.number, cast(Pair, witness))
        errors = len(differing(witness))
        if not 0 <= message < 1 << subject.pair.data_bits or errors > self._most:
            return False
        word, decoded, flagged, *_ = subject.pair.replay(message, sent ^ received)
        is_right = flagged if errors > self.corrects else flagged is False and decoded == message
        return word == sent and not is_right

    def view(self, subject: Subject, witness: Witness) -> View:
        subject, (sent, received) = cast(DecoderSubject, subject), cast(Pair, witness)
        places = [subject.n - 1 - position for position in reversed(differing(witness))]
        where = f"wrong in {_named(subject, places)} ({_named(subject, [0])} is the last)"
        return View(sent, received, f"sent and received: {where if places else 'no error'}")

    def report(self, found: Decision, budget: Budget) -> Report:
        if found.witness is None:
            return Report()
        subject, tally = cast(DecoderSubject, found.subject), _tally(found)
        pair, errors = subject.pair, len(differing(cast(Pair, found.witness)))
        replay = pair.replay(tally.message, tally.pattern)
        message = pair.written(tally.message, pair.data_bits)
        due = "it should flag" if errors > self.corrects else f"it should give {message}, unflagged"
        notes = [f"for the message {message}, {replay.outcome}; {due}", *replay.notes]
        if errors:
            total = subject.patterns.count(errors)
            notes.append(
                f"{'' if tally.is_complete else 'at least '}{tally.failing:,} of the {total:,} "
                f"patterns of {counted(errors, 'error')} fail{'s' * (tally.failing == 1)}"
                + (
                    _shared(subject, tally)
                    if tally.is_complete and 1 < tally.failing < total
                    else ""
                )
            )
        details = _Refutation(
            message=hex(tally.message),
            error=hex(tally.pattern),
            decoded=None if replay.decoded is None else hex(replay.decoded),
            flagged=replay.flagged,
            failing_patterns=tally.failing if tally.is_complete else None,
        )
        return Report(tuple(notes), details)


def _tally(found: Decision) -> Tally:
    return cast(Tally, cast(EveryPattern, found.last).tally)


def _named(subject: DecoderSubject, places: list[int]) -> str:
    unit = "bit" if subject.patterns.symbol_bits == 1 else "symbol"
    return f"{unit}{'s' * (len(places) > 1)} {first_few(places, _MOST_NAMED)}"


def _shared(subject: DecoderSubject, tally: Tally) -> str:
    """What the failing patterns have in common."""
    traits = [f"include {_named(subject, sorted(tally.common))}"] if tally.common else []
    rest, unit = tally.touched - tally.common, _named(subject, []).strip()
    if (checks := _check_symbols(subject)) and (rest <= checks or rest.isdisjoint(checks)):
        where = f"{'check' if rest <= checks else 'data'} {unit}s"
    else:
        where = _named(subject, sorted(rest)) if len(rest) <= _MOST_NAMED < subject.n else ""
    if rest and where:
        traits.append(f"{'otherwise ' * bool(traits)}lie in {where}")
    return f": all {', and '.join(traits)}" if traits else ""


def _check_symbols(subject: DecoderSubject) -> set[int]:
    """Those with a bit that is no copy of a data bit. There are none unless it is systematic."""
    pair = subject.pair
    with suppress(InputError):
        forms = transposed(subject.encoder.columns, pair.word_bits)
        if len({form for form in forms if form.bit_count() == 1}) == pair.data_bits:
            size = subject.patterns.symbol_bits
            return {bit // size for bit, form in enumerate(forms) if form.bit_count() != 1}
    return set()


def verify_corrects(
    pair: Decoder,
    corrects: SupportsIndex,
    *,
    flags: SupportsIndex | None = None,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    memory: int = DEFAULT_MEMORY,
    confirm: bool = False,
    check: Checking = "auto",
) -> Answer[Pair]:
    """Decide whether every message comes back, unflagged, after up to `corrects` wrong symbols.

    With `flags`, every word with more errors than that, and at most `flags`, must be flagged.
    Errors fall anywhere in the word. A witness is the word sent and the word received, highest
    symbol first. The other options are `verify_distance`'s.

    It raises `InputError` for a bad argument, and for `flags` if the decoder has no way to flag.
    """
    claimed = Corrects(cast(int, corrects), cast(int | None, flags))
    return cast(
        Answer[Pair], decide(pair, claimed, Budget.start(timeout, memory), method, confirm, check)
    )


def assert_corrects(
    pair: Decoder,
    corrects: SupportsIndex,
    *,
    flags: SupportsIndex | None = None,
    method: Method = "auto",
    timeout: float = DEFAULT_TIMEOUT,
    confirm: bool = False,
    check: Checking = "auto",
) -> None:
    """For tests. Raises `AssertionError`, with the witness or the reason, unless it is proved.

    A bad argument raises `InputError`.
    """
    __tracebackhide__ = True
    claimed = Corrects(cast(int, corrects), cast(int | None, flags))
    assert_proved(
        claimed.headline, decide(pair, claimed, Budget.start(timeout), method, confirm, check)
    )
