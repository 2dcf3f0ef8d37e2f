"""From check sums and a claim to the arguments of the checkers.

A checked verdict trusts how the terms are packed and passed on. The taps are only hints.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from math import comb, prod
from operator import xor
from typing import cast

from nlcodes._core.sums import has_distance
from nlcodes._errors import LimitError, Undecided
from nlcodes.verify._budget import Budget
from nlcodes.verify._checking import automata
from nlcodes.verify._checking.calls import CheckerCall, checker_calls, declined, in_time
from nlcodes.verify._engines.automata.automaton import Automaton, unfold
from nlcodes.verify._engines.check_sums import CheckSums
from nlcodes.verify._engines.check_sums.system import System
from nlcodes.verify._typos import Typo

_CHECKER = "the checker of sums"
_SECONDS_A_CALL, _SECONDS_A_DIGIT = 3e-7, 1.3e-7
_SECONDS_A_LOOK, _SECONDS_A_STORE, _BYTES_A_STORE = 6e-8, 2e-7, 120
_CACHED_SUMS, _NEVER = 10**5, 10**30


def moduli_of(system: System) -> list[int]:
    return [check.modulus for check in system.components if not check.xor]


def packed(system: System, values: Iterable[int]) -> int:
    """A value of each check, as digits of one integer. Those by xor stand above the others."""
    digits = sorted(zip(system.components, values, strict=True), key=lambda pair: pair[0].xor)
    return reduce(lambda high, pair: high * pair[0].modulus + pair[1], reversed(digits), 0)


def terms_of(system: System) -> list[list[int]]:
    """For each position and symbol, its term in every check."""
    n, q, checks = system.n, system.q, system.components
    if len(checks) == 1:  # Nothing has to be packed.
        return [[checks[0].term(i, x) for x in range(q)] for i in range(n)]
    return [[packed(system, (c.term(i, x) for c in checks)) for x in range(q)] for i in range(n)]


def running_sums(system: System, b: Sequence[int] | None) -> Automaton:
    """A state is what the checks still lack. For every b, each last state has its own label."""
    checks = system.components

    def step(lacking: tuple[int, ...], i: int, x: int) -> tuple[int, ...]:
        return tuple(
            value ^ check.term(i, x) if check.xor else (value - check.term(i, x)) % check.modulus
            for check, value in zip(checks, lacking, strict=True)
        )

    def label(lacking: tuple[int, ...]) -> bool:
        return cast(bool, packed(system, lacking) + 1) if b is None else not any(lacking)

    try:
        return unfold([range(system.q)] * system.n, tuple(b or [0] * len(checks)), step, label)
    except LimitError:
        raise Undecided("the checks have too many values for an automaton") from None


@checker_calls.register
def _by_sums(
    sums: CheckSums, claim: int | Typo, patience: float, budget: Budget
) -> Iterator[CheckerCall]:
    # Listing the terms may be the dearest part, so first try the least that it could all cost.
    least = sums.setup_seconds
    if isinstance(claim, int) and sums.is_linear:
        least += _SECONDS_A_LOOK * min(_NEVER, comb(sums.n, min(100, (claim - 1) // 2)))
    try:
        _check_room(2 * sums.n, budget)
        if least > patience:
            yield declined(_CHECKER, least)
            return
        system = sums.system()
        _check_room(system.q * sums.n, budget)
    except Undecided as error:
        yield declined(_CHECKER, 0, str(error))
        return
    # The checker of sums judges every b at once. An automaton can judge one.
    is_exact = sums.b is None or sums.is_linear
    if isinstance(claim, int):
        yield _meeting(sums, system, claim, patience, budget)._replace(is_exact=is_exact)
    if not (isinstance(claim, int) and is_exact):
        order = min(_NEVER, prod(check.modulus for check in system.components))
        sizes = [min(order, system.q ** min(i, 100)) for i in range(system.n + 1)]
        seconds = automata.estimate(sizes, system.q, claim)
        seconds += _seconds_a_difference(system) * sum(sizes) * system.q
        yield CheckerCall(
            automata.CHECKER,
            seconds,
            lambda: automata.is_accepted([running_sums(system, sums.b)], claim, seconds, budget),
        )


def _check_room(terms: int, budget: Budget) -> None:
    if _BYTES_A_STORE * terms > budget.memory:
        raise Undecided(f"out of memory: {_CHECKER} would need {terms:,} terms")


def _meeting(
    sums: CheckSums, system: System, distance: int, patience: float, budget: Budget
) -> CheckerCall:
    moduli, is_linear = moduli_of(system), sums.is_linear
    could_shift = (system.shifts or bool(sums.shift_order)) and not moduli
    could_be_even = system.q == 2 and not moduli
    seconds, _ = _cost(system, distance, is_linear, could_shift, could_be_even)
    if seconds > patience:
        return declined(_CHECKER, seconds)
    # No distance depends on the order. With the lowest power first, a CRC's shift has a single tap.
    terms, rank = terms_of(system), {place: i for i, place in enumerate(sums.shift_order)}
    order = sorted(range(system.n), key=rank.__getitem__ if rank else None, reverse=True)
    terms = [terms[i] for i in order]
    shift = _shift_taps(terms) if could_shift else []
    parity = _parity_taps(terms, bool(shift)) if could_be_even else []
    seconds, stored = _cost(system, distance, is_linear, bool(shift), bool(parity))
    seconds += _SECONDS_A_DIGIT * system.n * (system.q * len(shift) + len(parity))
    if _BYTES_A_STORE * stored > budget.memory:
        return declined(_CHECKER, seconds, "out of memory")
    given = system.q, moduli, terms, distance, shift, parity
    return CheckerCall(_CHECKER, seconds, lambda: in_time(seconds, budget, has_distance, *given))


def _cost(
    system: System, distance: int, is_linear: bool, shifts: bool, is_even: bool
) -> tuple[float, int]:
    """The seconds that `has_distance` takes, and the most sums that it keeps at once."""
    n, q, checks = system.n, system.q, system.components
    errors = q - 1 if is_linear else 2 * (q - 1) if all(c.weights for c in checks) else q * (q - 1)
    errors = min(errors, prod(check.modulus for check in checks))
    a_difference = _seconds_a_difference(system)
    a_sum = a_difference if moduli_of(system) else a_difference - _SECONDS_A_CALL
    a_pass = n * (q * (q - 1) * a_difference + 2 * errors * _SECONDS_A_CALL)
    seconds, most = a_pass + n * q * (2 + len(checks)) * _SECONDS_A_CALL, 0
    for weight in range(2, distance, 1 + is_even):
        half = (weight + shifts) // 2
        stored = comb(n - shifts, half - shifts) * errors**half
        looked_up = comb(n, weight - half) * errors ** (weight - half)
        if stored + looked_up > _NEVER:
            return float(_NEVER), _NEVER
        a_look = _SECONDS_A_LOOK if stored < _CACHED_SUMS else _SECONDS_A_STORE
        seconds += stored * (a_sum + _SECONDS_A_STORE) + looked_up * (a_sum + a_look)
        seconds += (weight - 1 - (shifts and half > 1)) * a_pass
        most = max(most, stored)
    return seconds, most


def _seconds_a_difference(system: System) -> float:
    bits = sum(check.modulus.bit_length() for check in system.components)
    digits = len(moduli_of(system))
    return _SECONDS_A_CALL + _SECONDS_A_DIGIT * (digits + (1 + digits) * (bits // 64) / 8)


def _shift_taps(terms: list[list[int]]) -> list[int]:
    """For a polynomial's multiples, a few more positions than there are bits fix the map."""
    bits = max(map(max, terms)).bit_length()
    first = terms[: bits + 2]
    return _taps(
        bits,
        (pair for rows in zip(first[1:], first, strict=False) for pair in zip(*rows, strict=True)),
    )


def _parity_taps(terms: list[list[int]], shifts: bool) -> list[int]:
    bits = max(map(max, terms)).bit_length()
    return _taps(bits, ((a ^ b, 1) for a, b in (terms[: bits + 2] if shifts else terms)))


def _taps(bits: int, pairs: Iterable[tuple[int, int]]) -> list[int]:
    """Taps that take the first of each pair to the second, by elimination. Empty if none do."""
    pivots: dict[int, tuple[int, int]] = {}
    for source, image in pairs:
        while (row := pivots.get(source.bit_length() - 1)) is not None:
            source, image = source ^ row[0], image ^ row[1]
        if source:
            pivots[source.bit_length() - 1] = source, image
        elif image:
            return []
    images: list[int] = []
    for bit in range(bits):
        source, image = pivots.get(bit, (0, 0))
        images.append(reduce(xor, (images[i] for i in range(bit) if source >> i & 1), image))
    if images[1:] == [1 << i for i in range(bits - 1)]:
        return images[:1]
    # Each tap waits above the bits that are still to be read.
    return [image << (bits - 1 - bit) for bit, image in enumerate(images)]
