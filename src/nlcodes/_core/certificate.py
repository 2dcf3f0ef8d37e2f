"""The checker of distance certificates. docs/reference/certificates.md gives its rules in words.

The three functions `accepts_...` take a code's matrices as the user stated them, as rows of bits,
and the distance that is claimed. Their other arguments are evidence, none of which is believed.

In all other functions a row lists the positions of its ones. `rows` are the parity checks, and
`columns` is their transpose. The sums of the rows of `trivial` do not count as codewords. Of the
lightest codewords that do count, v is one whose first 1 comes earliest.

The proved subset has no `bool`, so 1 stands for yes and 0 for no.
"""

from collections.abc import Sequence

Matrix = Sequence[Sequence[int]]
# The evidence for one matrix of checks: `columns`, `symmetries`, `sums`, `even` and `steps`.
Evidence = tuple[Matrix, Matrix, Matrix, Sequence[int], Sequence[int]]


def accepts_checks(
    n: int, parity_check: Matrix, distance: int, rows: Matrix, evidence: Evidence
) -> int:
    """1 only if each nonzero word that passes the checks has at least this weight.

    post: __return__ == 0 or spec.distance_of_checks(n, parity_check) >= distance
    """
    if lists_ones(n, parity_check, rows) == 0:
        return 0
    return proves(n, rows, [], distance, evidence)


def accepts_generator(
    n: int, generator: Matrix, distance: int, words: Matrix, rows: Matrix, evidence: Evidence
) -> int:
    """1 only if each nonzero sum of the generator's rows has at least this weight.

    Any checks will do as `rows` that the generator passes, since their code contains its own.

    post: __return__ == 0 or spec.distance_of_generator(generator) >= distance
    """
    if lists_ones(n, generator, words) == 0:
        return 0
    columns, _, _, _, _ = evidence
    if are_codewords(n, rows, columns, words) == 0:
        return 0
    return proves(n, rows, [], distance, evidence)


def accepts_css(
    n: int,
    hx: Matrix,
    hz: Matrix,
    distance: int,
    x_rows: Matrix,
    z_rows: Matrix,
    for_x: Evidence,
    for_z: Evidence,
    exchange: Sequence[int],
    sums: Matrix,
) -> int:
    """1 only if each logical operator, of either type, has at least this weight.

    If the permutation `exchange` exchanges the two types, the evidence for X is enough.

    post: __return__ == 0 or spec.distance_of_css(n, hx, hz) >= distance
    """
    if lists_ones(n, hx, x_rows) == 0 or lists_ones(n, hz, z_rows) == 0:
        return 0
    if proves(n, z_rows, x_rows, distance, for_x) == 0:
        return 0
    if carries(n, exchange, z_rows, x_rows, x_rows, z_rows, sums, 0) != 0:
        return 1
    return proves(n, x_rows, z_rows, distance, for_z)


def proves(n: int, rows: Matrix, trivial: Matrix, distance: int, evidence: Evidence) -> int:
    """1 only if each codeword that is lighter than the distance is a sum of trivial words.

    pre: n >= 0
    post: __return__ == 0 or spec.least_weight(n, rows, trivial) >= distance
    """
    columns, symmetries, sums, even, steps = evidence
    if are_codewords(n, rows, columns, trivial) == 0:
        return 0
    start = 0
    for image in symmetries:
        if carries(n, image, rows, trivial, rows, trivial, sums, start) == 0:
            return 0
        start += len(rows) + len(trivial)
    return closes(n, rows, columns, trivial, distance, least_in_orbits(n, symmetries), even, steps)


# Words and matrices.


def zeros(size: int) -> list[int]:
    """The zero word.

    pre: size >= 0
    post: len(__return__) == size and all(bit == 0 for bit in __return__)
    """
    return [0 for _ in range(size)]


def flipped(word: Sequence[int], positions: Sequence[int]) -> list[int]:
    """The word with the bits at these positions inverted, once each.

    pre: all(0 <= i < len(word) for i in positions)
    post: spec.ones(__return__) == spec.ones(word) ^ set(positions)
    """
    other = list(word)
    for i in positions:
        other[i] = 1 - word[i]
    return other


def are_positions(n: int, listed: Sequence[int]) -> int:
    """Whether each number is from 0 to n - 1.

    post: __return__ == 0 or all(0 <= i < n for i in listed)
    """
    for i in listed:
        if not 0 <= i < n:
            return 0
    return 1


