"""The schemes that have names. Every step function here takes n first."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import partial
from operator import eq
from string import ascii_uppercase as LETTERS
from string import digits as DIGITS
from typing import Any

from nlcodes._arguments import instance, show
from nlcodes._errors import InputError
from nlcodes.verify._kinds.scheme.definition import Definition, checked_length

_DAMM = (
    *("0317598642", "7092154863", "4206871359", "1750983426", "6123045978"),
    *("3674209581", "5869720134", "8945362017", "9438617205", "2581436790"),
)
_VERHOEFF = (1, 5, 7, 6, 2, 8, 3, 0, 9, 4)  # Applied once for each place from the right; order 8.
_CONTAINER_LETTERS = dict(zip(LETTERS, (x for x in range(10, 39) if x % 11), strict=True))
_CONTAINER = (*[LETTERS] * 3, "UJZ", *[DIGITS] * 7)


def _luhn(n: int, total: int, position: int, x: int) -> int:
    return (total + (x if (n - position) % 2 else sum(divmod(2 * x, 10)))) % 10


def _damm(n: int, state: int, position: int, x: int) -> int:
    return int(_DAMM[state][x])


def _verhoeff(n: int, product: int, position: int, x: int) -> int:
    """In the dihedral group, where 0 to 4 are rotations. Later digits multiply from the left."""
    for _ in range((n - 1 - position) % 8):
        x = _VERHOEFF[x]
    turn = x + product if x < 5 else x - product
    return turn % 5 + 5 * ((x < 5) != (product < 5))


def _ean(n: int, total: int, position: int, x: int) -> int:
    return (total + (x if (n - position) % 2 else 3 * x)) % 10


def _descending(n: int, total: int, position: int, x: int) -> int:
    return (total + (n - position) * x) % 11


def _cpf(n: int, sums: tuple[int, int] | None, position: int, x: int) -> tuple[int, int] | None:
    """The sums for both check digits, or None once one of them was wrong."""
    if sums is None or (position >= 9 and x != -sums[position - 9] % 11 % 10):
        return None
    if position == 10:
        return 0, 0
    return (sums[0] + (10 - position) * x) % 11, (sums[1] + (11 - position) * x) % 11


def _container(n: int, total: int, position: int, x: int) -> int:
    if position == 10:
        return total % 10 - x
    value = _CONTAINER_LETTERS.get(_CONTAINER[position][x], x)
    return (total + (value << position)) % 11


def _pure(modulus: int, radix: int, n: int, total: int, position: int, x: int) -> int:
    return (total * radix + x) % modulus


def _hybrid(modulus: int, n: int, total: int, position: int, x: int) -> int:
    return ((total or modulus) * 2 % (modulus + 1) + x) % modulus


@dataclass(frozen=True)
class _Named:
    step: Callable[[int, Any, int, int], object]
    rule: str
    left_out: str
    n: int | None = None  # Where the format fixes it.
    checks: int = 1
    body: str = DIGITS
    last: str = ""  # More characters for the last position.
    alphabets: tuple[str, ...] = ()  # In place of those two.
    start: object = 0
    valid: object = 0  # The state in which a valid word ends.


_ANY_FORMAT = "a format's other rules"
_GS1 = "digits with the weights 1, 3, 1, ... from the right, mod 10"
_LUHN = "digits, each second one from the right doubled, mod 10"
_KINDS_OF_CHARACTER = {DIGITS: "digits", LETTERS: "letters", DIGITS + LETTERS: "digits and letters"}


def _pure_system(modulus: int, radix: int, body: str, last: str = "") -> _Named:
    rule = f"{_KINDS_OF_CHARACTER[body]} in radix {radix}, equal to 1 mod {modulus}"
    step = partial(_pure, modulus, radix)
    if last:
        rule += f"; {last} only at the end"
        return _Named(step, rule, _ANY_FORMAT, body=body, last=last, valid=1)
    rule += "; any pair that fits"
    return _Named(step, rule, _ANY_FORMAT, checks=2, body=body, valid=1)


def _hybrid_system(body: str) -> _Named:
    size = len(body)
    rule = f"{_KINDS_OF_CHARACTER[body]}, added mod {size} and doubled mod {size + 1}"
    return _Named(partial(_hybrid, size), rule, _ANY_FORMAT, body=body, start=size // 2, valid=1)


NAMED = {
    "luhn": _Named(_luhn, _LUHN, "issuers' prefixes and lengths"),
    "imei": _Named(_luhn, _LUHN, "which type allocation codes exist", n=15),
    "damm": _Named(_damm, "digits, by Damm's usual table of order 10", _ANY_FORMAT),
    "verhoeff": _Named(_verhoeff, "digits, multiplied in the dihedral group", _ANY_FORMAT),
    "ean": _Named(_ean, _GS1, "GS1's prefixes and lengths"),
    "ean8": _Named(_ean, _GS1, "GS1's prefixes", n=8),
    "ean13": _Named(_ean, _GS1, "GS1's prefixes", n=13),
    "isbn10": _Named(
        _descending,
        "digits with the weights 10 to 1, mod 11; X only at the end",
        "the ranges of publishers",
        n=10,
        last="X",
    ),
    "isbn13": _Named(_ean, _GS1, "the prefix 978 or 979", n=13),
    "issn": _Named(
        _descending,
        "digits with the weights 8 to 1, mod 11; X only at the end",
        "which numbers are assigned",
        n=8,
        last="X",
    ),
    "cpf": _Named(
        _cpf,
        "9 digits and 2 check digits mod 11, with 10 written as 0",
        "the refusal of 00000000000",
        n=11,
        checks=2,
        start=(0, 0),
        valid=(0, 0),
    ),
    "iso6346": _Named(
        _container,
        "3 letters, U, J or Z, 7 digits; mod 11, with 10 written as 0",
        "the owners or serials in use",
        n=11,
        alphabets=_CONTAINER,
    ),
    "iso7064-11-2": _pure_system(11, 2, DIGITS, "X"),
    "iso7064-37-2": _pure_system(37, 2, DIGITS + LETTERS, "*"),
    "iso7064-97-10": _pure_system(97, 10, DIGITS),
    "iso7064-661-26": _pure_system(661, 26, LETTERS),
    "iso7064-1271-36": _pure_system(1271, 36, DIGITS + LETTERS),
    "iso7064-11-10": _hybrid_system(DIGITS),
    "iso7064-27-26": _hybrid_system(LETTERS),
    "iso7064-37-36": _hybrid_system(DIGITS + LETTERS),
}


def _folded(name: str) -> str:
    """Normalise a name, so that "ISO/IEC 7064, MOD 97-10" and "mod_97_10" are one."""
    plain = re.sub(r"[-\s_,./]", "", name.lower())
    return re.sub(r"^(iso(iec)?7064(mod)?|mod)", "iso7064", plain)


def canonical(name: object) -> str:
    known = {_folded(known): known for known in NAMED}
    folded = _folded(instance("the scheme's name", name, str, "a string")[:100])
    if folded in known:
        return known[folded]
    longer = [key for key in known if len(folded) > 2 and key.startswith(folded)]
    close = [known[key] for key in longer or get_close_matches(folded, known, cutoff=0.7)]
    hint = f"did you mean {' or '.join(close)}?" if close else f"known: {', '.join(NAMED)}"
    own = "; a function of your own goes in --function" * (":" in str(name))
    raise InputError(f"unknown scheme {show(name)} ({hint}){own}")


def definition(name: str, length: object) -> Definition:
    named = NAMED[name]
    if length is None and named.n is None:
        raise InputError(f"{name} needs n, the length of a word with its check characters")
    n = checked_length(named.n if length is None else length, named.checks + 1)
    if named.n not in (None, n):
        raise InputError(f"{name} has n = {named.n}, with its check characters, and not {n}")
    alphabets = named.alphabets or (*[named.body] * (n - 1), named.body + named.last)
    return Definition(alphabets, named.start, partial(named.step, n), partial(eq, named.valid))


def notes(name: str) -> tuple[str, ...]:
    named = NAMED[name]
    only = f"only the check {'digit is' if named.checks == 1 else 'digits are'} modelled"
    return f"{name}: {named.rule}", f"{only}, not {named.left_out}"
