"""Reed–Solomon algebra over a prime field. Polynomials list the highest power first."""

from collections.abc import Sequence
from operator import mul

from nlcodes._core import spec  # noqa: F401  (read by the contracts)
from nlcodes._core.coset import Coset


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


def find_roots(code: Coset, polynomial: Sequence[int]) -> list[int]:
    """The positions at whose locators a monic polynomial vanishes.

    pre: len(polynomial) > 1 and polynomial[0] == 1
    post: sorted(__return__) == [i for i, k in enumerate(code.locators) if not spec.value_at(polynomial, k) % code.prime]
    """  # noqa: E501
    prime, lower = code.prime, polynomial[1:]
    roots: list[int] = []
    # The roots add up to −polynomial[1], so the last one needs no search.
    last, wanted = -polynomial[1], len(lower) - 1
    for i, k in enumerate(code.locators if wanted else ()):
        value = 1
        for coefficient in lower:
            value = value * k + coefficient
        if value % prime == 0:
            roots.append(i)
            last -= k
            if len(roots) == wanted:
                break
    position = code.position_of.get(last % prime)
    if len(roots) == wanted and position is not None and position not in roots:
        roots.append(position)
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
