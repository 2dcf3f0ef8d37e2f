"""Results in words."""

from nlcodes._arguments import printable
from nlcodes.verify._result import Distance, Entry, Result, Witness, differing, symbols_of

_WHOLE_WIDTH = 100
_CONTEXT = 4
_MOST_SHOWN = 40


def explain(result: Result | Distance) -> list[str]:
    """The witness, the reason and the notes."""
    lines = [] if result.witness is None else aligned(result.witness)
    return lines + [printable(line) for line in (result.reason, *result.notes) if line]


def aligned(witness: Witness) -> list[str]:
    """Both words, one above the other, with the differences marked. Long runs are left out."""
    first, second = symbols_of(witness[0]), symbols_of(witness[1])
    positions = differing(witness)
    width = max(len(str(symbol)) for symbol in {*first, *second})
    gap = " " if width > 1 else ""
    shown = list(range(len(first)))
    if len(first) * (width + len(gap)) > _WHOLE_WIDTH:
        centres = positions[:_MOST_SHOWN] or [0]
        near = {i for p in centres for i in range(p - _CONTEXT, p + _CONTEXT + 1)}
        shown = sorted(i for i in near if 0 <= i < len(first))

    columns: list[tuple[str, str, str]] = []
    for before, i in zip([-1, *shown], [*shown, len(first)], strict=True):
        if i > before + 1:
            columns.append(("...", "...", "   "))
        if i < len(first):
            mark = ("^" if first[i] != second[i] else " ") * width
            columns.append((f"{first[i]!s:>{width}}", f"{second[i]!s:>{width}}", mark))
    rows = [gap.join(cells) for cells in zip(*columns, strict=True)]
    for row, word in enumerate(witness):
        if isinstance(word, Entry):
            rows[row] += f"  (line {word.line})"
    if not positions:
        return [*rows[:2], "the same word stands twice"]
    listed = ", ".join(map(str, positions[:_MOST_SHOWN])) + ", ..." * (len(positions) > _MOST_SHOWN)
    where = f"position{'s' * (len(positions) > 1)} {listed}"
    return [*rows[:2], rows[2].rstrip(), f"two codewords at distance {len(positions)}: {where}"]
