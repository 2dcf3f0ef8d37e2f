"""Bounded harnesses for CrossHair. Each calls the decoder that ships, with its contracts enforced.

The codeword is symbolic, and so is b: each harness covers every coset of its (q, n, d).
"""

from copy import copy
from dataclasses import replace
from functools import cache
from itertools import combinations

from crosshair.enforce import PostconditionFailed, PreconditionFailed
from crosshair.tracers import NoTracing

from nlcodes import Codec
from nlcodes._codec.shortest.layouts import PolynomialLayout
from nlcodes._core import automata, decoder, direct, membership, spare, spelled, sums, words
from nlcodes._core.coset import Coset, least_sum_modulus
from proofs.spec import defined_checksums, power_sum

Seven = tuple[int, int, int, int, int, int, int]  # A shorter word uses the first n.

# The damage patterns that some path has followed to its end. The runner counts them, because
# CrossHair also says "Confirmed" of a harness whose every path leaves early.
reached = set()


def coset(q, n, d, prime, sum_modulus=None):
    modulus = sum_modulus or least_sum_modulus(q, d)
    return Coset(q, n, d, prime, modulus, tuple(range(1, n + 1)), ())


def patterns(n, errors, erasures):
    """Every (places that may be wrong, places erased). A symbol that may be wrong may be right."""
    return [
        (wrong, erased)
        for erased in combinations(range(n), erasures)
        for wrong in combinations([i for i in range(n) if i not in erased], errors)
    ]


def in_range(values, end):
    # `&` builds one formula, where `and` would fork a path at each step.
    holds = True
    for value in values:
        holds &= (value >= 0) & (value < end)
    return holds


def pin(value, end):
    """The same number, made concrete by plain branching. No path is lost."""
    return next(candidate for candidate in range(end) if value == candidate)


def pinned_locate(code, syndrome, erasures, radius):
    """The real `locate`. Field arithmetic on symbolic syndromes is what Z3 cannot finish."""
    return decoder.locate(code, [pin(s, code.prime) for s in syndrome], erasures, radius)


def enforced(function, *arguments, **options):
    try:
        return function(*arguments, **options)
    except (PreconditionFailed, PostconditionFailed) as failure:
        # CrossHair drops a path on which a callee breaks its contract, and then says "Confirmed".
        raise AssertionError(f"broken contract: {failure}") from None


def decode(code, word, erased, locate=pinned_locate):
    return enforced(decoder.decode, code, word, erased, code.n, locate=locate)


def complete(code, damage, choice, sent, noise):
    sent, noise = list(sent[: code.n]), list(noise[: code.n])
    if not in_range(sent + noise, code.q) & in_range([choice], len(damage)):
        return True
    wrong, erased = damage[pin(choice, len(damage))]
    word = list(sent)
    for i in wrong:
        word[i] += pin(noise[i] - sent[i] + code.q - 1, 2 * code.q - 1) - (code.q - 1)
    for i in erased:
        sent[i], word[i] = pin(sent[i], code.q), 0
    found = decode(replace(code, b=defined_checksums(code, sent)), word, erased)
    assert found is not None, "a word in the radius was not decoded"
    assert found[0] == sent, "the wrong word was returned"
    reached.add((wrong, erased))
    return True


def sound(code, damage, choice, received, b, locate=pinned_locate):
    received, b = list(received[: code.n]), tuple(b[: code.d - 1])
    valid = in_range(b[:1], code.sum_modulus) & in_range(b[1:], code.prime)
    if not valid & in_range(received, code.q) & in_range([choice], len(damage)):
        return True
    _, erased = damage[pin(choice, len(damage))]
    word = [0 if i in erased else received[i] for i in range(code.n)]
    # `decode`'s own postconditions say: a codeword, in the radius, with these errors.
    if decode(replace(code, b=b), word, erased, locate) is not None:
        reached.add(erased)
    return True


