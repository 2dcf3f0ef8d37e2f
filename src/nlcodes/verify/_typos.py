"""The kinds of typing error that a claim's `detects` can name."""

from collections.abc import Sequence
from typing import Literal, TypeAlias

Typo: TypeAlias = Literal["swap", "twin", "jump-swap", "jump-twin", "drop", "insert", "double"]

# Errors that change two symbols, and errors that change the length.
PATTERNS: dict[Typo, str] = {
    "swap": "ab -> ba",
    "twin": "aa -> bb",
    "jump-swap": "abc -> cba",
    "jump-twin": "aca -> bcb",
}
SLIPS: dict[Typo, str] = {"drop": "abc -> ac", "insert": "ac -> abc", "double": "ab -> aab"}


def gap(typo: Typo) -> int:
    """How far apart the two changed positions are."""
    return 2 if typo.startswith("jump") else 1


def is_swap(typo: Typo) -> bool:
    return typo.endswith("swap")


def slip_position(typo: Typo, meant: Sequence[object], typed: Sequence[object]) -> int | None:
    """The position in the longer word of the symbol that such an error dropped or added."""
    short, long = (list(typed), list(meant)) if typo == "drop" else (list(meant), list(typed))
    for i, symbol in enumerate(long):
        if long[:i] + long[i + 1 :] == short and (typo != "double" or long[i - 1 : i] == [symbol]):
            return i
    return None


def is_typo(typo: Typo, meant: Sequence[object], typed: Sequence[object]) -> bool:
    """Whether one such error turns the one word into the other."""
    if typo in SLIPS:
        return slip_position(typo, meant, typed) is not None
    if len(meant) != len(typed):
        return False
    changed = [i for i in range(len(meant)) if meant[i] != typed[i]]
    if len(changed) != 2 or changed[1] - changed[0] != gap(typo):
        return False
    i, j = changed
    if is_swap(typo):
        return (meant[i], meant[j]) == (typed[j], typed[i])
    return meant[i] == meant[j] and typed[i] == typed[j]
