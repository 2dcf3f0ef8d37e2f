"""The checker for codes whose checks are sums of one term a position: meeting in the middle.

Symbol x at position i adds `terms[i][x]`, one integer that holds its term in every check. Its
digits in the mixed radix `moduli`, lowest first, are added each by its modulus. What lies above
them is added by xor. An error is the difference of two terms of one position. Two words have equal
checks just if their first few errors cancel the rest.

The proved subset has no `bool`, so 1 stands for yes and 0 for no.
"""

from collections.abc import Sequence

Matrix = Sequence[Sequence[int]]


def minus(moduli: Sequence[int], a: int, b: int) -> int:
    """The difference of two terms, check by check.

    post: spec.checks(moduli, [__return__, b]) == spec.checks(moduli, [a])
    """
    total, place, left, right = 0, 1, a, b
    for modulus in moduli:
        total += place * ((left - right) % modulus)
        place, left, right = place * modulus, left // modulus, right // modulus
    return total + place * (left ^ right)


def each_minus(moduli: Sequence[int], sums: Sequence[int], error: int) -> list[int]:
    """The error, taken from each of the sums.

    post: len(__return__) == len(sums)
    """
    if not moduli:  # The same, ten times as fast.
        return [total ^ error for total in sums]
    found: list[int] = []
    for total in sums:
        found.append(minus(moduli, total, error))
    return found


def errors_at(moduli: Sequence[int], row: Sequence[int]) -> list[int]:
    """The differences of the terms of two symbols, once each.

    post: len(__return__) == spec.count_errors(moduli, row)
    """
    errors: list[int] = []
    seen: set[int] = set()
    for i, a in enumerate(row):
        for j, b in enumerate(row):
            if i != j:
                error = minus(moduli, a, b)
                if error not in seen:
                    seen.add(error)
                    errors.append(error)
    return errors


def patterns(
    moduli: Sequence[int], terms: Matrix, weight: int, backwards: int, anchored: int
) -> tuple[list[int], list[int]]:
    """The sums of so many errors, and for each k how many of them lie in the first k positions.

    With `backwards`, positions count from the end. With `anchored`, the first error is at 0.

    post: len(__return__[1]) == len(terms)
    """
    sums, ends = [0], [1 - min(anchored, k) for k in range(len(terms))]
    for _ in range(weight):
        heavier: list[int] = []
        marks: list[int] = []
        for k in range(len(terms)):
            marks.append(len(heavier))
            if ends[k] > 0:
                position = k
                if backwards == 1:
                    position = len(terms) - 1 - k
                errors = errors_at(moduli, terms[position])
                for error in errors:
                    totals = each_minus(moduli, sums[: ends[k]], error)
                    for total in totals:
                        heavier.append(total)
        sums, ends = heavier, marks
    return sums, ends


def never_cancel(moduli: Sequence[int], terms: Matrix, weight: int, anchored: int) -> int:
    """Whether no errors at exactly so many positions, two or more, add up to zero.

    post: anchored == 1 or __return__ == (weight not in spec.distances(moduli, terms))
    """
    half = (weight + anchored) // 2
    front, front_ends = patterns(moduli, terms, half - 1, 0, anchored)
    back, back_ends = patterns(moduli, terms, weight - half - 1, 1, 0)
    seen: set[int] = set()  # The sums of `half` errors before position k.
    for k, row in enumerate(terms):
        errors = errors_at(moduli, row)
        for error in errors:
            totals = each_minus(moduli, back[: back_ends[len(terms) - 1 - k]], error)
            for total in totals:
                if total in seen:
                    return 0
        for error in errors:
            totals = each_minus(moduli, front[: front_ends[k]], error)
            for total in totals:
                seen.add(total)
    return 1


def clocked(taps: Sequence[int], state: int) -> int:
    """A shift register, clocked once for each tap. Whatever the taps, this is linear over GF(2).

    post: __return__ == spec.clocked(taps, state)
    """
    bits = state
    for tap in taps:
        bits = bits // 2 ^ bits % 2 * tap
    return bits


def are_valid(
    q: int, moduli: Sequence[int], terms: Matrix, shift: Sequence[int], parity: Sequence[int]
) -> int:
    """Whether the taps that are given show what they should. They serve only for xor.

    post: __return__ == 1 or len(shift) + len(parity) > 0
    """
    if (moduli and (shift or parity)) or (parity and q != 2):
        return 0
    if shift:
        for i in range(len(terms) - 1):
            for symbol in range(q):
                if clocked(shift, terms[i + 1][symbol]) != terms[i][symbol]:
                    return 0
    if parity:
        for row in terms:
            if clocked(parity, row[0] ^ row[1]) != 1:
                return 0
    return 1


def has_distance(
    q: int,
    moduli: Sequence[int],
    terms: Matrix,
    distance: int,
    shift: Sequence[int],
    parity: Sequence[int],
) -> int:
    """1 only if any two words with equal checks differ in at least `distance` positions.

    `shift` and `parity` are taps that save work, or are empty. The first shows that errors which
    cancel can be moved to start at position 0, and the second that their number is even.

    post: __return__ == 0 or all(apart >= distance for apart in spec.distances(moduli, terms))
    """
    for modulus in moduli:
        if modulus < 1:
            return 0
    for row in terms:
        if len(row) != q:
            return 0
        errors = errors_at(moduli, row)
        if distance > 1 and 0 in errors:
            return 0
    if are_valid(q, moduli, terms, shift, parity) == 0:
        return 0
    anchored = min(len(shift), 1)
    for weight in range(2, distance):
        if (weight % 2 == 0 or not parity) and never_cancel(moduli, terms, weight, anchored) == 0:
            return 0
    return 1
