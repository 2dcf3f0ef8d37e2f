"""The CRCs that have names: Greg Cook's catalogue, as the library crccheck keeps it."""

import re
from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple

from nlcodes._arguments import instance, show
from nlcodes._errors import InputError

_LONGEST_NAME = 60
_MOST_SUGGESTED = 3


class CrcModel(NamedTuple):
    names: tuple[str, ...]  # Its own, and then its aliases.
    width: int
    polynomial: int  # In normal notation.
    reflects_input: bool
    reflects_output: bool
    value: Callable[[bytes], int]  # The catalogue's own routine, with its constants.

    @property
    def generator(self) -> int:
        return 1 << self.width | self.polynomial


@cache
def models() -> tuple[CrcModel, ...]:
    """Those with the most aliases come first, as the best known."""
    from crccheck.crc import ALLCRCCLASSES

    found = (
        CrcModel(
            _names(crc),
            crc.width(),
            crc.poly(),
            crc.reflect_input(),
            crc.reflect_output(),
            crc.calc,
        )
        for crc in ALLCRCCLASSES
    )
    return tuple(sorted(found, key=lambda model: -len(model.names)))


def _names(crc: type) -> tuple[str, ...]:
    """As its documentation lists them. `python -OO` leaves only the names of the classes."""
    from crccheck import crc as module

    if crc.__doc__ is None:
        return tuple(name for name, value in vars(module).items() if value is crc)
    name, _, aliases = crc.__doc__.partition("Aliases:")
    return name.strip(), *aliases.replace(",", " ").split()


@lru_cache(maxsize=1024)  # Each claim asks several times.
def names_of(generator: int) -> tuple[str, ...]:
    """The CRCs with this polynomial, the best known first."""
    return tuple(model.names[0] for model in models() if model.generator == generator)


def name_of(generator: int) -> str | None:
    return next(iter(names_of(generator)), None)


def model_named(name: object) -> CrcModel:
    """Letter case and punctuation do not count."""
    text = instance("model", name, str, "the name of a CRC, such as CRC-32/ISCSI")
    key = _key(text)
    named = _by_key().get(key, [])
    if len({model.generator for model in named}) == 1:
        return named[0]
    # As in "CRC-16", which is 0x8005 to some and 0x1021 to others.
    meant = named or [model for model in models() if key == f"crc{model.width}"]
    choices = list(dict.fromkeys(name_of(model.generator) for model in meant))
    if len(choices) > 1:
        listed = ", ".join(map(str, choices[:_MOST_SUGGESTED]))
        raise InputError(
            f"{show(text)} could mean any of {len(choices)} polynomials: give the full name, "
            f"such as {listed}"
        )
    close = [model.names[0] for model in meant] or _close_names(key)
    hint = f"did you mean {' or '.join(close)}?" if close else "give its width and polynomial"
    raise InputError(f"no catalogued CRC is called {show(text)}: {hint}")


@cache
def _by_key() -> dict[str, list[CrcModel]]:
    found: dict[str, list[CrcModel]] = {}
    for model in models():
        for key in set(map(_key, model.names)):
            found.setdefault(key, []).append(model)
    return found


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).casefold()


def _close_names(key: str) -> list[str]:
    from difflib import get_close_matches

    names = {_key(name): name for model in models() for name in model.names}
    part = key.removeprefix("crc")
    holding = [known for known in names if len(part) > 2 and known.endswith(part)]
    close = holding or get_close_matches(key[:_LONGEST_NAME], names, _MOST_SUGGESTED, 0.7)
    return [names[known] for known in close[:_MOST_SUGGESTED]]
