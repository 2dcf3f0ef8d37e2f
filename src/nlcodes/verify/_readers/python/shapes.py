"""How an encoder or a checksum takes its input, which is one integer of `size` bits."""

from functools import reduce
from typing import Any, NamedTuple

from nlcodes._arguments import show


class Shape(NamedTuple):
    """How the function takes its input: as an int, or as bytes or a list, first item highest."""

    kind: type
    length: int
    width: int

    @property
    def size(self) -> int:
        return self.length * self.width

    def argument(self, number: int) -> Any:
        """The function's argument for this input."""
        if self.kind is int:
            return number
        shifts = range(self.size - self.width, -1, -self.width)
        return self.kind([number >> shift & (1 << self.width) - 1 for shift in shifts])

    def number(self, argument: Any) -> int:
        """The input that this argument stands for."""
        items = [argument] if self.kind is int else argument
        return reduce(lambda number, item: number << self.width | item, items, 0)

    def written(self, number: int) -> str:
        """The argument for this input, as Python source."""
        if self.kind is int:
            return f"{number:#x}"
        items = list(self.argument(number))
        used = [k for k, item in enumerate(items) if item] or [0]
        before, after = used[0], len(items) - 1 - used[-1]
        before, after = (count if count > 4 else 0 for count in (before, after))
        middle = items[before : len(items) - after]
        zeros, text = "[0] * {}", str(middle)
        if self.kind is bytes:
            zeros, text = "bytes({})", f'bytes.fromhex("{bytes(middle).hex()}")'
        parts = [before and zeros.format(before), text, after and zeros.format(after)]
        return " + ".join(part for part in parts if part)


def odd_entry(table: Any) -> str:
    """If a table is affine but for one entry, a clause that names that entry. Or else ""."""
    if type(table) not in (list, tuple) or len(table) < 16 or len(table).bit_count() > 1:
        return ""
    for i, entry in enumerate(table if set(map(type, table)) == {int} else ()):
        votes = {table[i ^ a] ^ table[i ^ b] ^ table[i ^ a ^ b] for a, b in ((1, 2), (4, 8))}
        if len(votes) == 1 and entry not in votes:
            mended = [*table[:i], *votes, *table[i + 1 :]]
            if all(
                x == mended[k & k - 1] ^ mended[k & -k] ^ mended[0] for k, x in enumerate(mended)
            ):
                return f"entry {i:#x} is {entry:#x}, where the others give {mended[i]:#x}; "
    return ""


def told(result: object) -> str:
    return f"{result:#x}" if type(result) is int else show(result)
