"""CRCs: notations, names, and each method on its own."""

import dataclasses
import pickle
import random
import tracemalloc
from itertools import product

import numpy as np
import pytest
from crccheck.crc import ALLCRCCLASSES

from nlcodes import InputError, LimitError
from nlcodes.verify import Crc, load_claims, minimum_distance, verify_distance
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.cyclic import low_weight_multiples, order_and_parity
from nlcodes.verify._engines.cyclic.low_weight_multiples import LowWeightMultiples
from nlcodes.verify._properties.distance import bounds
from tests.helpers import claims_file, python, subject

CRC_32 = {"normal": 0x04C11DB7, "reflected": 0xEDB88320, "koopman": 0x82608EDB, "full": 0x104C11DB7}


def times(a, b):
    total = 0
    for i in range(b.bit_length()):
        total ^= a << i if b >> i & 1 else 0
    return total


def crc_of(generator, data_bits):
    return Crc(generator.bit_length() - 1, generator, data_bits, notation="full")


def true_distance(generator, data_bits):
    multiples = [0]
    for shift in range(data_bits):
        multiples += [m ^ generator << shift for m in multiples]
    return min(m.bit_count() for m in multiples[1:])


def notes(crc):
    return "\n".join(verify_distance(crc, 1).notes)


@pytest.mark.parametrize(("notation", "constant"), [*CRC_32.items(), ("Koopman", 0x82608EDB)])
def test_each_notation(notation, constant):
    crc = Crc(32, constant, 8, notation=notation)
    assert {crc} == {Crc(32, 0x04C11DB7, 8)}
    assert dataclasses.astuple(crc) == (32, 0x04C11DB7, 8)
    assert dataclasses.replace(crc, data_bits=9) == Crc(32, 0x04C11DB7, 9)
    assert notes(crc) == (
        "the polynomial is 0x104c11db7 in full, as in CRC-32/ISO-HDLC and others: "
        "x^32 + x^26 + x^23 + x^22 + "
        "x^16 + x^12 + x^11 + x^10 + x^8 + x^7 + x^5 + x^4 + x^2 + x + 1"
    )


def test_the_notation_decides_the_verdict():
    assert verify_distance(Crc(16, 0xEDD1, 64), 5)
    assert minimum_distance(Crc(16, 0xEDD1, 64, notation="reflected")).distance == 4
    assert verify_distance(Crc(11, 0x5D7, 26, notation="koopman"), 5)
    unlabelled = verify_distance(Crc(11, 0x5D7, 26), 5)
    assert unlabelled.verdict == "refuted"
    assert "if it is in reflected or Koopman notation" in unlabelled.notes[-1]


def test_every_catalogued_constant_in_another_notation_is_named():
    generators = {(1 << model.width()) + model.poly() for model in ALLCRCCLASSES}
    for generator in generators:
        width, bits = generator.bit_length() - 1, f"{generator:b}"
        for notation, constant in (("reflected", bits[:0:-1]), ("koopman", bits[:-1])):
            said = notes(Crc(width, int(constant, 2), 1))
            if constant != bits[1:]:
                name = said.split(f" in {notation} notation: for that, give --notation ")[0]
                assert Crc.named(name.split()[-1], 1) == crc_of(generator, 1)
                assert ("WARNING" in said) == (int(f"1{constant}", 2) not in generators)


def test_a_stated_notation_settles_the_doubt_for_good():
    doubtful, stated = Crc(16, 0xEDD1, 64), Crc(16, 0xEDD1, 64, notation="normal")
    assert doubtful == stated
    for copy in (
        lambda c: dataclasses.replace(c, data_bits=9),
        lambda c: pickle.loads(pickle.dumps(c)),
    ):
        assert "CRC-16/T10-DIF in reflected notation" in notes(copy(doubtful))
        assert "notation" not in notes(copy(stated))


@pytest.mark.parametrize(
    ("width", "constant", "notation", "message"),
    [
        (32, 0x104C11DB7, None, "is CRC-32/ISO-HDLC in full notation.*--notation full"),
        (8, 0x1FF, "reflected", "must fit in width = 8 bits.*--notation full"),
        (32, 0x04C11DB7, "koopman", "has 27; .* in normal notation"),
        (32, 0x82608EDB, "full", "33 bits.*has 32; .* in koopman notation"),
        (3, 3, "reversed", "one of normal, reflected, koopman, full, not 'reversed'"),
    ],
)
def test_a_constant_that_cannot_be_in_its_notation(width, constant, notation, message):
    with pytest.raises(InputError, match=message):
        Crc(width, constant, 1, notation=notation)


def test_every_name_and_alias_in_any_case():
    for model in ALLCRCCLASSES:
        for name in (*model._names, model._names[-1].lower(), model.__name__):
            assert Crc.named(name, 8) == Crc(model.width(), model.poly(), 8), name


