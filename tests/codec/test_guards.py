"""A fast path only proposes, and a pickle is held to the same conditions as an argument."""

import pickle
import random
from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest
from typer.testing import CliRunner

from nlcodes import Code, Codec, DecodeError, Identifier, InputError, TextCodec, _code
from nlcodes._cli.app import app
from nlcodes._codec import encoders, many

FOLDER = Path(__file__).parent
FILES = sorted(FOLDER.glob("format?/*.toml"))


@pytest.fixture
def large(monkeypatch):
    """Every input counts as a large one."""
    monkeypatch.setattr(many, "_SMALL_INPUT", 0)


@pytest.fixture
def misrepairing(monkeypatch, large):
    """A batch path that turns every damaged word into the valid word of another message."""
    real = Codec.decode_batch

    def decode_batch(self, words, **options):
        found = real(self, words, **options)
        found.codewords[(found.codewords != words).any(axis=1)] = self.encode([1] * self.k)
        return found

    monkeypatch.setattr(Codec, "decode_batch", decode_batch)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_wrong_repair_by_the_batch_path_is_reported_as_a_bug(file, misrepairing):
    ids = TextCodec.load(file)
    word = ids.encode(message := ids.alphabet[0] * ids.k)
    assert ids.decode_many([word]).messages == [message]
    for symbol in ("?", ids.alphabet[1])[: ids.d - 1]:
        with pytest.raises(AssertionError, match="a bug in nlcodes: the batch decoder"):
            ids.decode_many([word, word[:2] + symbol + word[3:]])


def test_no_repair_gets_round_the_check(monkeypatch, large):
    real, ids = Codec.decode_batch, TextCodec.design("decimal", 8, 3)

    def other_messages(self, words, **options):
        found = real(self, words, **options)
        return replace(found, messages=found.messages * 0)

    def in_place(self, words, **options):
        words[:] = self.encode([1] * self.k)
        return real(self, words, **options)

    monkeypatch.setattr(Codec, "decode_batch", other_messages)
    assert ids.decode_many(["20251221051"]).messages == ["20261221"]
    monkeypatch.setattr(Codec, "decode_batch", in_place)
    with pytest.raises(ValueError, match="read-only"):
        ids.decode_many(["20251221051"])


def test_and_the_command_prints_no_identifier_for_it(cli, misrepairing):
    ids = TextCodec.design("decimal", 8, 3)
    ids.save("ids.toml")
    Path("typed.txt").write_text("9" + ids.encode("20261221")[1:] + "\n")
    run = CliRunner().invoke(app, "decode ids.toml typed.txt")
    assert (run.exit_code, run.stdout) == (70, "")
    assert "the batch decoder proposed a wrong repair" in run.stderr


def test_a_wrong_table_gives_no_word(monkeypatch):
    codec = Codec(Codec.design(2, 2, 3)._layout)
    steps = [(choice * 0, step) for choice, step in encoders.Table(codec._layout)._steps]
    monkeypatch.setattr(encoders.Table, "_steps", steps)
    with pytest.raises(AssertionError, match="a bug in nlcodes"):
        codec.encode([1, 0])


def shifted(real, q):
    """An encoder whose last check symbol is one too high, and which agrees with itself."""

    def wrong(*arguments):
        checks = real(*arguments).copy()
        checks[-1] = (checks[-1] + 1) % q
        return checks

    return wrong


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_wrong_batch_encoder_issues_nothing(file, monkeypatch, large):
    ids = TextCodec.load(file)
    encoder, messages = ids.codec._encoder, [ids.alphabet[1] * ids.k]
    monkeypatch.setattr(encoder, "checks_batch", shifted(encoder.checks_batch, ids.codec.q))
    with pytest.raises(AssertionError, match="fails its checks"):
        ids.encode_many(messages)


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_batch_decoder_that_finds_all_valid_passes_nothing(file, monkeypatch, large):
    ids = TextCodec.load(file)
    words = [ids.encode(ids.alphabet[0] * ids.k)] * 3
    words[2] = ids.alphabet[1] + words[2][1:]
    monkeypatch.setattr("nlcodes._codec.batch._are_encoded", lambda *_: True)
    if ids.codec.method == "direct":
        monkeypatch.setattr("nlcodes._codec.batch.Direct", type(None))
    assert ids.decode_many(words[:2]).ok.all()
    with pytest.raises(AssertionError, match="fails its checks"):
        ids.decode_many(words)


