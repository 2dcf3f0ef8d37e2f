"""Reed–Solomon algebra over a prime field. Polynomials list the highest power first."""

from collections.abc import Sequence
from operator import mul

from nlcodes._core import spec  # noqa: F401  (read by the contracts)


def eliminate(syndrome: Sequence[int], locator: int, prime: int) -> list[int]:
    """One step of row elimination: the syndromes that remain once this locator is cancelled.

    post: __return__ == spec.residuals([1, -locator], syndrome, prime)
    """
    return [(syndrome[j + 1] - locator * syndrome[j]) % prime for j in range(len(syndrome) - 1)]


def berlekamp_massey(sequence: Sequence[int], prime: int) -> list[int]:
    """The characteristic polynomial of the shortest recurrence that generates the sequence.

    Its degree is the register length, so trailing zeros stay: one stands for the locator 0,
    which the textbook form loses.

    post: __return__[0] == 1 and not any(spec.residuals(__return__, sequence, prime))
    """
    current, previous = [1], [1]
    scale, gap = 1, 0
    for step in range(len(sequence)):
        gap += 1
        discrepancy = sum(map(mul, current, sequence[step::-1])) % prime
        if discrepancy == 0:
            continue
        factor = discrepancy * scale
        updated = current + [0] * (gap + len(previous) - len(current))
        for i, coefficient in enumerate(previous, gap):
            updated[i] = (updated[i] - factor * coefficient) % prime
        if len(updated) > len(current):
            previous, scale, gap = current, pow(discrepancy, -1, prime), 0
        current = updated
    return current


def find_roots(polynomial: Sequence[int], points: Sequence[int], prime: int) -> list[int]:
    """The indices of the points at which the polynomial vanishes.

    post: __return__ == [i for i, x in enumerate(points) if not spec.value_at(polynomial, x) % prime]
    """  # noqa: E501
    roots = []
    for i, x in enumerate(points):
        value = 0
        for coefficient in polynomial:
            value = value * x + coefficient
        if value % prime == 0:
            roots.append(i)
    return roots


def solve_vandermonde(locators: Sequence[int], syndrome: Sequence[int], prime: int) -> list[int]:
    """The values e with Σ e_i·k_i^j ≡ syndrome[j] for j < len(locators). A locator may be 0.

    This is Björck and Pereyra's elimination, in quadratic time.

    pre: len({k % prime for k in locators}) == len(locators) <= len(syndrome)
    post: spec.solves(locators, __return__, syndrome, prime)
    """
    size = len(locators)
    values = list(syndrome[:size])
    for r in range(size - 1):
        for i in range(size - 1, r, -1):
            values[i] = (values[i] - locators[r] * values[i - 1]) % prime
    for r in range(size - 1, 0, -1):
        for i in range(r, size):
            values[i] = values[i] * pow(locators[i] - locators[i - r], -1, prime) % prime
            values[i - 1] = (values[i - 1] - values[i]) % prime
    return values
