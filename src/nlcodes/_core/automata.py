"""The checker for codes that an automaton accepts: every pair of states that an error can reach.

Symbol a takes state s to `table[s][a]`. The error is an automaton too, whose states are called
phases. In phase p, its move m gives `meant[p][m]` to the first word and `typed[p][m]` to the
second, and leads to the phase `after[p][m]`. A phase and two states are kept as the three digits of
one integer.

The proved subset has no `bool`, so 1 stands for yes and 0 for no.
"""

from collections.abc import Sequence

Matrix = Sequence[Sequence[int]]


def is_shaped(rows: Matrix, like: Matrix, end: int) -> int:
    """Whether the rows are as many and as long as those of `like`, with entries below `end`.

    post: __return__ == spec.is_shaped(rows, like, end)
    """
    if len(rows) != len(like):
        return 0
    for i, row in enumerate(rows):
        if len(row) != len(like[i]):
            return 0
        for entry in row:
            if not 0 <= entry < end:
                return 0
    return 1


def successors(
    table: Matrix, meant: Matrix, typed: Matrix, after: Matrix, triples: Sequence[int]
) -> list[int]:
    """Where one more move can lead, once each.

    post: sorted(__return__) == spec.successors(table, meant, typed, after, triples)
    """
    size = len(table)
    found: list[int] = []
    seen: set[int] = set()
    for triple in triples:
        phase = triple // size // size % len(after)
        first, second = table[triple // size % size], table[triple % size]
        left, right = meant[phase], typed[phase]
        for move, following in enumerate(after[phase]):
            reached = (following * size + first[left[move]]) * size + second[right[move]]
            if reached not in seen:
                seen.add(reached)
                found.append(reached)
    return found


def detects(
    table: Matrix,
    labels: Sequence[int],
    start: int,
    meant: Matrix,
    typed: Matrix,
    after: Matrix,
    final: Sequence[int],
    moves: int,
) -> int:
    """1 only if no error of at most so many moves leaves two words with one label, other than 0.

    The first word starts in state 0, and the second in `start`. An error goes from phase 0 to one
    that is `final`.

    post: __return__ <= 1 - spec.misses(table, labels, start, meant, typed, after, final, moves)
    """
    size = len(table)
    if len(labels) != size or not 0 <= start < size or not after:
        return 0
    q, triples = len(table[0]), [start]
    for row in table:
        if len(row) != q:
            return 0
    if is_shaped(table, table, size) == 0 or is_shaped(after, after, len(after)) == 0:
        return 0
    if is_shaped(meant, after, q) == 0 or is_shaped(typed, after, q) == 0:
        return 0
    for _ in range(moves):
        triples = successors(table, meant, typed, after, triples)
        for triple in triples:
            label = labels[triple // size % size]
            if 0 != label == labels[triple % size] and triple // size // size in final:
                return 0
    return 1