@pytest.mark.parametrize("name", ["CRC-32/BZIP2", "CRC-16/XMODEM", "CRC-64/WE"])
def test_a_witness_fools_the_real_crc(name):
    (model,) = (model for model in ALLCRCCLASSES if name in model._names)
    _, error = verify_distance(Crc.named(name, 1000), 40).witness
    frame = b"x" * 125 + model.calcbytes(b"x" * 125)
    damaged = (np.frombuffer(frame, np.uint8) ^ np.packbits(error)).tobytes()
    assert damaged != frame
    assert model.calcbytes(damaged[:125]) == damaged[125:]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("CRC-16", "could mean any of 12 polynomials.*CRC-16/ARC"),
        ("crc12", "could mean any of 3 polynomials"),
        ("CRC-32/ISCI", "did you mean CRC-32/ISCSI"),
        ("castagnoli", "did you mean CRC-32/CASTAGNOLI"),
        ("CRC-82", "did you mean CRC-82/DARC"),
        ("sha256", "give its width and polynomial"),
        ("", "give its width and polynomial"),
        (32, "model must be the name of a CRC"),
    ],
)
def test_a_name_that_is_not_one_crc(name, message):
    with pytest.raises(InputError, match=message):
        Crc.named(name, 8)


def test_claims(tmp_path):
    def code(keys):
        claim = f'name = "x"; kind = "crc"; data_bits = 8; distance = 3; {keys}'
        (tmp_path / "a.toml").write_text(claims_file(claim))
        return load_claims(tmp_path / "a.toml")[0].code

    assert code('model = "pkzip"') == Crc(32, 0x04C11DB7, 8)
    assert code('width = 32; polynomial = 0xEDB88320; notation = "reflected"') == code(
        'model = "pkzip"'
    )
    for keys, message in [
        ('model = "pkzip"; polynomial = 7', "model and polynomial do not go together"),
        ('model = "pkzip"; notation = "full"', "model and notation do not go together"),
        ("polynomial = 7", "the key 'width' is missing"),
    ]:
        with pytest.raises(InputError, match=message):
            code(keys)


def test_the_order_of_every_small_polynomial():
    for odd in range(3, 2**9, 2):
        power, expected = 1, 0
        while expected == 0 or power != 1:
            power, expected = min(power << 1, power << 1 ^ odd), expected + 1
        assert order_and_parity.find_order(odd, Budget.start(60))[:2] == (odd, expected)


def test_algebra_on_every_small_crc():
    """Among them are even polynomials, powers of x and repeated factors."""
    for generator, data_bits in product(range(2, 2**6), (1, 2, 3, 4, 11, 12)):
        truth = true_distance(generator, data_bits)
        for distance in (2, 3, 4):
            result = verify_distance(crc_of(generator, data_bits), distance, method="algebra")
            wrong = "refuted" if truth >= distance else "proved"
            is_beyond = distance == 4 and truth > 2 and generator.bit_count() % 2
            assert result.verdict != wrong
            assert is_beyond or result.verdict != "unknown"


@pytest.mark.parametrize(
    ("generator", "period"),
    [
        (times(0x104C11DB7, 0x104C11DB7) << 3, 2 * (2**32 - 1)),
        (0x142F0E1EBA9EA3693, 8_589_606_914),
        (0x1000000000000001B, 2**64 - 1),
        (times(2**61 + 0b100111, 0b11), 2**61 - 1),
    ],
)
def test_a_long_message_at_its_boundary(generator, period):
    data_bits = period - len(f"{generator:b}".rstrip("0")) + 1
    proved = verify_distance(crc_of(generator, data_bits), 3, confirm=True)
    assert (proved.verdict, proved.method, proved.confirmed_by) == (
        "proved",
        "algebra",
        "certificate",
    )
    assert proved.certificate["order"] == period
    refuted = verify_distance(crc_of(generator, data_bits + 1), 3)
    assert (refuted.verdict, refuted.witness, refuted.positions) == ("refuted", None, (0, period))


def test_the_bch_bound_reaches_what_no_search_does():
    result = verify_distance(Crc.named("CRC-64/XZ", 32_000), 8, method="algebra")
    assert (result.verdict, result.certificate["argument"]) == ("proved", "BCH bound")


def test_the_longest_message():
    assert minimum_distance(Crc.named("CRC-82/DARC", 2**64)).positions == (0, 273)
    with pytest.raises(LimitError, match="data_bits"):
        Crc(3, 3, 2**64 + 1)


def test_the_widest_factor():
    assert verify_distance(Crc(128, 0x87, 2**64), 3, method="algebra")
    beyond = verify_distance(Crc(129, 0x21, 2**64), 3, method="algebra")
    assert "a factor has degree above 128" in beyond.reason
    # One factor's order may be enough.
    assert verify_distance(crc_of(times(2**129 + 0x21, 0x104C11DB7), 2**31), 3, method="algebra")


def test_a_wrong_order_decides_nothing(monkeypatch):
    monkeypatch.setattr("nlcodes.verify._engines.cyclic.root_engines", lambda _: ())
    roots = (2, 1), (3, 2), (5, 2), (7, 3)
    for wrong in (21, 5):
        monkeypatch.setattr(
            order_and_parity,
            "find_order",
            lambda *_, e=wrong: order_and_parity.Order(0b1011, e, roots),
        )
        assert verify_distance(Crc(3, 3, 10), 3, method="algebra").verdict == "unknown"


