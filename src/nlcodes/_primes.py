"""Primes by trial division: exact, and instant below the limit of 2³¹."""

from math import isqrt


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
