"""The words in which the core's contracts are written. They are slow and literal."""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import combinations, permutations, product
from math import inf
from operator import getitem, ne, xor

from nlcodes._core.certificate import Matrix
from nlcodes._core.coset import Coset
from nlcodes._fields import field


def power_sum(locators: Sequence[int], values: Sequence[int], j: int) -> int:
    return sum(k**j * value for k, value in zip(locators, values, strict=True))


def defined_checksums(code: Coset, word: Sequence[int]) -> tuple[int, ...]:
    """The definition, term by term."""
    return tuple(power_sum(code.locators, word, j) % m for j, m in enumerate(code.moduli))


def all_different(positions: Sequence[int]) -> bool:
    return all(i not in positions[:h] for h, i in enumerate(positions))


def is_codeword(code: Coset, word: Sequence[int]) -> bool:
    in_alphabet = len(word) == code.n and all(0 <= x < code.q for x in word)
    return in_alphabet and defined_checksums(code, word) == code.b


def errors(word: Sequence[int], erasures: Sequence[int], other: Sequence[int]) -> list[int]:
    return [i for i in range(len(word)) if i not in erasures and word[i] != other[i]]


def is_near(
    code: Coset, word: Sequence[int], erasures: Sequence[int], other: Sequence[int], most: int
) -> bool:
    """The other word is a codeword, in the radius and with at most this many errors."""
    if not is_codeword(code, other):
        return False
    count = len(errors(word, erasures, other))
    return count <= most and 2 * count + len(erasures) < code.d


def are_differences(code: Coset, syndrome: Sequence[int], sums: Sequence[int]) -> bool:
    """Past the first, each syndrome is what its check sum has above b."""
    return all((syndrome[j] + code.b[j] - sums[j]) % code.prime == 0 for j in range(1, len(sums)))


def value_at(polynomial: Sequence[int], x: int) -> int:
    """Polynomials are lists of coefficients, the highest power first."""
    return sum(c * x**power for power, c in enumerate(reversed(polynomial)))


def quotient(polynomial: Sequence[int], root: int, prime: int) -> list[int]:
    return [value_at(polynomial[:size], root) % prime for size in range(1, len(polynomial))]


def are_roots(code: Coset, polynomial: Sequence[int], positions: Sequence[int]) -> bool:
    """It vanishes at the locators of these positions, and at no other."""
    values = [value_at(polynomial, k) % code.prime for k in code.locators]
    return all((value == 0) == (i in positions) for i, value in enumerate(values))


def residuals(polynomial: Sequence[int], sequence: Sequence[int], prime: int) -> list[int]:
    """What the recurrence with this characteristic polynomial leaves of each window."""
    return [
        sum(c * sequence[last - i] for i, c in enumerate(polynomial)) % prime
        for last in range(len(polynomial) - 1, len(sequence))
    ]


def solves(
    code: Coset, corrections: Sequence[tuple[int, int]], syndrome: Sequence[int], count: int
) -> bool:
    """These values, at these positions, give the first `count` syndromes."""
    locators, values = [code.locators[i] for i, _ in corrections], [v for _, v in corrections]
    return all(
        (power_sum(locators, values, j) - syndrome[j]) % code.prime == 0 for j in range(count)
    )


def starts_with(word: Sequence[int], message: Sequence[int]) -> bool:
    return list(word[: len(message)]) == list(message)


def codeword_or_none(code: Coset, word: list[int]) -> list[int] | None:
    return word if is_codeword(code, word) else None


def is_received(code: Coset, word: Sequence[int], erasures: Sequence[int]) -> bool:
    """What `decode` asks for."""
    in_alphabet = len(word) == code.n and all(0 <= x < code.q for x in word)
    return in_alphabet and all_different(erasures) and all(word[i] == 0 for i in erasures)


def is_repair(
    d: int,
    word: Sequence[int],
    erasures: Sequence[int],
    most: int,
    found: Sequence[int],
    listed: list[int],
) -> bool:
    is_near = len(listed) <= most and 2 * len(listed) + len(erasures) < d
    return len(found) == len(word) and listed == errors(word, erasures, found) and is_near


def are_slopes(code: Coset, slopes: Sequence[int]) -> bool:
    return is_codeword(code, slopes) and starts_with(slopes, [0] * (code.n - code.d) + [1])


