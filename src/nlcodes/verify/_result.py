"""Verdicts and results."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from enum import StrEnum
from typing import TYPE_CHECKING, Generic, Literal, NamedTuple, Protocol, TypeAlias, TypeVar

from nlcodes._results import Pair as Pair

Method: TypeAlias = Literal["auto", "theorem", "smt", "search", "algebra"]
Checking: TypeAlias = Literal["auto", "require", "off"]
Json: TypeAlias = "bool | int | float | str | Sequence[Json] | Mapping[str, Json] | None"


class Verdict(StrEnum):
    """What became of a claim. Each equals its word in lower case."""

    PROVED = "proved"
    REFUTED = "refuted"
    UNKNOWN = "unknown"

    def __bool__(self) -> bool:
        """True only for `PROVED`, so that `assert result.verdict` cannot pass on another."""
        return self is Verdict.PROVED


class Entry(NamedTuple):
    """A word of a codebook, and its line (counted from 1)."""

    word: str
    line: int


EntryPair: TypeAlias = tuple[Entry, Entry]
Witness: TypeAlias = Pair | EntryPair

if TYPE_CHECKING:
    # The default lets a bare `Distance` or `Refuted` pass. Python has it only from 3.13.
    import typing_extensions

    W_co = typing_extensions.TypeVar(
        "W_co", bound=Witness | None, default=Witness | None, covariant=True
    )
else:
    W_co = TypeVar("W_co", covariant=True)


class Witnessed(Protocol[W_co]):
    """A code, to a type checker. Its class declares this method, which nothing ever calls."""

    def _witness(self) -> W_co: ...


class Sparse(NamedTuple):
    """A witness of any length: the zero word, and the word with ones at these positions."""

    positions: tuple[int, ...]


class View(NamedTuple):
    """A witness as it is shown: two rows of one length, or one and an empty one, and a summary."""

    first: Sequence[object]
    second: Sequence[object]
    summary: str | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """What became of a claim. Its class follows its verdict: `Proved`, `Refuted` or `Unknown`.

    `witness` holds two codewords that are too close, and is None unless the claim is refuted.
    `texts` holds them as text, if the code's symbols are characters, and is otherwise None.
    `reason` says why a verdict is unknown. `notes` say what else a reader should know.
    `checked` is true if a proof rests on a theorem or a proved checker, and not on a search alone.

    Where a word would have more than 2²⁴ bits, `positions` stands in for `witness`: the word
    with ones at just these positions is a codeword, and so is the zero word.
    """

    verdict: Verdict
    method: str
    seconds: float
    witness: Witness | None = None
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _: KW_ONLY
    checked: bool = False
    confirmed_by: str | None = None
    certificate: Mapping[str, Json] | None = field(default=None, hash=False)
    positions: tuple[int, ...] | None = None
    texts: tuple[str, str] | None = field(default=None, compare=False)
    _view: View | None = field(default=None, compare=False, repr=False)
    _details: Mapping[str, object] = field(default_factory=dict, compare=False, repr=False)

    def __bool__(self) -> bool:
        """True only when proved, so that `assert verify_distance(...)` means what it says."""
        return self.verdict is Verdict.PROVED

    def __post_init__(self) -> None:
        # Here, so that not even `dataclasses.replace` can make a `Proved` with another verdict.
        if type(self) is Result or type(self) in _CLASSES.values():
            object.__setattr__(self, "__class__", _CLASSES.get(self.verdict, Result))

    def __setstate__(self, state: Mapping[str, object]) -> None:
        """A released pickle holds a plain `Result`."""
        vars(self).update(state)
        Result.__post_init__(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        return all(getattr(self, f.name) == getattr(other, f.name) for f in _COMPARED)

    def __hash__(self) -> int:
        return hash((self.verdict, self.method, self.seconds))


@dataclass(frozen=True, eq=False)
class Proved(Result):
    """The claim holds."""

    verdict: Literal[Verdict.PROVED]
    witness: None = None

    def __bool__(self) -> Literal[True]:
        """Always true, so that `assert result` passes for a proved claim."""
        return True


@dataclass(frozen=True, eq=False)
class Refuted(Result, Generic[W_co]):
    """The claim is false, as the `witness` shows.

    That is an `EntryPair` for a codebook or a sample sheet, and otherwise a `Pair` of words. It
    can be None only for a CRC, whose words may be too long to list: see `positions`.
    """

    verdict: Literal[Verdict.REFUTED]
    witness: W_co

    def __bool__(self) -> Literal[False]:
        """Always false, so that `assert result` fails."""
        return False


@dataclass(frozen=True, eq=False)
class Unknown(Result):
    """The claim was neither proved nor refuted, for this `reason`."""

    verdict: Literal[Verdict.UNKNOWN]
    witness: None
    reason: str

    def __bool__(self) -> Literal[False]:
        """Always false, so that `assert result` fails."""
        return False


Answer: TypeAlias = Proved | Refuted[W_co] | Unknown

_CLASSES = {Verdict.PROVED: Proved, Verdict.REFUTED: Refuted, Verdict.UNKNOWN: Unknown}
_COMPARED = [f for f in fields(Result) if f.compare]


@dataclass(frozen=True)
class Distance(Generic[W_co]):
    """The minimum distance, or the bounds on it that were reached.

    The witness is `upper` apart. In a code with fewer than two words, `lower` is n + 1.
    """

    lower: int
    upper: int | None
    seconds: float
    witness: W_co | None = None
    reason: str | None = None
    notes: tuple[str, ...] = ()
    _: KW_ONLY
    certificate: Mapping[str, Json] | None = field(default=None, hash=False)
    positions: tuple[int, ...] | None = None
    texts: tuple[str, str] | None = field(default=None, compare=False)
    _view: View | None = field(default=None, compare=False, repr=False)
    _details: Mapping[str, object] | None = field(default=None, compare=False, repr=False)

    @property
    def distance(self) -> int | None:
        """The exact distance, if the bounds met."""
        return self.lower if self.lower == self.upper else None


@dataclass(frozen=True)
class Finding:
    """What one engine established: no two codewords are closer than `lower`."""

    lower: int
    witness: Witness | Sparse | None = None
    certificate: Mapping[str, Json] | None = None


def symbols_of(word: tuple[int, ...] | Entry) -> Sequence[object]:
    return word.word if isinstance(word, Entry) else word


def differing(witness: Witness) -> list[int]:
    """The positions at which the two words differ."""
    first, second = symbols_of(witness[0]), symbols_of(witness[1])
    return [i for i, (x, y) in enumerate(zip(first, second, strict=True)) if x != y]
