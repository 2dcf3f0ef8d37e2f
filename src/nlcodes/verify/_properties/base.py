"""What a property has to say about itself, and the register of properties."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from functools import partial
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

from nlcodes._errors import InputError
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking.calls import CheckerCall
from nlcodes.verify._engines.base import Decider, Solver
from nlcodes.verify._examination import Decision, Examination
from nlcodes.verify._kinds.base import Report, Subject, glance_at
from nlcodes.verify._result import View, Witness

S = TypeVar("S", bound=Solver)
E = TypeVar("E", bound=Examination[Any])


@dataclass(frozen=True)
class Property(ABC, Generic[S, E]):
    """What is claimed of a code. It is a frozen dataclass that checks its own arguments.

    Its fields are its keys in a claims file, and the first of them selects it.
    """

    default_for: ClassVar[tuple[type, ...]] = ()  # The codes of which a claim with no key means it.
    advice: ClassVar[str] = "claim a distance"  # For a code to which it does not apply.

    @property
    @abstractmethod
    def headline(self) -> str:
        """The claim in words, to stand before "is proved"."""

    @abstractmethod
    def solvers(self, subject: Subject) -> Iterable[S]:
        """Those that take one of the subject's representations. It may raise `InputError`."""

    @abstractmethod
    def examination(self, subject: Subject) -> E:
        """A fresh record of what is known, which holds the re-check of a witness."""

    def checks(self, subject: Subject, patience: float, budget: Budget) -> Iterable[CheckerCall]:
        """The calls of proved checkers that can judge it, as `checker_calls` gives them."""
        return ()

    def view(self, subject: Subject, witness: Witness) -> View:
        """How a witness is printed."""
        return subject.view(witness)

    def report(self, found: E, budget: Budget) -> Report:
        """The notes and JSON keys that follow the subject's own, whatever the verdict."""
        return Report()

    def check(self, code: object) -> None:
        """Raise `InputError` if this cannot be claimed of the code. It does no costly work."""
        subject = glance_at(code)
        if next(iter(self.solvers(subject)), None) is None:
            key = next(iter(keys_of(type(self))), self.headline)
            raise InputError(f"{key} does not apply to this kind of code: {self.advice}")

    def splits(self, code: object) -> bool:
        """Whether several workers can share the work on this one claim."""
        return False


class YesOrNo(Property[Decider, Decision]):
    """A property that holds or has a counterexample, with no bounds between."""

    @abstractmethod
    def is_refuted_by(self, subject: Subject, witness: Witness) -> bool:
        """The re-check: from the definition, with nothing that a decider uses."""

    def examination(self, subject: Subject) -> Decision:
        return Decision(subject, partial(self.is_refuted_by, subject))


AnyProperty: TypeAlias = Property[Any, Any]
_P = TypeVar("_P", bound=type[AnyProperty])
PROPERTIES: list[type[AnyProperty]] = []


def register(cls: _P) -> _P:
    """A class decorator that lets a `Claim` and a claims file state this property."""
    PROPERTIES.append(cls)
    return cls


def keys_of(*classes: type[AnyProperty]) -> list[str]:
    return [field.name for cls in classes for field in fields(cls)]


def implied_by(code: object) -> type[AnyProperty] | None:
    """The property that a claim about this code means if it states none."""
    return next((cls for cls in PROPERTIES if isinstance(code, cls.default_for)), None)


def stated_by(keys: Mapping[str, object], code: object) -> AnyProperty:
    """The one property that these keys claim of the code. A key whose value is None is absent."""
    keys = {key: value for key, value in keys.items() if value is not None}
    named = [cls for cls in PROPERTIES if keys.keys() & keys_of(cls)]
    if len(named) > 1:
        first, second = (next(key for key in keys_of(cls) if key in keys) for cls in named[:2])
        raise InputError(f"{first} and {second} do not go together: make two claims")
    if cls := named[0] if named else implied_by(code):
        for field in fields(cls):
            if field.default is MISSING and field.name not in keys:
                raise InputError(f"{next(iter(keys))} also needs {field.name}")
        return cls(**keys)
    raise InputError("distance is missing: say which distance is claimed")
