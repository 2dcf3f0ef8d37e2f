"""The keys of a codec file in format 2. Loading checks again what the distance rests on."""

from collections.abc import Mapping
from functools import lru_cache
from math import gcd

from nlcodes import _arguments as check
from nlcodes._codec.layout import codec_shape
from nlcodes._codec.shortest import bch
from nlcodes._codec.shortest.layouts import DigitLayout, PolynomialLayout, Roots
from nlcodes._errors import InputError, LimitError
from nlcodes._fields import field
from nlcodes._limits import MAX_FIELD
from nlcodes._primes import is_prime_power

_POLYNOMIAL = ["field", "field_polynomial", "coefficients"]
_KEYS = {
    "bch": [*_POLYNOMIAL, "root_field", "root_field_polynomial", "first_root", "root_step"],
    "cyclic": _POLYNOMIAL,
    "weighted": ["fields", "field_polynomials", "multipliers"],
    "dihedral": ["mapping"],
}


def keys(table: Mapping[str, object]) -> list[str]:
    if (method := table.get("method")) is None:
        raise InputError("the key 'method' is missing")
    if not isinstance(method, str) or method not in _KEYS:
        raise InputError(
            f"method must be one of {', '.join(_KEYS)} in format 2, not {check.show(method)}"
        )
    return ["q", "k", "d", "n", "method", *_KEYS[method]]


def values(own: PolynomialLayout | DigitLayout) -> dict[str, object]:
    """The layout's keys and values, in the file's order."""
    found: list[object] = [own.q, own.k, own.d, own.n, own.method]
    if isinstance(own, PolynomialLayout):
        found += [own.field, field(own.field).polynomial, list(own.coefficients)]
        if roots := own.roots:
            found += [roots.field, field(roots.field).polynomial, roots.first, roots.step]
    elif own.method == "weighted":
        fields = [field(radix) for radix in own.radices]
        found += [[f.q for f in fields], [f.polynomial for f in fields]]
        found.append([f.primitive for f in fields])
    else:
        found.append("verhoeff" if own.q == 10 else "negate-or-step")
    return dict(zip(keys({"method": own.method}), found, strict=True))


def layout(table: Mapping[str, object]) -> PolynomialLayout | DigitLayout:
    q, k, d = codec_shape(table["q"], table["k"], table["d"])
    check.integer("q", q, 2, limit=MAX_FIELD)
    own: PolynomialLayout | DigitLayout
    if table["method"] in ("bch", "cyclic"):
        own = _polynomial(table, q, k, d)
    else:
        own = DigitLayout(check.integer("q", q, 3), k)
    for key, value in values(own).items():
        # By repr, so that 4.0 and true do not pass for integers.
        if repr(table[key]) != repr(value):
            raise InputError(
                f"{key} must be {check.show(value)} to agree with the other values, "
                f"not {check.show(table[key])}"
            )
    return own


@lru_cache(maxsize=64)
def require_distance(own: PolynomialLayout) -> None:
    """Raises `InputError` unless a file with these values would load."""
    table: dict[str, object] = {"method": own.method, "field": own.field}
    table["coefficients"] = own.coefficients
    if roots := own.roots:
        table |= {"root_field": roots.field, "first_root": roots.first, "root_step": roots.step}
    _polynomial(table, *codec_shape(own.q, own.k, own.d))


def _polynomial(table: Mapping[str, object], q: int, k: int, d: int) -> PolynomialLayout:
    size = check.integer("field", table["field"], q, limit=MAX_FIELD)
    if not is_prime_power(size):
        raise InputError(f"field must be a prime or a power of one, not {size}")
    coefficients = check.integers("coefficients", table["coefficients"], None)
    check.residues("coefficients", coefficients, [size] * len(coefficients))
    degree = len(coefficients) - 1
    if degree < d - 1 or coefficients[0] != 1 or coefficients[-1] == 0:
        raise InputError(f"coefficients must be at least d = {d}, start with 1 and not end with 0")
    if size > q and (degree * (size - q) >= q or not all(coefficients)):
        raise InputError("no spare symbol is sure to keep these check symbols in the alphabet")
    roots = _roots(table, size) if table["method"] == "bch" else None
    own = PolynomialLayout(q, k, d, size, coefficients, roots)
    check.integer("n times the degree", own.n * degree, 0, limit=bch.MOST_CELLS)
    if roots is None:
        _judge(own)
    elif (order := (roots.field - 1) // gcd(roots.field - 1, roots.step)) < own.n:
        raise InputError(f"these roots tell only {order:,} positions apart, and n is {own.n:,}")
    elif len(bch.exponents(size, roots, d)) != degree or (
        bch.generator(size, roots, d) != coefficients
    ):
        raise InputError("coefficients are not those of the least polynomial with these roots")
    return own


def _roots(table: Mapping[str, object], size: int) -> Roots:
    large = check.integer("root_field", table["root_field"], size, limit=MAX_FIELD)
    if large not in (size**m for m in range(1, large.bit_length())):
        raise InputError(f"root_field must be a power of field = {size}, not {large}")
    first = check.integer("first_root", table["first_root"], 0, large - 2)
    return Roots(large, first, check.integer("root_step", table["root_step"], 1, large - 1))


def _judge(own: PolynomialLayout) -> None:
    from nlcodes._codec.shortest import cyclic, polynomial, syndrome_table

    over, degree = field(own.field), len(own.coefficients) - 1
    check.integer("field", own.field, 2, limit=cyclic.LARGEST_FIELD)
    check.integer("n", own.n, 2, limit=cyclic.LONGEST)
    if not syndrome_table.fits(own.field, own.n, degree, own.d):
        raise LimitError("the table of error patterns is past its limit")
    rows = polynomial.remainders(over, own.coefficients, own.n)
    found = syndrome_table.distance(syndrome_table.Syndromes(over, degree), rows, own.d)
    if found < own.d:
        raise InputError(f"these coefficients give distance {found}, not d = {own.d}")