def test_a_sparse_witness_is_checked_from_the_definition():
    code = subject(Crc(3, 3, 2**40))
    assert code.has_word_at((5, 5 + 7 * 2**30))
    assert not code.has_word_at((5, 6 + 7 * 2**30))
    assert not code.has_word_at((-7, 0))
    assert not code.has_word_at((code.n - 7, code.n))
    for generator, word in product(range(2, 32), range(1, 128)):
        positions = tuple(i for i, bit in enumerate(f"{word:07b}") if bit == "1")
        data_bits = 8 - generator.bit_length()
        is_multiple = word in (times(generator, other) for other in range(2**data_bits))
        assert subject(crc_of(generator, data_bits)).has_word_at(positions) == is_multiple


def test_a_witness_is_listed_while_it_fits():
    crc = Crc.named("CRC-16/ARC", 2**18)
    listed, sparse = verify_distance(crc, 3), verify_distance(crc, 3, memory=2**24)
    assert (listed.positions, sparse.witness) == (None, None)
    assert tuple(np.flatnonzero(listed.witness[1])) == sparse.positions == (0, 32767)


def test_a_wide_crc_with_few_data_bits_or_many():
    few = verify_distance(Crc.named("CRC-64/XZ", 12), 22, confirm=True)
    assert few
    assert true_distance(0x142F0E1EBA9EA3693, 12) == 22
    # No search by weight comes near 20 terms, but such a multiple is easy to come by.
    assert verify_distance(Crc.named("CRC-64/XZ", 2**30), 20).verdict == "refuted"


def test_the_search_refutes_a_long_message_near_its_start():
    found = minimum_distance(Crc.named("CRC-32", 2**31))
    assert (found.distance, len(found.positions)) == (3, 3)


def by_shortest_multiples(crc):
    code = subject(crc)
    found = bounds(code, code.n + 1, closest=True)
    found.run([LowWeightMultiples(code.multiples)], Budget.start(120))
    return found


@pytest.mark.parametrize("chunk", [3, 2**15])
def test_the_search_for_multiples_against_brute_force(chunk, monkeypatch):
    monkeypatch.setattr(low_weight_multiples, "_CHUNK", chunk)
    chance = random.Random(chunk)
    for generator in [*range(2, 16), *(chance.randrange(2**5, 2**16) for _ in range(150))]:
        data_bits = chance.randint(1, 11)
        found = by_shortest_multiples(crc_of(generator, data_bits))
        assert found.lower == found.upper == true_distance(generator, data_bits)


def test_equal_hashes_are_no_multiple(monkeypatch):
    powers = low_weight_multiples.LeastDegreeMultiple._powers
    monkeypatch.setattr(
        low_weight_multiples.LeastDegreeMultiple, "_powers", lambda *a: powers(*a) << np.uint64(58)
    )
    assert by_shortest_multiples(Crc(15, 0x4599, 12)).lower == true_distance(0xC599, 12) == 6


def test_the_search_for_multiples_keeps_to_its_memory():
    by_shortest_multiples(Crc(3, 3, 4))  # Imports do not count.
    tracemalloc.start()
    code = subject(Crc.named("CRC-64/NVME", 10**9))
    found = bounds(code, 4)
    found.run([LowWeightMultiples(code.multiples)], Budget.start(120, 2**24))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (found.lower, found.reason) == (2, "out of memory at weight 2")
    assert peak < 2**24


def test_a_fault_in_the_checker_is_not_confirmed_by_the_checker(monkeypatch):
    monkeypatch.setattr(order_and_parity, "proved_distance", lambda *_: 3)
    assert verify_distance(Crc(3, 3, 4), 3, method="algebra", confirm=True)
    assert not verify_distance(Crc(3, 3, 5), 3, method="algebra", confirm=True)


def test_z3_may_be_asked_about_a_long_message(monkeypatch):
    monkeypatch.setattr("nlcodes.verify._engines.check_sums._SECONDS_A_POSITION", 4)
    assert verify_distance(Crc(3, 3, 4), 3, method="smt")


def test_a_long_message_gets_no_term_for_each_position(monkeypatch):
    monkeypatch.setattr("nlcodes.verify._kinds.crc.CrcSubject.translate", None)
    code = Crc.named("CRC-32", 2**23)
    assert verify_distance(code, 5, method="search", timeout=600).verdict == "refuted"


def test_the_catalogue_has_the_names_that_crccheck_keeps_to_itself():
    from crccheck.crc import ALLCRCCLASSES

    from nlcodes.verify._readers.crc import models

    assert {model.names for model in models()} == {crc._names for crc in ALLCRCCLASSES}
    program = "from nlcodes.verify import Crc; print(Crc.named('CRC-32C', 8).polynomial)"
    assert python(program, env={"PYTHONOPTIMIZE": "2"}) == f"{0x1EDC6F41}\n"
