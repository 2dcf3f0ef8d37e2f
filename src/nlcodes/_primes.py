"""Primes: by trial division, which is instant below the limit of 2³¹, and beyond by Pollard's rho.

Rho only suggests primes, which each certificate's checker tests.
FLINT's own factoring is not used: it aborts the process if its temporary folder is read-only.
"""

from itertools import count
from math import gcd, isqrt


def smallest_factor(number: int) -> int:
    """The smallest prime that divides `number` (at least 2)."""
    if number % 2 == 0:
        return 2
    return next((f for f in range(3, isqrt(number) + 1, 2) if number % f == 0), number)


def is_prime(number: int) -> bool:
    return number >= 2 and smallest_factor(number) == number


def next_prime(number: int) -> int:
    """The smallest prime that is at least `number`."""
    while not is_prime(number):
        number += 1
    return number


def prime_factors(number: int) -> set[int]:
    factors = set()
    while number > 1:
        factor = smallest_factor(number)
        factors.add(factor)
        number //= factor
    return factors


def is_prime_power(number: int) -> bool:
    return len(prime_factors(number)) == 1


def rho_factors(number: int, exponent: int = 2) -> set[int]:
    """The primes that divide `number`. It is faster if each is 1 modulo the even `exponent`."""
    from flint import fmpz

    if number == 1:
        return set()
    if fmpz(number).is_prime():
        return {number}
    divisor = _rho(number, exponent) if number % 2 else 2
    return rho_factors(divisor, exponent) | rho_factors(number // divisor, exponent)


def mersenne_factors(k: int) -> set[int]:
    """The primes that divide 2^k − 1. For k up to 128, this takes under a second."""
    primes = set[int]()
    for order in (d for d in range(2, k + 1) if k % d == 0):
        # What is left has only primes modulo which 2 has this order, so each is 1 modulo it.
        rest = 2**order - 1
        for p in primes:
            while rest % p == 0:
                rest //= p
        primes |= rho_factors(rest, 2 * order)
    return primes


def _rho(composite: int, exponent: int) -> int:
    """A proper divisor, from a cycle of y ↦ y^exponent + c. Brent's method finds the cycle."""
    for c in count(1):
        held = y = 3
        for step in count(1):
            y = (pow(y, exponent, composite) + c) % composite
            if (divisor := gcd(y - held, composite)) > 1:
                break
            if step.bit_count() == 1:
                held = y
        if divisor < composite:
            break
    return divisor