def sum_of(n: int, matrix: Matrix, cited: Sequence[int]) -> list[int]:
    """The sum of the cited rows, as n bits. A number that is no row's index is ignored.

    pre: n >= 0
    post: spec.ones(__return__) in spec.span(matrix)
    """
    total = zeros(n)
    for j in cited:
        if 0 <= j < len(matrix):
            total = flipped(total, matrix[j])
    return total


def lists_ones(n: int, matrix: Matrix, rows: Matrix) -> int:
    """Whether the matrix has rows of n bits, and `rows` lists the positions of their ones.

    post: __return__ == 0 or spec.sparse(matrix) == [set(row) for row in rows]
    """
    if n < 0 or len(rows) != len(matrix):
        return 0
    blank = zeros(n)
    for j, row in enumerate(rows):
        if are_positions(n, row) == 0:
            return 0
        if tuple(flipped(blank, row)) != tuple(matrix[j]):
            return 0
    return 1


def is_transpose(n: int, rows: Matrix, columns: Matrix) -> int:
    """Whether there are n columns, and each lists just the rows that list it.

    post: __return__ == 0 or spec.cells(rows) == {(j, i) for i, j in spec.cells(columns)}
    """
    if len(columns) != n:
        return 0
    for j, row in enumerate(rows):
        for i in row:
            if not 0 <= i < n:
                return 0
            if j not in columns[i]:
                return 0
    for i, column in enumerate(columns):
        for j in column:
            if not 0 <= j < len(rows):
                return 0
            if i not in rows[j]:
                return 0
    return 1


def are_codewords(n: int, rows: Matrix, columns: Matrix, trivial: Matrix) -> int:
    """Whether each row of the last matrix passes every check.

    pre: n >= 0
    post: __return__ == 0 or spec.span(trivial) <= spec.null_space(n, rows)
    """
    if is_transpose(n, rows, columns) == 0:
        return 0
    for word in trivial:
        syndrome = zeros(len(rows))
        for h, i in enumerate(word):
            if not 0 <= i < n or i in word[:h]:
                return 0
            syndrome = flipped(syndrome, columns[i])
        if 1 in syndrome:
            return 0
    return 1


# Symmetries. The permutation `image` moves each position i to image[i].


def is_permutation(n: int, image: Sequence[int]) -> int:
    """Whether the list has each position once.

    pre: n >= 0
    post: __return__ == 0 or spec.is_permutation(n, image)
    """
    if len(image) != n or are_positions(n, image) == 0:
        return 0
    reached = flipped(zeros(n), image)
    if 0 in reached:
        return 0
    return 1


def maps_into(
    n: int, image: Sequence[int], matrix: Matrix, other: Matrix, sums: Matrix, start: int
) -> int:
    """Whether each row j, once it is moved, is the sum of the other's rows sums[start + j].

    pre: n >= 0
    post: __return__ == 0 or spec.moved_span(image, matrix) <= spec.span(other)
    """
    if not 0 <= start <= len(sums) - len(matrix):
        return 0
    for j, row in enumerate(matrix):
        moved = [image[i] for i in row]
        total = sum_of(n, other, sums[start + j])
        left = flipped(total, moved)
        if 1 in left:
            return 0
    return 1


def carries(
    n: int,
    image: Sequence[int],
    rows: Matrix,
    trivial: Matrix,
    new_rows: Matrix,
    new_trivial: Matrix,
    sums: Matrix,
    start: int,
) -> int:
    """Whether this is a permutation that moves each matrix into the row space of the new one.

    Its inverse then turns each codeword that counts for the new pair into one that counts here.

    pre: n >= 0
    post: __return__ == 0 or spec.moved_span(image, rows) <= spec.span(new_rows)
    post: __return__ == 0 or spec.moved_span(image, trivial) <= spec.span(new_trivial)
    """
    if is_permutation(n, image) == 0:
        return 0
    if maps_into(n, image, rows, new_rows, sums, start) == 0:
        return 0
    return maps_into(n, image, trivial, new_trivial, sums, start + len(rows))


def least_in_orbits(n: int, symmetries: Matrix) -> list[int]:
    """For each position, the least one in its orbit under these permutations.

    pre: n >= 0
    post: __return__ == [min(spec.orbit(i, symmetries)) for i in range(n)]
    """
    least = list(range(n))
    for _ in range(n):
        changes = 0
        for image in symmetries:
            for i, moved in enumerate(image):
                if least[i] < least[moved]:
                    least[moved] = least[i]
                    changes += 1
        if changes == 0:
            break
    return least


