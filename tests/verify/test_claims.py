import re

import pytest

from nlcodes import InputError
from nlcodes.verify import Claim, Crc, LiuXing, Verdict, load_claims
from tests.helpers import SAVED_AS, TRUE_CLAIM, claims_file

LIU_XING = 'name = "ours"; kind = "liu-xing"; q = 4; n = 23; d = 3; distance = 3'
CHECKSUM = 'name = "ours"; kind = "checksum"; q = 2; n = 2; distance = 2; checks = '


def load(tmp_path, text):
    (tmp_path / "a.claims.toml").write_bytes(text.encode() if isinstance(text, str) else text)
    return load_claims(tmp_path / "a.claims.toml")


@pytest.mark.parametrize("form", SAVED_AS)
def test_as_an_editor_may_save_it(form, tmp_path):
    other = LIU_XING.replace("ours", "für") + '; b = [1, 2]; expect = "refuted"; timeout = 1.5'
    assert load(tmp_path, SAVED_AS[form](claims_file(TRUE_CLAIM, other))) == (
        Claim("true", Crc(3, 3, 4), 3),
        Claim("für", LiuXing(4, 23, 3, b=(1, 2)), 3, expect=Verdict.REFUTED, timeout=1.5),
    )


def test_a_codebook_is_found_beside_the_claims_file(tmp_path):
    (tmp_path / "words.txt").write_text("AA\nCC\n")
    text = claims_file('name = "x"; kind = "codebook"; file = "words.txt"; distance = 2')
    assert load(tmp_path, text)[0].code.words == ("AA", "CC")


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        (LIU_XING + "; modulos = 5", "unknown key 'modulos' (did you mean 'modulus'?)"),
        (LIU_XING + '; function = "a:b"', 'it goes with kind = "validator"'),
        (LIU_XING + "; width = 5", "unknown key 'width'"),
        (LIU_XING.replace("n = 23; ", ""), "the key 'n' is missing"),
        (LIU_XING.replace("kind", "knd"), "unknown key 'knd' (did you mean 'kind'?)"),
        (
            LIU_XING.replace("liu-xing", "rs"),
            "kind must be one of checksum, codebook, codec, crc, css, ",
        ),
        (LIU_XING.replace("23", "10000000000"), "n is 10000000000, past the limit"),
        (LIU_XING.replace("23", '"23"'), "n must be an integer of at least 2, not '23'"),
        (LIU_XING + '; expect = "unknown"', 'expect must be "proved" or "refuted"'),
        (LIU_XING + "; timeout = nan", "timeout must be a number of seconds"),
        (LIU_XING + "; b = [7, 0]", "b[0] must be an integer from 0 to 6, not 7"),
        (CHECKSUM + "[]", "checks must hold at least one check"),
        (
            CHECKSUM + "[{modulus = 2, weights = [1]}]",
            "checks[0].weights must have n = 2 entries, not 1",
        ),
        (
            CHECKSUM + "[{modulus = 2, tables = [[0, 1], [0]]}]",
            "checks[0].tables[1] must have q = 2",
        ),
        (CHECKSUM + "[{xor = true, weights = [1, 1]}]", "checks[0]: a check takes"),
        (CHECKSUM + "[{modulus = 2, weight = [1, 1]}]", "checks[0]: unknown key 'weight'"),
        (
            TRUE_CLAIM.replace("true", "ours").replace("l = 3", "l = 11"),
            "polynomial must fit in width",
        ),
        (
            'name = "ours"; kind = "codebook"; file = "gone.csv"; distance = 2',
            "gone.csv: no such file",
        ),
    ],
)
def test_a_bad_claim_names_the_file_the_claim_and_the_key(claim, message, tmp_path):
    where = r"a\.claims\.toml: claim 2 \('ours'\): .*"
    with pytest.raises(InputError, match=where + re.escape(message)):
        load(tmp_path, claims_file(TRUE_CLAIM, claim))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the key 'format' is missing"),
        ("format = 1", "there is no [[claim]]"),
        ("format = 2\nnew = 1", "format = 2 is newer than this nlcodes"),
        ("format = 1\n[[claims]]", "unknown key 'claims' (did you mean 'claim'?)"),
        ("format = 1\n[claim]", "claim must be written as [[claim]] tables"),
        ("format = 1\nclaim = " + "[" * 5000, "not valid TOML"),
        ("format = " + "9" * 5000, "not valid TOML"),
        (b"format = 1\n# caf\xe9", "line 2 is not valid UTF-8"),
    ],
    ids=range(8),
)
def test_a_bad_file(text, message, tmp_path):
    with pytest.raises(InputError, match=r"a\.claims\.toml: " + re.escape(message)):
        load(tmp_path, text)
