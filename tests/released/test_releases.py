"""What each release wrote. The files in `first/`, `second/` and `third/` never change."""

import json
import pickle
import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from nlcodes import Code, Codec, TextCodec, __version__
from nlcodes.verify import Crc, load_claims, minimum_distance, verify_claims, verify_distance
from tests import brute
from tests.released import values

FIRST, SECOND, THIRD = (Path(__file__).parent / name for name in ("first", "second", "third"))
each_release = pytest.mark.parametrize("release", [FIRST, SECOND, THIRD], ids=lambda f: f.name)
WORDS = json.loads((SECOND / "codecs/words.json").read_text())


def unpickled(name, folder=FIRST):
    return pickle.loads((folder / f"{name}.pickle").read_bytes())


def test_pickled_codes():
    code, other = unpickled("code"), unpickled("code_with_locators")
    assert {code} == {Code(10, 6, 3, b=(2, 3))}
    assert code.decode([1, 2, 3, 9, 5, 6]).codeword == (1, 2, 3, 4, 5, 6)
    assert other == Code(3, 5, 3, b=(6, 1), prime=13, sum_modulus=8, locators=(0, 12, 5, -3, 2))
    word = brute.codewords(other)[0]
    assert other.decode([None, *word[1:]]).codeword == word


def test_pickled_codecs():
    codec, ids = unpickled("codec"), unpickled("text_codec")
    assert {codec, ids} == {Codec.design(4, 18, 3), TextCodec.design("decimal", 8, 3)}
    assert codec.encode([1] * 18) == (1,) * 18 + (3, 0, 0, 0)
    assert ids.decode("20251221051").message == "20261221"


@pytest.mark.parametrize("method", WORDS)
def test_a_codec_of_each_method_with_its_words(method):
    ids = TextCodec.load(SECOND / f"codecs/{method}.toml")
    assert (ids.codec.method, ids) == (method, unpickled(f"codec_{method}", SECOND / "pickles"))
    for word in WORDS[method]:
        assert ids.encode(word[: ids.k]) == ids.decode(f"?{word[1:]}").codeword == word


def test_pickled_claims_and_results():
    code, claims, results, distance, schemes = (
        unpickled(name, SECOND / "pickles")
        for name in ("code", "claims", "results", "distance", "schemes")
    )
    assert code == Code(10, 6, 3, b=(2, 3))
    assert claims == load_claims(SECOND / "every_kind.claims.toml")
    for claim, then, now in zip(claims, results, verify_claims(claims), strict=True):
        assert then.verdict is now.verdict is claim.expect
        assert bool(then) is (claim.expect == "proved")
    assert distance.distance == minimum_distance(Crc(3, 3, 4)).distance == 3
    assert [bool(verify_distance(scheme, 2)) for scheme in schemes] == [True] * 5 + [False]


@pytest.fixture
def third(monkeypatch):
    monkeypatch.chdir(THIRD)
    return lambda name: unpickled(name, THIRD / "pickles")


def test_a_pickle_of_every_plain_class(third):
    then, now = third("plain"), values.plain()
    assert then == now
    assert list(map(type, then.values())) == list(map(type, now.values()))
    assert then["identifier"].message == "20261221"
    assert list(map(repr, third("errors"))) == list(map(repr, values.errors()))
    assert list(map(repr, third("batches"))) == list(map(repr, values.batches()))


def test_pickled_codes_that_no_claims_file_states(third):
    distances, today = third("answers")["distances"], values.codes()
    for name, (code, distance) in third("codes").items():
        assert (code, distance) == today[name]
        assert repr(code)
        assert distances[name].distance == minimum_distance(code).distance == distance
        assert verify_distance(code, distance, confirm=True)
        assert verify_distance(code, distance + 1).verdict == "refuted"
        assert pickle.loads(pickle.dumps(code)) == code