def test_a_small_input_never_reaches_numpy_and_a_large_one_is_checked(cli, monkeypatch):
    TextCodec.design("decimal", 8, 3).save("ids.toml")
    monkeypatch.setattr(encoders.Spare, "checks_batch", shifted(encoders.Spare.checks_batch, 10))
    monkeypatch.setattr(Codec, "decode_batch", None)
    assert cli("encode ids.toml", "20261221\n" * 1400).stdout == "20261221051\n" * 1400
    assert cli("decode ids.toml", "20261221051\n20251221051\n").stdout == "20261221\n" * 2
    run = CliRunner().invoke(app, "encode ids.toml", input="20261221\n" * 1500)
    assert (run.exit_code, run.stdout) == (70, "")


@pytest.mark.parametrize("method", ["bch", "cyclic", "spare", "weighted", "dihedral", "verhoeff"])
def test_a_wrong_encoder_of_shortest_gives_no_word(method, monkeypatch):
    codec = TextCodec.load(FOLDER / f"format2/{method}.toml").codec
    encoder = codec._encoder
    message, wrong = [1] * codec.k, shifted(encoder.checks, codec.q)
    monkeypatch.setattr(encoder, "checks", wrong)
    with pytest.raises(AssertionError, match="fails its checks"):
        codec.encode(message)
    with pytest.raises(AssertionError, match="fails its checks"):
        codec.decode(message + wrong(message))


def test_a_wrong_guess_by_a_decoder_of_shortest_is_no_repair(monkeypatch):
    codec = Codec(Codec.shortest(4, 12, 5)._layout)
    monkeypatch.setattr(codec._encoder, "guess_one", lambda *_: [1] * codec.n)
    with pytest.raises(DecodeError):
        codec.decode([1] + [0] * (codec.n - 1))


def is_codeword(codec, word):
    try:
        codec._encoder.definition.require([word])
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize(
    "shape",
    [
        (3, 1, 3),
        (4, 2, 2),
        (12, 2, 2),
        (6, 2, 2),
        (10, 2, 2),
        (4, 2, 4),
        (2, 4, 3),
        (9, 1, 3),
        (8, 2, 3),
    ],
)
def test_the_proved_check_passes_just_the_codewords(shape):
    codec = Codec.shortest(*shape)
    words, messages = (product(range(codec.q), repeat=size) for size in (codec.n, codec.k))
    assert [w for w in words if is_codeword(codec, w)] == list(map(codec.encode, messages))
    zeros = [0] * (codec.n - 1)
    assert not any(is_codeword(codec, w) for w in (zeros, [*zeros, codec.q], [*zeros, -codec.q]))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_proved_check_uses_every_sum(file):
    """Each change of fewer than d symbols must show."""
    codec, chance = TextCodec.load(file).codec, random.Random(0)
    for _ in range(200):
        word = list(codec.encode(chance.choices(range(codec.q), k=codec.k)))
        for i in chance.sample(range(codec.k), min(codec.k, codec.d - 1)):
            word[i] = (word[i] + chance.randrange(1, codec.q)) % codec.q
        assert not is_codeword(codec, word)


@pytest.mark.parametrize("times", [0, 2])
def test_wrong_slopes_give_no_word(times):
    codec = Codec(Codec.design(10, 8, 3)._layout)
    codec._encoder._slopes = [times * x % 11 for x in codec._encoder._slopes]
    with pytest.raises(AssertionError, match="a bug in nlcodes"):
        codec.encode([1] * 8)
    with pytest.raises(DecodeError):
        codec.decode([0] * 11)