def has_least_spare(code: Coset, base: int, slopes: Sequence[int], word: Sequence[int]) -> bool:
    """Its spare symbol and checks are in the alphabet, as they are with no lower spare symbol."""
    k = code.n - code.d

    def fits(less: int) -> bool:
        return all((word[i] - less * slopes[i]) % code.prime < base for i in range(k, code.n))

    return fits(0) and not any(fits(less) for less in range(1, word[k] + 1))


def is_spare_word(code: Coset, base: int, slopes: Sequence[int], word: Sequence[int]) -> bool:
    in_alphabet = is_codeword(code, word) and all(x < base for x in word)
    return in_alphabet and has_least_spare(code, base, slopes, word)


def last_digits(value: int, base: int, digits: int) -> int:
    return value % base**digits


def numbers(code: Coset, base: int, digits: int, word: Sequence[int]) -> list[int]:
    """The message, and then the number that each group of digits spells."""
    k = code.n - code.d + 1
    return [*word[:k], *(value_at(word[i : i + digits], base) for i in range(k, len(word), digits))]


def is_spelled_word(code: Coset, base: int, digits: int, word: Sequence[int]) -> bool:
    return all(0 <= x < base for x in word) and is_codeword(code, numbers(code, base, digits, word))


def checks(moduli: Sequence[int], terms: Sequence[int]) -> list[int]:
    """The sum of each digit, and then the xor of what lies above the digits."""
    found = []
    for modulus in moduli:
        found.append(sum(terms) % modulus)
        terms = [term // modulus for term in terms]
    return [*found, reduce(xor, terms, 0)]


def count_errors(moduli: Sequence[int], row: Sequence[int]) -> int:
    def difference(a: int, b: int) -> tuple[int, ...]:
        (*left, top), (*right, other) = checks(moduli, [a]), checks(moduli, [b])
        return *((u - v) % m for u, v, m in zip(left, right, moduli, strict=True)), top ^ other

    return len({difference(a, b) for a, b in permutations(row, 2)})


def distances(moduli: Sequence[int], terms: Sequence[Sequence[int]]) -> set[int]:
    """Between any two different words with equal checks."""
    classes: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
    for word in product(*(range(len(row)) for row in terms)):
        classes.setdefault(tuple(checks(moduli, list(map(getitem, terms, word)))), []).append(word)
    return {sum(map(ne, x, y)) for words in classes.values() for x, y in combinations(words, 2)}


def clocked(taps: Sequence[int], state: int) -> int:
    for tap in taps:
        state = state >> 1 ^ (tap if state & 1 else 0)
    return state


def is_shaped(rows: Sequence[Sequence[int]], like: Sequence[Sequence[int]], end: int) -> bool:
    in_range = all(0 <= entry < end for row in rows for entry in row)
    return in_range and [len(row) for row in rows] == [len(row) for row in like]


def _moved(table, meant, typed, after, phase, s, t):
    moves = zip(after[phase], meant[phase], typed[phase], strict=True)
    return [(following, table[s][a], table[t][b]) for following, a, b in moves]


def successors(table, meant, typed, after, triples):
    size = len(table)
    digits = [(triple // size**2, triple // size % size, triple % size) for triple in triples]
    reached = (each for triple in digits for each in _moved(table, meant, typed, after, *triple))
    return sorted({phase * size**2 + s * size + t for phase, s, t in reached})


def misses(table, labels, start, meant, typed, after, final, moves):
    """Whether some run ends badly. Every run is followed on its own."""
    runs = [(0, 0, start)]
    for _ in range(moves):
        runs = [each for run in runs for each in _moved(table, meant, typed, after, *run)]
        if any(phase in final and labels[s] == labels[t] != 0 for phase, s, t in runs):
            return True
    return False


# Binary codes, for the checker of certificates. A word is the set of the positions of its ones.

Binary = frozenset[int]


def ones(bits: Sequence[int]) -> Binary:
    return frozenset(i for i, bit in enumerate(bits) if bit == 1)


def sparse(matrix: Matrix) -> list[Binary]:
    return [ones(row) for row in matrix]


def cells(rows: Matrix) -> set[tuple[int, int]]:
    return {(j, i) for j, row in enumerate(rows) for i in row}


def span(rows: Iterable[Iterable[int]]) -> set[Binary]:
    found = {Binary()}
    for row in rows:
        found |= {word ^ Binary(row) for word in found}
    return found


def null_space(n: int, rows: Iterable[Iterable[int]]) -> set[Binary]:
    checks = [Binary(row) for row in rows]
    return {w for w in span([i] for i in range(n)) if not any(len(w & c) % 2 for c in checks)}


def least_weight(n: int, rows: Iterable[Iterable[int]], trivial: Iterable[Iterable[int]]) -> float:
    return min(map(len, null_space(n, rows) - span(trivial)), default=inf)


def distance_of_checks(n: int, parity_check: Matrix) -> float:
    return least_weight(n, sparse(parity_check), [])


def distance_of_generator(generator: Matrix) -> float:
    return min((len(word) for word in span(sparse(generator)) if word), default=inf)


def distance_of_css(n: int, hx: Matrix, hz: Matrix) -> float:
    x, z = sparse(hx), sparse(hz)
    return min(least_weight(n, z, x), least_weight(n, x, z))


def fewest_to_mend(rows: Matrix, chosen: Sequence[int], barred: Sequence[int]) -> float:
    """The fewest positions, none of them barred, that make the chosen ones a codeword."""
    n = max([-1, *chosen, *(i for row in rows for i in row)]) + 1
    others = (word - Binary(chosen) for word in null_space(n, rows) if word >= Binary(chosen))
    return min((len(rest) for rest in others if not rest & Binary(barred)), default=inf)


def is_permutation(n: int, image: Sequence[int]) -> bool:
    return sorted(image) == list(range(n))


def moved_span(image: Sequence[int], rows: Matrix) -> set[Binary]:
    return span([image[i] for i in row] for row in rows)


def orbit(position: int, symmetries: Matrix) -> set[int]:
    found = {position}
    while (more := found | {image[i] for image in symmetries for i in found}) != found:
        found = more
    return found


def first_invalid(
    packed: Sequence[int], base: int, moduli: Sequence[int], words: Sequence[Sequence[int]]
) -> int | None:
    """It unpacks the rows, and takes each product on its own."""
    rows = [[column // base**j % base for column in packed] for j in reversed(range(len(moduli)))]
    for index, word in enumerate(words):
        if any(power_sum(row, word, 1) % m for row, m in zip(rows, moduli, strict=True)):
            return index
    return None


def first_by_xor(terms: Sequence[Sequence[int]], words: Sequence[Sequence[int]]) -> int | None:
    """It counts the ones at each bit."""
    for index, word in enumerate(words):
        own = [row[x] for row, x in zip(terms, word, strict=True)]
        if any(sum(term >> bit & 1 for term in own) % 2 for bit in range(max(own).bit_length())):
            return index
    return None


def images(sides: int, maps: Sequence[int]) -> list[int]:
    """Where these symmetries, in turn, take each corner of the polygon."""
    corners = list(range(sides))
    for e in maps:
        corners = [(e + z if e < sides else e - z) % sides for z in corners]
    return corners


def has_roots(over, polynomial: Sequence[int], locators: Sequence[int]) -> bool:
    """With the lowest power first, it vanishes at the inverse of each locator."""
    return not any(
        reduce(lambda value, c: over.add(over.multiply(value, k), c), polynomial) for k in locators
    )


def is_in_code(layout, word: Sequence[int]) -> bool:
    """For the methods of `shortest`, as the manual has them. A check digit's q is a prime, or 6."""
    q, in_alphabet = layout.q, len(word) == layout.n and all(0 <= x < layout.q for x in word)
    if layout.method == "dihedral":
        maps = list(word)
        for end in range(len(maps)):
            maps[:end] = [-x % 3 if x < 3 else 3 + (x + 1) % 3 for x in maps[:end]]
        return in_alphabet and images(3, maps) == [0, 1, 2]
    if layout.method == "weighted":
        return in_alphabet and value_at(word, field(q).primitive) % q == 0
    over, rest, divisor = field(layout.field), list(word), layout.coefficients
    for i in range(len(rest) - len(divisor) + 1):
        for j, term in enumerate([over.multiply(rest[i], c) for c in divisor], i):
            rest[j] = over.subtract(rest[j], term)
    return in_alphabet and not any(rest)
