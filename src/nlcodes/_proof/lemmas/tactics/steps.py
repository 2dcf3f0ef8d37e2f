"""The steps in which the decoder's proof is written.

A formula is a Python expression over the integers, in which `a ≡ b` means equal mod ℓ and
`A ⇒ B` is an implication. It may use q, n, d, ell, M, b and the locators K of any valid code;
the `word` and its `erasures`; and `sent`, which is any word at all. In a signature, `g[]` is a
sequence, `s[:]` a list, which has a length too, and `rows[::]` a list of lists.

What a step is proved `by` is a list of these, apart by semicolons:

- `name(a, b)`: that instance of a lemma;
- `ring(a == b)`: an identity of polynomials;
- `unfold(f(a))`: the definition of f. For f(0) and f(m + 1) that goes without saying;
- `at(a)`: each known `all(...)` at this index or word. For an entry that is read, so does this;
- any other term: the rules for its remainders and entries.

`_` stands for the index at which an `all(...)` of the goal would fail.
"""

import inspect
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path


def _caller() -> str:
    frame = inspect.currentframe()
    while frame and frame.f_globals["__name__"] == __name__:
        frame = frame.f_back
    assert frame is not None
    return f"{'/'.join(Path(frame.f_code.co_filename).parts[-3:])}, line {frame.f_lineno}"


@dataclass(frozen=True)
class Written:
    """A step knows where it stands, so that a failure can say so."""

    place: str = field(default_factory=_caller, kw_only=True)


@dataclass(frozen=True)
class Define(Written):
    signature: str
    body: str


class Named(Define):
    """A definition that stays closed until a step cites `unfold`, which keeps the steps small."""


@dataclass(frozen=True)
class Recursive(Written):
    """By recursion on the first parameter m: the value at 0, and at m + 1 from `previous`."""

    signature: str
    base: str
    step: str


@dataclass(frozen=True)
class Choose(Written):
    """A value for which the formula holds, if there is one.

    For the name f, the lemma `f_fits(parameters, value)` says that f does whenever this value does.
    """

    signature: str
    value: str
    such_that: str


@dataclass(frozen=True)
class Lemma(Written):
    signature: str
    says: str
    by: str = ""
    induct: str = ""  # The parameter, which then is at least 0.
    # The induction hypothesis is used too with these in place of other parameters.
    also_at: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Function(Written):
    """A function of the core. Its docstring's `pre` and `post` count, but for those on `spec`.

    An invariant speaks of the loop after `done` turns. `by` is for the sites `start 1` and
    `keep 1` of each loop, `call name`, `index`, `divisor`, `inverse` and `return`. There, `old_x`
    is x before the turn, and a hint is left out on a path where one of its variables has no value.

    Definitions speak of the statement's `word`, `erasures` and so on. A parameter is that very
    value only if it has that name: `shares` lists the ones for which the proof relies on this.
    """

    name: str
    post: Sequence[str] = ()
    loops: Sequence[Sequence[str]] = ()
    by: Mapping[str, str] = field(default_factory=dict)
    pre: Sequence[str] = ()
    shares: str = ""


Step = Define | Recursive | Choose | Lemma | Function
