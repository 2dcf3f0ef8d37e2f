"""Small calls of the checkers for automata and sums, each with the answer of brute force."""

import random
from functools import cache

from proofs import spec


def automaton_call(chance):
    size, q, phases = chance.randint(1, 4), chance.randint(1, 3), chance.randint(1, 3)
    table = [chance.choices(range(size), k=q) for _ in range(size)]
    counts = chance.choices(range(4), k=phases)
    meant, typed, after = (
        [chance.choices(range(end), k=count) for count in counts] for end in (q, q, phases)
    )
    labels, final = chance.choices(range(-1, 3), k=size), chance.sample(range(phases), 1)
    return table, labels, chance.randrange(size), meant, typed, after, final, chance.randint(0, 4)


def spoiled(call, chance):
    """With one entry out of range, or one row too short."""
    place = chance.choice([0, 3, 4, 5])
    rows = [list(row) for row in call[place]]
    if row := chance.choice(rows):
        row[-1:] = chance.choice([[-1], [4], [] if len(rows) > 1 else [4]])
        yield *call[:place], rows, *call[place + 1 :]


def sums_call(chance):
    q = chance.randint(2, 3)
    moduli = chance.choices(range(1, 7), k=chance.randint(0, 3))
    most = chance.choice([8, 64, 512])
    terms = [chance.choices(range(-2, most), k=q) for _ in range(chance.randint(0, 8 - q))]
    return q, moduli, terms, [], []


def crc_call(chance):
    """With the taps that are right for it, or sometimes with others."""
    width = chance.randint(1, 6)
    generator, terms, power = chance.randrange(1 << width, 2 << width) | 1, [], 1
    for _ in range(chance.randint(1, 8)):
        terms.append([0, power])
        power = min(power << 1, power << 1 ^ generator)
    parity = [1] * max(1, width - 1) if generator.bit_count() % 2 == 0 and width > 1 else []
    return 2, [], terms, [generator >> 1], parity


@cache
def trials(module):
    """Calls that must be accepted, and calls that must not be."""
    chance, true, false = random.Random(0), [], []
    for turn in range(300):
        if module == "automata":
            call = automaton_call(chance)
            (false if spec.misses(*call) else true).append(call)
            false += spoiled(call, chance)
            continue
        q, moduli, terms, shift, parity = (crc_call if turn % 2 else sums_call)(chance)
        least = min(spec.distances(moduli, terms), default=None)
        true.append((q, moduli, terms, least or len(terms) + 1, shift, parity))
        if least:
            for taps in ((shift, parity), ([chance.randrange(8)], []), ([], [1, 1, 1])):
                false.append((q, moduli, terms, least + 1, *taps))
            # The taps are those of another code: this one has its first position elsewhere.
            false.append((q, moduli, [[0, 1 << 9, 1 << 10][:q], *terms], least + 1, shift, parity))
    return true, false


def verdict(module, text):
    """On a checker that the proof has accepted."""
    exec(text, names := {})
    accepts = names[{"automata": "detects", "sums": "has_distance"}[module]]
    true, false = trials(module)
    if any(accepts(*call) and is_false(module, call) for call in false):
        return "SURVIVED: ACCEPTS A FALSE CLAIM"
    if all(accepts(*call) for call in true):
        return "survived: judges alike"
    return "survived: is stricter"


def is_false(module, call):
    """A spoiled table states no claim, so the theorem does not forbid accepting it."""
    try:
        return module == "sums" or spec.misses(*call)
    except (IndexError, ValueError):
        return False