def test_a_code_that_lacks_a_hypothesis_never_reaches_the_core(monkeypatch):
    monkeypatch.setattr(_code, "next_prime", lambda least: least)
    with pytest.raises(AssertionError, match="lacks the hypothesis 'prime'"):
        Code(4, 9, 3).decode([0] * 9)
    monkeypatch.setattr(_code.check, "residues", lambda name, b, moduli: tuple(b))
    with pytest.raises(AssertionError, match="lacks the hypothesis a reduced b"):
        Code(4, 7, 3, b=(0, 7)).decode([0] * 7)


def test_too_few_digits_never_reach_the_core(monkeypatch):
    monkeypatch.setattr(encoders, "digits_needed", lambda prime, q: 1)
    with pytest.raises(InputError, match="needs digits enough"):
        Codec.design(10, 12, 7)


def test_an_identifier_is_validated_whatever_made_it(monkeypatch):
    class Id(Identifier, codec=TextCodec.design("decimal", 8, 3)): ...

    found = replace(Id.codec.decode("20251221051"), codeword="20251221051")
    monkeypatch.setattr(TextCodec, "decode", lambda *_: found)
    monkeypatch.setattr(TextCodec, "encode", lambda *_: "20251221051")
    for make, text in [(Id.repair, "20251221051"), (Id.issue, "20251221")]:
        with pytest.raises(AssertionError, match="a bug in nlcodes"):
            make(text)


def reloaded(value, field, **changes):
    """Through a pickle in which these values were changed."""
    edited = object.__new__(type(value))
    object.__setattr__(edited, field, replace(getattr(value, field), **changes))
    return pickle.loads(pickle.dumps(edited))


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("format1/direct", {"k": 1}, r"needs n = k \+ d - 1"),
        ("format1/direct", {"prime": 1003}, "prime must be a prime"),
        (
            "format1/spare",
            {"prime": 1009, "sum_modulus": 1009},
            r"needs \(d - 1\)\(prime - q\) < q",
        ),
        ("format1/spare", {"sum_modulus": 10**6}, "needs sum_modulus = prime"),
        ("format1/spare", {"method": "other"}, "method must be one of"),
        ("format1/spelled", {"n": 1000}, "needs room for"),
        ("format1/table", {"check_locators": (1, 1)}, "check_locators must be"),
        ("format1/table", {"sum_modulus": 2}, "sum_modulus must be"),
        ("format2/bch", {"k": 60_000}, "these roots tell only|past the limit"),
        ("format2/cyclic", {"d": 6}, "coefficients"),
    ],
)
def test_a_pickled_codec_is_checked(name, changes, cause):
    codec = TextCodec.load(FOLDER / f"{name}.toml").codec
    assert reloaded(codec, "_layout") == codec
    with pytest.raises(InputError, match=cause):
        reloaded(codec, "_layout", **changes)


@pytest.mark.parametrize(
    "changes", [{"prime": 9}, {"sum_modulus": 6}, {"locators": (1, 1, 2, 3)}, {"b": (0, 5)}]
)
def test_a_pickled_code_is_checked(changes):
    code = Code(4, 4, 3, b=(1, 2), locators=(4, 3, 2, 1))
    assert reloaded(code, "_coset") == code
    with pytest.raises(InputError, match=next(iter(changes))):
        reloaded(code, "_coset", **changes)


def test_a_pickled_table_must_reach_every_value_of_the_checks():
    codec = TextCodec.load(Path(__file__).parent / "format1/table.toml").codec
    layout, edited = codec._layout, object.__new__(Codec)
    shorter = replace(layout, n=layout.n - 1, check_locators=layout.check_locators[:-1])
    object.__setattr__(edited, "_layout", shorter)
    with pytest.raises(InputError, match="do not reach every value"):
        pickle.loads(pickle.dumps(edited))
