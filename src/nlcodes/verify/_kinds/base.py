"""What a kind of code has to say about itself, and the register of kinds."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from inspect import isroutine
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from nlcodes._arguments import show
from nlcodes._code import Code
from nlcodes._codec.codec import Codec
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes._files import PathLike, about, as_path, note_input
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Budget
from nlcodes.verify._engines.base import Engine, distance_engines
from nlcodes.verify._result import Entry, Pair, View, Witness, differing
from nlcodes.verify._typos import Typo


class CodeValue:
    """The base of the frozen values that describe a code."""

    if TYPE_CHECKING:

        def _witness(self) -> Witness | None: ...  # Each kind narrows it.


class TupleCode(CodeValue):
    """A code whose witness, to a type checker, is two tuples of symbols."""

    if TYPE_CHECKING:

        def _witness(self) -> Pair: ...


Verifiable: TypeAlias = Code | Codec | TextCodec | CodeValue
Keys: TypeAlias = dict[str, Any]  # As a claims file has them. Each value checks its own.

_A_GLANCE = 1e-9  # Seconds.


def after_reading(read: object, budget: Budget) -> Budget:
    """The budget, as if it had started when a claim began to read this function or certificate."""
    seconds: float = getattr(read, "_reading_seconds", 0)
    return Budget(budget.deadline - seconds, budget.memory, budget.started - seconds)


class Report(NamedTuple):
    """What is added to a verdict: notes, and keys for `--json`, which a `TypedDict` declares."""

    notes: tuple[str, ...] = ()
    details: Mapping[str, object] = {}


class Subject(ABC):
    """One code under examination: its representations, and its own definition of a codeword."""

    n: int  # No two words are farther apart.
    notes: tuple[str, ...] = ()  # What was read.
    is_hamming = True  # Whether its distance counts the positions in which two words differ.
    is_translate = False  # Whether the representations hold its words only up to an offset.

    @abstractmethod
    def representations(self) -> Iterable[object]:
        """The forms in which engines can take this code. Those that give arguments come first."""

    @abstractmethod
    def are_codewords(self, witness: Witness) -> bool:
        """Whether these are two different codewords, with nothing that an engine uses."""

    def engines(self) -> Iterator[Engine]:
        """Every engine for the distance that takes one of the representations."""
        for representation in self.representations():
            yield from distance_engines(representation)

    def slipped(self, typo: Typo) -> Iterable[object]:
        """The representations for an error that changes a word's length."""
        raise InputError(
            f"every word of this code has one length, so it notices any {typo} by that alone: "
            "make this claim about the function that checks the words, with from_validator"
        )

    def check_premise(self, budget: Budget) -> None:  # noqa: B027
        """Raise `Contradiction` if the representations turn out not to describe this code."""

    def has_word_at(self, positions: tuple[int, ...]) -> bool:
        """Whether the word with ones at just these positions is a codeword."""
        return False

    def listed(self, positions: tuple[int, ...]) -> Witness | None:
        """A sparse witness written out, unless it is too long."""
        return None

    def texts(self, witness: Witness) -> tuple[str, str] | None:
        """Both words as text, if the code's symbols are characters."""
        first, second = witness
        is_text = isinstance(first, Entry) and isinstance(second, Entry)
        return (str(first[0]), str(second[0])) if is_text else None

    def characters(self, witness: Witness) -> tuple[Sequence[object], Sequence[object]]:
        """Both words, symbol by symbol, as people type them."""
        return self.texts(witness) or witness

    def view(self, witness: Witness) -> View:
        return View(*self.characters(witness))

    def report(self, witness: Witness | None, lower: int = 0, decided: int | None = None) -> Report:
        """What the kind adds to any result, given the bound proved and any distance decided."""
        return Report()

    def apart(self, witness: Witness) -> int:
        """The distance between two codewords."""
        return len(differing(witness))

    def as_codewords(self, witness: Witness) -> Witness:
        """Move a pair that an engine found in another coset into the code."""
        return witness

    def size_below_two(self, budget: Budget) -> int | None:
        """0 or 1 if the code is known to have only that many words."""
        return None

    def if_trivial(self, budget: Budget) -> tuple[str, ...]:
        """The note for a claim that holds because there are no two words."""
        if (size := self.size_below_two(budget)) is None:
            return ()
        return (f"holds trivially: the code {'has only one word' if size else 'is empty'}",)


@dataclass(frozen=True)
class ClaimOrigin:
    """Where a claim stands, and what reading the files that it names may take."""

    folder: Path | None  # None for the command's flags, whose names of files stay as typed.
    timeout: float | None = None
    memory: int | None = None
    allow_imports: bool = False
    claimed: Keys = field(default_factory=dict)  # Its other keys, which may bear on the reading.

    def budget(self) -> Budget:
        """Start the clock for one reading."""
        timeout = DEFAULT_TIMEOUT if self.timeout is None else self.timeout
        return Budget.start(timeout, DEFAULT_MEMORY if self.memory is None else self.memory)

    def path(self, keys: Keys, key: str = "file") -> PathLike:
        """Take a file's name out of the keys."""
        name: str = keys.pop(key)
        if self.folder is None:
            return name
        with about(key):
            path = self.folder / as_path(name)
        note_input(path)  # Even if another process is the one to read it.
        return path

    def locate(self, keys: Keys, *matrices: str) -> None:
        """A matrix that is a text of one line names a file: put the path in its place."""
        for key in matrices:
            if isinstance(given := keys.get(key), str) and "\n" not in given:
                keys[key] = self.path(keys, key)


@dataclass(frozen=True)
class Kind:
    """One way to give a code: as a value in Python, and as a table of keys.

    A claims file holds that table, and the command's flags build it.
    """

    name: str
    values: tuple[type, ...]
    subject: Callable[[Any, Budget], Subject]
    required: tuple[str, ...]
    optional: tuple[str, ...]
    read: Callable[[Keys, ClaimOrigin], Verifiable]
    # Each set of flags that names such a code. A flag that is no key stands for `file`.
    flags: tuple[tuple[str, ...], ...] = ()
    title: Callable[[Keys, Any], str] = lambda keys, code: keys["file"]  # Of a claim from flags.
    splits: bool = False  # Whether several workers can share one search for its distance.


KINDS: list[Kind] = []


def register(kind: Kind) -> None:
    KINDS.append(kind)


def kind_of(code: object) -> Kind:
    for kind in KINDS:
        if isinstance(code, kind.values):
            return kind
    names = sorted(value.__name__ for kind in KINDS for value in kind.values)
    names = [name for name in names if not name.startswith("_")]
    hint = "; read a function with Scheme.from_validator or Linear.from_encoder" * isroutine(code)
    raise InputError(f"code must be one of {', '.join(names)}, not {show(code)}{hint}")


def subject_of(code: object, budget: Budget) -> Subject:
    return code if isinstance(code, Subject) else kind_of(code).subject(code, budget)


def glance_at(code: object) -> Subject:
    """The subject, given no time for work: enough to see which representations it has."""
    return subject_of(code, Budget.start(_A_GLANCE))
