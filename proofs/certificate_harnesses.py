"""Bounded harnesses for CrossHair, on the checker of certificates with its contracts enforced.

Each leaves one part of a call symbolic. The contracts say that no false claim is accepted.
"""

from nlcodes._core.certificate import accepts_checks, accepts_css, accepts_generator
from proofs.harnesses import enforced, in_range, pin

# The answers that some path has reached. A harness whose every path is refused would show little.
reached = set()

# The words are 110, 001 and 111, so positions 0 and 1 are one orbit, and the distance is 1.
CHECKS, ROWS, COLUMNS = [[1, 1, 0]], [[0, 1]], [[0], [0], []]


def judged(function, *arguments):
    reached.add(pin(enforced(function, *arguments), 2))
    return True


def any_permutation(image: tuple[int, int, int], is_false: bool) -> bool:
    """The tree for the false claim is right if all three positions are one orbit.

    post: __return__
    """
    steps = [0, -1, 1, -4, 2, -4 if is_false else -1]
    evidence = COLUMNS, [list(image)], [[0]], [], steps
    return judged(accepts_checks, 3, CHECKS, 2 if is_false else 1, ROWS, evidence)


def any_step(place: int, step: int, is_false: bool) -> bool:
    """One step is any integer, in a tree for the words 000 and 111 at distance 3 or 4.

    post: __return__
    """
    steps = [0, 1, 2, -1, 4, -2, 3, -2, 1, -4, 2, -4]
    if not in_range([place], len(steps)):
        return True
    steps[pin(place, len(steps))] = step
    rows, columns = [[0, 1], [1, 2]], [[0], [0, 1], [1]]
    evidence = columns, [[1, 2, 0]], [[1], [0, 1]], [], steps
    distance = 4 if is_false else 3
    return judged(accepts_generator, 3, [[1, 1, 1]], distance, [[0, 1, 2]], rows, evidence)


def any_matrix(n: int, row: tuple[int, int, int]) -> bool:
    """The evidence is right for distance 2 and the check 111, whatever is stated.

    post: __return__
    """
    if not in_range([n + 1], 6):
        return True
    evidence = [[0], [0], [0]], [], [], [0], [0, -1, 1, -1, 2, -1]
    return judged(accepts_checks, pin(n + 1, 6) - 1, [list(row)], 2, [[0, 1, 2]], evidence)


def any_exchange(exchange: tuple[int, int], is_false: bool) -> bool:
    """Only type X has a tree. With no X check its distance is 2, and that of type Z is 1.

    post: __return__
    """
    hx, x_rows = ([[0, 0]], [[]]) if is_false else ([[1, 1]], [[0, 1]])
    steps = [0, 1, -1 if is_false else 2, *([] if is_false else [-3]), 2, -2, 1, -1]
    for_x, for_z = ([[0], [0]], [], [], [], steps), ([], [], [], [], [])
    evidence = x_rows, [[0, 1]], for_x, for_z, list(exchange), [[0], [0]]
    return judged(accepts_css, 2, hx, [[1, 1]], 2, *evidence)