def test_pickled_claims_with_certificates_and_their_results(third):
    claims, answers = third("claims"), third("answers")
    assert claims == values.claims()
    for claim, then, now in zip(claims, answers["results"], verify_claims(claims), strict=True):
        assert then.verdict is now.verdict is claim.expect
        assert type(then) is type(now)
        assert claim.certificate is None or now.method == "checker"
    for answer in (*answers["results"], answers["unknown"], *answers["distances"].values()):
        # Each field, of those added since too, can be read.
        assert repr(answer)
        assert answer == replace(answer)
    assert (answers["unknown"].verdict, bool(answers["unknown"])) == ("unknown", False)
    assert [row.data_bits for row in answers["crc_profile"].rows] == [119, 119]


@pytest.mark.parametrize(("release", "count"), [(SECOND, 14), (THIRD, 18)], ids=["second", "third"])
def test_junit_identities(cli, monkeypatch, tmp_path, release, count):
    monkeypatch.chdir(release)
    run = cli(["verify", "every_kind.claims.toml", "--junit", str(tmp_path / "junit.xml")])
    trees = [ElementTree.parse(folder / "junit.xml") for folder in (release, tmp_path)]
    then, now = (
        [(case.get("classname"), case.get("name"), case[0].tag) for case in tree.iter("testcase")]
        for tree in trees
    )
    assert (run.exit_code, len(now), now) == (0, count, then)
    stated = trees[1].find("testsuite").get("version")
    assert stated == __version__


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("crc_profile", "profile --crc CRC-8/MAXIM-DOW"),
        ("scheme_profile", "profile --scheme luhn -n 6"),
        ("info", "info -q 4 -n 23 -d 3"),
        ("compare", "compare -q 4 -d 3 -n 23"),
    ],
)
def test_the_other_json_reports(cli, name, command):
    then = json.loads((THIRD / f"{name}.json").read_text())
    now = json.loads(cli(f"{command} --json").stdout)
    assert now["version"] == __version__
    for key in then.keys() - {"seconds", "notes"}:
        assert now[key] == then[key]


def shape(value):
    if isinstance(value, dict):
        return {key: shape(item) for key, item in value.items()}
    return [shape(item) for item in value] if isinstance(value, list) else type(value)


@each_release
@pytest.mark.parametrize("command", ["verify", "distance"])
def test_the_claims_file_and_its_json(cli, command, release):
    run = cli([command, str(release / "every_kind.claims.toml"), "--json"])
    assert (run.exit_code, json.loads(run.stdout)["version"]) == (0, __version__)
    released = json.loads((release / f"{command}.json").read_text())["results"]
    for then, now in zip(released, json.loads(run.stdout)["results"], strict=True):
        # Keys may be added. The time, the wording and the choices of `auto` are no promise.
        free = {"seconds", "method", "confirmed_by", "witness", "notes"}
        if then.get("verdict") == "refuted":  # The bounds depend on when the witness turned up.
            free |= {"lower_x", "lower_z", "witness_type"}
        assert {key: now[key] for key in then.keys() - free} == {
            key: then[key] for key in then.keys() - free
        }
        for key in then.keys() & free - {"notes"}:
            assert shape(now[key]) == shape(then[key])
        assert set(shape(now["notes"])) <= {str}


def parameters(line):
    """The name, the positional parameters and the keyword-only ones."""
    name, _, inside = line.removesuffix(")").partition("(")
    positional, _, keywords = inside.partition("*, ")
    return name, re.findall(r"[^, ][^,]*", positional), set(re.findall(r"[^, ][^,]*", keywords))


@each_release
def test_every_released_name_signature_and_flag_still_works(release):
    pinned = (FIRST.parents[1] / "package/interface.txt").read_text().splitlines()
    today = {name: rest for name, *rest in map(parameters, pinned)}
    for line in (release / "interface.txt").read_text().splitlines():
        name, positional, keywords = parameters(line)
        now_positional, now_keywords = today[name]
        for old, new in zip(positional, now_positional[: len(positional)], strict=True):
            assert new == old or new.startswith(f"{old}="), line
        assert keywords <= now_keywords, line
        added = [*now_positional[len(positional) :], *(now_keywords - keywords)]
        assert all("=" in parameter for parameter in added), line
