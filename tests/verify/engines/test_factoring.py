import re
from math import prod

import pytest
from flint import fmpz

from nlcodes._primes import mersenne_factors, prime_factors, rho_factors
from tests.helpers import ROOT


def test_against_trial_division():
    for number in (*range(1, 3000), 3**20, 65537**2, 1009**3 * 1013):
        assert rho_factors(number) == prime_factors(number)


@pytest.mark.slow
def test_every_mersenne_number_in_reach():
    for k in range(1, 129):
        primes, number = mersenne_factors(k), 2**k - 1
        assert all(fmpz(p).is_prime() and number % p == 0 for p in primes)
        assert pow(prod(primes), k, number) == 0


def test_flint_factors_no_integer():
    """Its sieve aborts the process if the temporary folder is read-only."""
    for path in (ROOT / "src").rglob("*.py"):
        assert not re.search(r"fmpz\(.*\)\.factor|factor_smooth", path.read_text("utf-8")), path