DAMAGE = {
    "one_error": patterns(7, 1, 0),
    "error_and_erasure": patterns(4, 1, 1),
    "two_errors": patterns(5, 2, 0),
    "all_erasures": patterns(5, 0, 3),
    "prime_sum_modulus": patterns(4, 1, 0) + patterns(4, 0, 1) + patterns(4, 0, 2),
    "three_errors_located": patterns(7, 3, 0),
    "sound_one_error": patterns(7, 0, 0),
    "sound_with_erasures": patterns(3, 0, 0) + patterns(3, 0, 1) + patterns(3, 0, 2),
    "sound_whatever_is_located": patterns(3, 0, 0) + patterns(3, 0, 1),
    "direct_round_trip": patterns(3, 1, 0),
    "spare_round_trip": patterns(4, 1, 0),
    "spelled_round_trip": [*patterns(5, 1, 0), ((), (0, 4)), ((), (1, 2))],
    "table_check": patterns(3, 0, 0),
    "slopes_check": [()],
    "membership_check": [()],
    "xor_check": [()],
    "symmetries_composed": [()],
    "bch_round_trip": patterns(3, 1, 0) + patterns(3, 0, 2),
    "cyclic_round_trip": patterns(3, 1, 0) + patterns(3, 0, 2),
    "weighted_round_trip": patterns(2, 0, 1),
    "dihedral_round_trip": patterns(2, 0, 1),
    "sound_whatever_is_guessed": [()],
    "sums_checker": [()],
    "automata_checker": [()],
}


def one_error(choice: int, sent: Seven, noise: Seven) -> bool:
    """post: __return__"""
    return complete(coset(4, 7, 3, 7), DAMAGE["one_error"], choice, sent, noise)


def error_and_erasure(choice: int, sent: Seven, noise: Seven) -> bool:
    """post: __return__"""
    return complete(coset(3, 4, 4, 5), DAMAGE["error_and_erasure"], choice, sent, noise)


def two_errors(choice: int, sent: Seven, noise: Seven) -> bool:
    """post: __return__"""
    return complete(coset(3, 5, 5, 5), DAMAGE["two_errors"], choice, sent, noise)


def all_erasures(choice: int, sent: Seven, noise: Seven) -> bool:
    """post: __return__"""
    return complete(coset(2, 5, 4, 5), DAMAGE["all_erasures"], choice, sent, noise)


def prime_sum_modulus(choice: int, sent: Seven, noise: Seven) -> bool:
    """post: __return__"""
    return complete(coset(4, 4, 3, 5, 5), DAMAGE["prime_sum_modulus"], choice, sent, noise)


def three_errors_located(choice: int, signs: tuple[bool, bool, bool]) -> bool:
    """Berlekamp–Massey at full length. `locate` never sees the word, so there is none here.

    post: __return__
    """
    code, damage = coset(2, 7, 7, 7), DAMAGE["three_errors_located"]
    if not in_range([choice], len(damage)):
        return True
    wrong, _ = damage[pin(choice, len(damage))]
    values = [1 if sign else code.prime - 1 for sign in signs]
    locators = [code.locators[i] for i in wrong]
    syndrome = [power_sum(locators, values, j) % code.prime for j in range(code.d - 1)]
    found = enforced(decoder.locate, code, syndrome, (), 3)
    assert sorted(found) == list(zip(wrong, values, strict=True)), "the errors were not located"
    reached.add(wrong)
    return True


def sound_one_error(choice: int, received: Seven, b: Seven) -> bool:
    """post: __return__"""
    return sound(coset(4, 7, 3, 7), DAMAGE["sound_one_error"], choice, received, b)


def sound_with_erasures(choice: int, received: Seven, b: Seven) -> bool:
    """post: __return__"""
    return sound(coset(3, 3, 3, 3), DAMAGE["sound_with_erasures"], choice, received, b)


def sound_whatever_is_located(choice: int, received: Seven, b: Seven, guess: Seven) -> bool:
    """The fast paths rest on this: `locate` may change any symbols by any amounts.

    post: __return__
    """
    damage, corrections = DAMAGE["sound_whatever_is_located"], list(enumerate(guess[:3]))
    return sound(coset(3, 3, 3, 5), damage, choice, received, b, lambda *_: corrections)


def field_code(prime, n, d):
    return replace(coset(prime, n, d, prime, prime), b=(0,) * (d - 1))


def round_trip(name, q, encode, decode, choice, symbol):
    """A message of one symbol. Every value is pinned, so each path is one plain run."""
    damage = DAMAGE[name]
    if not in_range([symbol], q) & in_range([choice], len(damage)):
        return True
    wrong, erased = damage[pin(choice, len(damage))]
    sent = enforced(encode, [pin(symbol, q)])
    typed = [None if i in erased else (x + 1) % q if i in wrong else x for i, x in enumerate(sent)]
    found = enforced(decode, *enforced(words.list_erasures, typed), 1)
    assert found is not None, "a word in the radius was not decoded"
    assert found[0] == sent, "the wrong word was returned"
    reached.add((wrong, erased))
    return True


def direct_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    code = field_code(3, 3, 3)

    def encode(message):
        return direct.encode_direct(code, message)

    def decode(*received):
        return decoder.decode(code, *received)

    return round_trip("direct_round_trip", 3, encode, decode, choice, symbol)