# The tree, and the rules that close its nodes.


def largest_weight(n: int, rows: Matrix, even: Sequence[int], distance: int) -> int:
    """The most ones that a codeword below the distance can have.

    If the checks `even` add up to all ones, every codeword has an even weight.

    pre: n >= 0
    post: all(not __return__ < len(word) < distance for word in spec.null_space(n, rows))
    """
    total = sum_of(n, rows, even)
    if 0 in total:
        return distance - 1
    return (distance - 1) // 2 * 2


def needs_more(
    rows: Matrix,
    syndrome: Sequence[int],
    chosen: Sequence[int],
    barred: Sequence[int],
    cited: Sequence[int],
    spare: int,
) -> int:
    """Whether the cited checks cannot all be mended with `spare` more positions.

    post: __return__ == 0 or spec.fewest_to_mend(rows, chosen, barred) > spare
    """
    taken = list(chosen)
    is_barred = set(barred)
    for j in cited:
        if not 0 <= j < len(rows):
            return 0
        if syndrome[j] == 0:
            return 0
        # v has one of this check's free positions, and no other cited check may claim them.
        before = len(taken)
        for i in rows[j]:
            if i not in is_barred and i not in chosen:
                if i in taken:
                    return 0
                taken.append(i)
        if len(taken) == before:
            return 1
    if len(cited) > spare:
        return 1
    return 0


def gets_lighter(n: int, trivial: Matrix, chosen: Sequence[int], cited: Sequence[int]) -> int:
    """Whether adding the cited trivial words makes the chosen positions lighter, and so v too.

    pre: n >= 0
    post: __return__ == 0 or any(len(w ^ set(chosen)) < len(chosen) for w in spec.span(trivial))
    """
    total = sum_of(n, trivial, cited)
    word = flipped(total, chosen)
    if sum(word) < len(chosen):
        return 1
    return 0


def are_barred_up_to(barred: Sequence[int], position: int) -> int:
    """Whether this position and all before it are barred.

    post: __return__ == 0 or all(i in barred for i in range(position + 1))
    """
    is_barred = set(barred)
    for i in range(position + 1):
        if i not in is_barred:
            return 0
    return 1


def closes(
    n: int,
    rows: Matrix,
    columns: Matrix,
    trivial: Matrix,
    distance: int,
    least: Sequence[int],
    even: Sequence[int],
    steps: Sequence[int],
) -> int:
    """Whether the steps are a whole search for v below the distance, which finds nothing.

    A lightest word with a 1 at position i has an image with a 1 at least[i].

    pre: n >= 0
    post: __return__ == 0 or spec.least_weight(n, rows, trivial) >= distance
    """
    most = largest_weight(n, rows, even, distance)
    heaviest = 1
    for column in columns:
        if len(column) > heaviest:
            heaviest = len(column)
    chosen: list[int] = []
    barred: list[int] = []  # If v has all the chosen positions, it has none of these.
    marks: list[int] = []  # How many were barred when each position was chosen.
    cited: list[int] = []
    syndrome = zeros(len(rows))  # Of the chosen positions.
    for step in steps:
        if step >= n:
            cited.append(step - n)
        elif step >= 0:
            if step in chosen or step in barred:
                return 0
            chosen.append(step)
            marks.append(len(barred))
            syndrome = flipped(syndrome, columns[step])
        else:
            # Each rule shows that v does not have all the chosen positions.
            spare, last = most - len(chosen), len(chosen) - 1
            if step == -1 and sum(syndrome) > spare * heaviest:
                holds = 1
            elif step == -2:
                holds = needs_more(rows, syndrome, chosen, barred, cited, spare)
            elif step == -3:
                holds = gets_lighter(n, trivial, chosen, cited)
            elif step == -4 and last >= 0:
                # Otherwise an image of v would have an earlier first 1 than v has.
                holds = are_barred_up_to(barred, least[chosen[last]])
            else:
                return 0
            if holds == 0 or last < 0:
                return 0
            # So if it has the others, it lacks the last.
            syndrome = flipped(syndrome, columns[chosen[last]])
            barred = list(barred[: marks[last]])
            barred.append(chosen[last])
            chosen = list(chosen[:last])
            marks = list(marks[:last])
            cited = []
    if chosen:
        return 0
    return are_barred_up_to(barred, n - 1)
