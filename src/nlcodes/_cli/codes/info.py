"""`nlcodes info`."""

import sys
from typing import Annotated

from typer import Option

from nlcodes._arguments import counted
from nlcodes._cli import options
from nlcodes._cli.codes.band import Band
from nlcodes._cli.console import Status, say, say_json
from nlcodes._code import Code
from nlcodes._limits import MAX_BOUND_DISTANCE
from nlcodes.bounds import hamming_redundancy


def info(
    q: Annotated[int, options.Q_OPTION],
    n: Annotated[int, options.N_OPTION],
    d: Annotated[int, options.D_OPTION],
    b: Annotated[
        str | None, Option("--b", metavar="B0,B1,...", help="The d-1 check sums. Default: zeros.")
    ] = None,
    count: Annotated[
        bool, Option("--count", help="Count the words even if that takes some seconds.")
    ] = False,
    as_json: options.Json = False,
    sum_modulus: options.SumModulus = None,
) -> Status:
    """Show a code's moduli, redundancy, size and what it corrects, beside the best possible."""
    code = Code(q, n, d, b=options.parse_b(b), sum_modulus=sum_modulus)
    least = hamming_redundancy(q, n, d)
    is_counted = count or _is_quick_to_count(code)
    best = Code.largest(q, n, d, sum_modulus=sum_modulus) if is_counted else None
    band = Band.at(q, n, d) if d <= MAX_BOUND_DISTANCE else None
    sys.set_int_max_str_digits(0)  # A size can have more digits than Python prints by default.
    if as_json:
        facts = {
            **{key: getattr(code, key) for key in ("q", "n", "d", "b", "prime", "sum_modulus")},
            "redundancy": code.redundancy,
            "hamming_redundancy": least,
            "corrects_errors": (d - 1) // 2,
            "corrects_erasures": d - 1,
            "detects_errors": d - 1,
            "size": None if best is None else code.size(),
            "largest_b": None if best is None else best.b,
            "largest_size": None if best is None else best.size(),
            **(band.json() if band else dict.fromkeys(Band._fields)),
        }
        say_json(facts)
        return Status.OK
    rows = {
        "code": repr(code),
        "prime": str(code.prime),
        "sum modulus": str(code.sum_modulus),
        "redundancy": f"{code.redundancy:.4f} symbols (the Hamming bound is {least:.4f})",
        "corrects": f"{counted((d - 1) // 2, 'error')}, or {counted(d - 1, 'erasure')}, "
        f"or any mix with 2*errors + erasures < {d}",
        "detects": f"{counted(d - 1, 'error')}, if it corrects none",
        "size": "not counted (try --count)" if best is None else _size(code),
    }
    if best is not None:
        rows["largest"] = f"{_size(best)}, at b = {','.join(map(str, best.b))}"
    if band is None:
        rows["bounds"] = f"not worked out past d = {MAX_BOUND_DISTANCE:,}"
    say(*(f"{name:<13}{value}" for name, value in rows.items()), *(band.lines() if band else ()))
    return Status.OK


def _is_quick_to_count(code: Code) -> bool:
    short = code.n * code.q.bit_length() <= 2048
    return short and code.n * code.sum_modulus * code.prime ** (code.d - 2) <= 10**6


def _size(code: Code) -> str:
    return counted(code.size(), "word") if code.size() else "this b has no words"