def spare_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    codec = field_code(5, 4, 3), 4, [0, 1, 3, 1]

    def encode(message):
        return spare.encode_spare(*codec, message)

    def decode(*received):
        return spare.decode_spare(*codec, *received)

    return round_trip("spare_round_trip", 4, encode, decode, choice, symbol)


def spelled_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    codec = field_code(3, 3, 3), 2, 2

    def encode(message):
        return spelled.encode_spelled(*codec, message)

    def decode(*received):
        return spelled.decode_spelled(*codec, *received)

    return round_trip("spelled_round_trip", 2, encode, decode, choice, symbol)


def table_check(symbol: int, checks: tuple[int, int]) -> bool:
    """Any integers at all may be proposed as the checks.

    post: __return__
    """
    if in_range([symbol], 3) and enforced(
        direct.append_checks, field_code(3, 3, 3), [symbol], checks
    ):
        reached.add(())
    return True


def slopes_check(slopes: tuple[int, int, int]) -> bool:
    """post: __return__"""
    if enforced(spare.are_slopes, field_code(3, 3, 2), slopes):
        reached.add(())
    return True


def membership_check(word: tuple[int, int, int]) -> bool:
    """post: __return__"""
    if in_range(word, 3):
        packed = enforced(membership.pack, [[1, 1, 1], [1, 2, 0]], 3, 28)
        if enforced(membership.first_invalid, packed, 28, [2, 3], [[0, 0, 0], word]) is None:
            reached.add(())
    return True


def xor_check(word: tuple[int, int]) -> bool:
    """post: __return__"""
    terms = [[0, 1, 2], [0, 3, 1]]
    if in_range(word, 3) and enforced(membership.first_by_xor, terms, [[0, 0], word]) is None:
        reached.add(())
    return True


def symmetries_composed(maps: tuple[int, int]) -> bool:
    """post: __return__"""
    if in_range(maps, 6) and enforced(membership.compose, 3, maps) == 0:
        reached.add(())
    return True


@cache
def coders():
    """Each method of `shortest`, on one message symbol. Their tables are made before tracing."""
    with NoTracing():
        codecs = [Codec.shortest(*shape) for shape in [(4, 1, 3), (3, 1, 2), (6, 1, 2)]]
        codecs.append(Codec(PolynomialLayout(2, 1, 3, 2, (1, 1, 1), None)))
        for codec in codecs:
            codec.decode([None, *codec.encode([1])[1:]])
        return {codec.method: codec._encoder for codec in codecs}


def shortest_round_trip(method, choice, symbol):
    own = coders()[method]
    return round_trip(f"{method}_round_trip", own.q, own.encode, own.decode, choice, symbol)


def bch_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    return shortest_round_trip("bch", choice, symbol)


def cyclic_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    return shortest_round_trip("cyclic", choice, symbol)


def weighted_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    return shortest_round_trip("weighted", choice, symbol)


def dihedral_round_trip(choice: int, symbol: int) -> bool:
    """post: __return__"""
    return shortest_round_trip("dihedral", choice, symbol)


def sound_whatever_is_guessed(received: tuple[int, int, int], guess: int) -> bool:
    """The methods of `shortest` rest on this: their decoders may guess any message at all.

    post: __return__
    """
    if in_range(received, 2):
        own = copy(coders()["cyclic"])
        own.guess_one = lambda *_: [pin(guess, 2) if in_range([guess], 2) else guess]
        if enforced(own.decode, [pin(x, 2) for x in received], [], 3) is not None:
            reached.add(())
    return True


def sums_checker(terms: tuple[int, int, int]) -> bool:
    """A check mod 2 beside one by xor; and a CRC's taps, on terms that may not be that CRC's.

    post: __return__
    """
    if in_range(terms, 3):
        rows = [[0, 1 + pin(term, 3)] for term in terms]
        enforced(sums.has_distance, 2, [2], rows, 3, [], [])
        if enforced(sums.has_distance, 2, [], rows, 3, [3], []):
            reached.add(())
    return True


def automata_checker(entries: tuple[int, int, int, int]) -> bool:
    """One wrong symbol in two, for every automaton with two states and two symbols.

    post: __return__
    """
    if in_range(entries, 2):
        a, b, c, d = (pin(entry, 2) for entry in entries)
        error = [[0, 1, 0, 1], [0, 1]], [[0, 1, 1, 0], [0, 1]], [[0, 0, 1, 1], [1, 1]]
        if enforced(automata.detects, [[a, b], [c, d]], [1, 0], 0, *error, [1], 2):
            reached.add(())
    return True
