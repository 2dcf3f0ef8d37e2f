import pickle
import random
from functools import cache
from itertools import combinations, product

import pytest

from nlcodes import InputError, LimitError
from nlcodes.verify import (
    Claim,
    Entry,
    SamplePair,
    SheetReport,
    load_claims,
    minimum_distance,
    verify_claims,
    verify_distance,
)
from nlcodes.verify._engines.word_lists import index_pairs, sample_pairs
from nlcodes.verify._kinds.sample_sheet import SampleSheet
from nlcodes.verify._text import explain
from tests.helpers import SAVED_AS

LANES = "Lane,Sample_ID,Index\n1,s1,AAAACCCC\n1,s2,GGGGTTTT\n2,s3,AAAACCCC\n2,s4,CCCCAAAA\n"
DUAL = """[Data]
Sample_ID,index,index2
s1,AAAACCCC,ACACACAC
s2,AAAACCCC,GTGTGTGT
s3,GGGGTTTT,ACACACAC
"""
TWO_AND_TWO = """[Data]
Sample_ID,index,index2
s1,AAAACCCC,GGGGTTTT
s2,AAAACCGG,GGGGTTAA
s3,CTCTGAGA,TCTCAGAG
"""
HEAD = "[Header]\nFileFormatVersion,2\n"
ELEMENT = "[SAMPLES],,\nSampleName,Index1,Index2\na,AAAACCCC,\nb,AAAAGGGG,\n"
CLOUD = "[Cloud_Settings]\nBarcodeMismatchesIndex1,7\n[Cloud_Data]\nSample_ID,Project\ns1,p\n"


@pytest.fixture
def load(tmp_path):
    def loaded(text, **options):
        (tmp_path / "run.csv").write_bytes(text.encode() if isinstance(text, str) else text)
        return SampleSheet.load(tmp_path / "run.csv", **options)

    return loaded


@pytest.mark.parametrize(
    "text",
    [
        LANES,
        f"{HEAD}[BCLConvert_Data]\n{LANES}{CLOUD}",
        f"{CLOUD}[bclconvert_data]\n{LANES.lower()}{HEAD}",
        HEAD + "Setting,on\n" * 99 + f"[Reads]\n151\n[Settings]\nAdapter,CTGTCTCT\n[Data]\n{LANES}",
        f"{HEAD}\n[Data]\n{LANES}".replace("\n", ",,,\n"),
        f'{HEAD}Description,"a, b"\n[Data]\n{LANES}'.replace(",", ";"),
        f"Run of May\n{LANES}# the end\n3,,\n".replace(",", "\t"),
        '"[Data]"\n"' + LANES.replace(",", '","').replace("\n", '"\n"')[:-1],
        f"[Header]\nApplication,Index\n[TSO500S_Data]\n{LANES}",
        "Library,Index\na,AAAACCCC\nb,GGGGTTTT\n",
        f"[Data]\n{LANES}[TSO500S_Data]\nSample_ID,Index\ns1,AAAAAA\ns2,AAAAAA\n",
        f"[BCLConvert_Settings]\nBarcodeMismatchesIndex1,1\n[Data]\n{LANES}",
        f"[Settings]\n# Allow one mismatch, as usual\n[Data],# plate 7\n{LANES}",
        LANES + "3,s5,\n4,s6,NoIndex\n",
        LANES.replace("\n1,", "\n1.0,").replace("\n2,", "\n2-4,"),
    ],
)
def test_sheets_as_they_are_saved(text, load):
    for form in SAVED_AS.values():
        sheet = load(form(text))
        assert verify_distance(sheet, confirm=True).confirmed_by == "all pairs"
        assert minimum_distance(sheet).distance == 8
    assert pickle.loads(pickle.dumps(sheet)) == sheet


def test_one_shared_index_collides_only_under_the_strict_rule(load):
    assert verify_distance(load(DUAL))
    assert verify_distance(load(DUAL, strict=True))._details["colliding_pairs"] == 2
    assert verify_distance(load("[Settings]\nIndependentIndexCollisionCheck,1\n" + DUAL)).witness


@pytest.mark.parametrize(
    ("settings", "allowed"),
    [
        ("[Settings]\n#BarcodeMismatchesIndex1,0", 1),
        ("[Settings]\n,BarcodeMismatchesIndex1,2", 2),
        ("[Cloud_Settings]\n[Settings],# ours\nBarcodeMismatchesIndex1,2", 2),
        ("[Cloud_Settings]\n[Settings] # ours\nBarcodeMismatchesIndex1,2", 2),
    ],
)
def test_the_setting_that_is_in_force(settings, allowed, load):
    result = verify_distance(load(f"{settings}\n[Data]\n{LANES}"))
    assert f"allowed mismatches: {allowed} in index" in result.notes


def test_another_programs_settings_are_named(load):
    sheet = load(f"{CLOUD}[BCLConvert_Data]\n{LANES}")
    assert "the settings in [Cloud_Settings] were not read" in sheet.notes


def test_one_sample_a_lane_needs_no_column_of_indexes(load):
    text = "[BCLConvert_Data]\nLane,Sample_ID\n1,a\n2,b\n"
    assert verify_distance(load(text), confirm=True)
    with pytest.raises(InputError, match="has no column named index"):
        load(text + "2,c\n")


def test_the_whole_report(load):
    result = verify_distance(load(TWO_AND_TWO))
    assert result.witness == (Entry("AAAACCCC+GGGGTTTT", 3), Entry("AAAACCGG+GGGGTTAA", 4))
    assert explain(result, width=80) == [
        "AAAACCCC+GGGGTTTT  (line 3)",
        "AAAACCGG+GGGGTTAA  (line 4)",
        "      ^^       ^^",
        "s1 (line 3) and s2 (line 4), 2 and 2 apart",
        "read 3 samples in [Data], in one pool, from 'index' and 'index2'",
        "samples of one lane collide if close in both indexes",
        "close is within the sum of both samples' allowed mismatches",
        "allowed mismatches: 1 in index, 1 in index2",
        "1 colliding pair:",
        "  s1 (line 3) and s2 (line 4), 2 and 2 apart",
        "safe mismatches: up to 0 in index, 2 in index2; or 2 in index, 0 in index2",
    ]
    assert verify_distance(load("[Settings]\nBarcodeMismatchesIndex2,0\n" + TWO_AND_TWO))


@pytest.mark.parametrize(
    ("settings", "first", "second", "apart"),
    [
        ("", "ACGTACGT,", "ACGAACCTGG,", 2),
        ("", "AAAA,CCCCCC", "AAAT,", 1),
        ("", "AAAA,CCCC", ",", 0),
        ("", "AAAA-CCCC,", "AAAA+CGGG,", 3),
        ("OverrideCycles,Y151;I4N2;Y151", "AAAACC,", "AAATGG,", 1),
        ("OverrideCycles,Y151;I4U9;Y151", "AAAACC,", "AAATGG,", 1),
        ("OverrideCycles,U7Y144;I4;N2I4;Y*", "AAAA,CCAAAA", "AAAA,GGAATT", 2),
        ("OverrideCycles,Y151;I4;U4;Y151", "AAAA,CCCC", "AAAT,GGGG", 1),
        ("OverrideCycles,R1:Y9;R2:Y9;I1:I*;I2:I2N*", "AAAA,CCCC", "AAAT,GGGG", 2),
        ("[Reads]\nIndex1Cycles,4", "AAAACC,", "AAATGG,", 1),
        ("[Reads]\nRead1Cycles,151\nIndex1Cycles,4", "AAAA,CCCC", "AAAT,GGGG", 1),
    ],
)
def test_only_the_cycles_that_are_read_count(settings, first, second, apart, load):
    text = f"[Settings]\n{settings}\n[Data]\nSample_ID,index,index2\na,{first}\nb,{second}\n"
    assert minimum_distance(load(text)).distance == apart


def test_a_sample_with_a_mask_of_its_own_is_compared_by_cycle(load):
    text = "Sample_ID,index,index2,OverrideCycles\na,AAAA,TTACGT,Y9;I4;I6\nb,AAAA,ACGT,Y9;I4;N2I4\n"
    assert minimum_distance(load(text)).distance == 0


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LANES + "1,s5,SI-GA-A1\n", "line 6: the index 'SI-GA-A1' is not bases; if it names a kit"),
        (LANES + "1,s5,ACGTACNN\n", "line 6: the index 'ACGTACNN' has N"),
        (LANES + "1,s5,\u0410CGT\n", "line 6: .* cyrillic capital letter a"),
        (LANES + "1,Smith, J,ACGT\n", "line 6 has more cells than the header"),
        (LANES + "one,s5,ACGT\n", "line 6: 'Lane' is 'one'"),
        (LANES + "65,s5,ACGT\n", "line 6: .* the limit of 64"),
        (LANES + "[Plate 2]\n1,s5,AAAACCCC\n", "line 7: it is ambiguous whether this is a sample"),
        (LANES + "[Settings]\n1,s5,AAAACCCC\n", "line 7: it is ambiguous whether this is"),
        ("1,s0,AAAACCCC\n" + LANES, "line 1: it is ambiguous whether this is a sample"),
        (LANES + "[Data]\nSample_ID,index\ns5,AAAACCCC\n", "line 2: it is ambiguous whether this"),
        (DUAL + DUAL, r"line 6: it is ambiguous whether \[Data\] or"),
        ('Sample_ID,index,note\na,AAAA,"\nb,AAAA,"\n', "line 2: quotes make one row"),
        ("Sample_ID,index,Index\n", "line 1: 'index' and 'Index' name one column"),
        (
            "[Data]\nSample_ID,I7_Index_ID\na,D701\nb,D702\n",
            r"line 1: \[Data\] has no column named",
        ),
        (f"[Setting]\nBarcodeMismatchesIndex1,2\n{DUAL}", r"line 2: .* is it \[Settings\]"),
        ("Sample_ID,index,Index2 (i5)\na,AAAAAA,CCCCCC\n", "line 2: if .* name it index2"),
        (f"[Header]\nBarcodeMismatchesIndex1,0\n{DUAL}", r"line 2: .* outside \[Settings\]"),
        (
            f"[Settings]\nBarcodeMismatchesIndex1,0\n[BCLConvert_Data]\n{LANES}",
            "line 2: .* outside",
        ),
        ("[a]\nindex\n[\x1b]\nindex\n", r"line 3: it is ambiguous whether \[\\x1b\] or"),
        (LANES + "1,s5,AAAA  CCCC\n", "line 6: the index 'AAAA  CCCC' has spaces in it"),
        (
            "[SETTINGS],,\nSettingName,Value,Lane\nI1Mask,I1:Y4N*,1+2\n" + ELEMENT,
            "line 3: 'I1Mask' belongs in an Element run manifest",
        ),
        (ELEMENT, "line 1: .* an Element run manifest"),
        ("[Data]\nSample_ID,Index1_Sequence\na,AAAA\n", "line 2: .* Singular Genomics"),
        ("[Samples]\nSample_ID,Index_Barcode_Sequence\na,AAAA\n", "line 2: .* Ultima Genomics"),
        (f"[Options]\nIndexLength,4\n{DUAL}", r"line 2: .* is it \[Settings\]"),
        ("Sample_ID,index,I1Mask\na,AAAA,Y2N*\n", "line 2: 'I1Mask' .* not a setting known"),
        ("ACGT\nTTTT\n", "the file has no column named index"),
        ("[Data]\nSample_ID,index\n", "there are no samples below line 2"),
        *(
            (f"[Settings]\n{setting}\n{DUAL}", message)
            for setting, message in {
                "BarcodeMismatchesIndex1,one": "line 2: .* must be a number",
                "BarcodeMismatchesIndex1,10": "line 2: .* from 0 to 9",
                "BarcodeMismatchesIndex1,0\nbarcodemismatchesindex1,2": "line 3: .* but line 2",
                "BarcodeMismatches,2": "line 2: .* is not a setting known here",
                "BarcodeMismatchesIndex1;2": "line 2: .* in a cell of its own",
                "OverrideCycles=Y151;I4N4": "line 2: .* in a cell of its own",
                "Index1Length,4": "line 2: .* is not a setting known here",
                "i5_trim,2": "line 2: .* is not a setting known here",
                "IgnoreIndex2,1": "line 2: .* is not a setting known here",
                "Layout,Y151,I4N4,Y151": "line 2: .* is not a setting known here",
                "read-structures,+T 4B": "line 2: .* is not a setting known here",
                "IndexMask=I4N4": "line 2: .* in a cell of its own",
                "OverrideReads,Y151;I6": "line 2: .* is not a setting known here",
                "OverrideCycles,Y151;I8;8;Y151": "line 2: .* must be like",
                "OverrideCycles,I8Y143;I8;I8": "line 2: .* outside the index reads",
                "OverrideCycles,Y151;N4I6;I8": "line 2: .* what part of 'AAAACCCC' is read",
                "OverrideCycles,Y151;I*N2;I8": "line 2: .* give numbers",
                "Index2Cycles,6": "line 2: .* depends on the instrument",
                "Index2ColumnReverseComplement,Y\nOverrideCycles,Y9;I8;I6N2": "line 2: .* not mod",
            }.items()
        ),
    ],
)
def test_what_is_not_modelled_is_refused(text, message, load):
    with pytest.raises(InputError, match=rf"run\.csv: {message}"):
        verify_distance(load(text))


@pytest.mark.parametrize(
    "settings",
    [
        "[Settings]\nBarcodeMismatches,2",
        "[Settings]\nBarcodeMismatchesIndex1,two",
        "[Header]\nBarcodeMismatchesIndex1,2",
    ],
)
def test_a_distance_replaces_mismatches_that_are_not_known(settings, load):
    sheet = load(f"{settings}\n[Data]\n{LANES}")
    assert verify_distance(sheet, 5)
    assert sheet.report(5)
    assert minimum_distance(sheet).distance == 8
    for ask in verify_distance, SampleSheet.report, lambda code: Claim("a", code):
        with pytest.raises(InputError, match=r"run\.csv: line 2: .*or claim --distance"):
            ask(sheet)


@pytest.mark.parametrize(
    "setting",
    [
        "CreateFastqForIndexReads,1",
        "MaskShortReads,35",
        "TrimUMI,0",
        "Read1EndWithCycle,100",
        "CustomIndexPrimerMix,C2",
        "IndexAdapterKitName,Set A",
        "Index Adapters,Nextera (96 Indexes)",
        "IndexOrientation,Forward",
        "FlowcellType,10B",
    ],
)
def test_settings_that_leave_the_indexes_alone(setting, load):
    assert verify_distance(load(f"[Settings]\n{setting}\n{DUAL}"))


@pytest.mark.parametrize("mask", ["Y151;I8;I8;Y151", "Y151;I8;I8N2;Y151", "Y151;I8;N2I8;Y151"])
@pytest.mark.parametrize(
    ("other", "apart"), [("TTTACCCCGG", 1), ("AAAACCCATT", 1), ("TTTTCCGGAA", 6)]
)
def test_a_cut_index2_passes_only_if_both_ends_do(mask, other, apart, load):
    sheet = load(
        f"[Settings]\nOverrideCycles,{mask}\n[Data]\nSample_ID,index,index2\n"
        f"a,ACGTACGT,AAAACCCCGG\nb,ACGTACGT,{other}\n"
    )
    assert minimum_distance(sheet).distance == apart
    assert verify_distance(sheet, confirm=True).verdict == ("proved" if apart > 2 else "refuted")
    assert "which end is lost" in sheet.notes[-1]


CLOSE_IN_I5 = (
    "[BCLConvert_Data]\nLane,Sample_ID,Index,Index2\n1,a,ACACACAC,GGTTGGTT\n1,b,TGTGTGTG,GGTTGGAA\n"
)


@pytest.mark.parametrize(
    ("version", "warns"),
    [
        *((version, True) for version in ["3.10", "3.10.5", "4.0.3", "v4.1.23"]),
        *((version, False) for version in ["", "3.9.3", "3.10.4", "4.2.4", "latest"]),
    ],
)
def test_a_pass_that_needs_both_indexes_says_so(version, warns, load):
    other = "[Cloud_Settings]\nSoftwareVersion,4.0.3\n"
    text = f"{other}[BCLConvert_Settings]\nSoftwareVersion,{version}\n{CLOSE_IN_I5}"
    result = verify_distance(load(text))
    said, count, pair, safe = result.notes[-4:]
    assert (bool(result), said.startswith("WARNING"), "--strict" in said) == (True, warns, True)
    assert count == "1 pair close in one index:"
    assert pair == "  lane 1: a (line 7) and b (line 8), 8 and 2 apart"
    assert safe.startswith("safe mismatches if both indexes must be close")
    assert verify_distance(load(text, strict=True)).witness


def test_a_combinatorial_plate_is_not_doubted(load):
    result = verify_distance(load("[Settings]\nSoftwareVersion,4.0.3\n" + DUAL))
    assert "--strict" not in "".join(result.notes)


def test_the_report_as_values(load):
    pair = SamplePair(lanes=None, samples=("s1", "s2"), lines=(3, 4), distances=(2, 2))
    assert load(TWO_AND_TWO).report() == SheetReport(1, (pair,), (), ((0, 2), (2, 0)))
    assert not load(TWO_AND_TWO).report()
    assert load(TWO_AND_TWO).report(2)
    assert load(LANES).report().safe_mismatches == ((2,),)
    assert load(CLOSE_IN_I5).report().close_in_one_index == (
        SamplePair((1,), ("a", "b"), (3, 4), (8, 2)),
    )
    with pytest.raises(LimitError, match="time limit"):
        load(LANES).report(timeout=1e-9)


@cache
def reads(index, mismatches):
    """Every read of three cycles that a demultiplexer would match to this index."""
    every = product("ACGT", repeat=3)
    return {r for r in every if sum(x != y for x, y in zip(r, index, strict=False)) <= mismatches}


def collisions(samples, independent, close):
    found = []
    for (i, a), (j, b) in combinations(enumerate(samples), 2):
        used = [k for k in (0, 1) if a["index"][k] or b["index"][k]]
        near = [close(a, b, k) for k in used]
        lanes = (a["lanes"] or {1, 2, 3}) & (b["lanes"] or {1, 2, 3})
        if any(all(near) or (lane in independent and any(near)) for lane in lanes):
            found.append([f"s{i}", f"s{j}"])
    return found


def test_against_the_reads_that_two_samples_would_share(load):
    chance, verdicts = random.Random(0), []

    def sharing(setting=None):
        def close(a, b, k):
            return bool(
                set.intersection(*(reads(s["index"][k], (setting or s["m"])[k]) for s in (a, b)))
            )

        return close

    def not_identical(a, b, k):
        return a["index"][k] != b["index"][k] and sharing()(a, b, k)

    for _ in range(300):
        default, independent = chance.choices([0, 0, 1], k=2), chance.choice([[], [], [1], [1, 3]])
        strict, samples = chance.random() < 0.2, []
        text = "Lane,Sample_ID,index,index2,BarcodeMismatchesIndex1,BarcodeMismatchesIndex2\n"
        for i in range(chance.randint(2, 5)):
            lanes = chance.choice([{1}, {1}, {2}, {3}, {1, 2}, set()])
            index = [
                "".join(chance.choices("ACGT", k=chance.choice([0, 2, *[3] * 9]))) for _ in "12"
            ]
            own = chance.choices(["", "na", 0, 1], k=2)
            allowed = [m if m in (0, 1) else usual for m, usual in zip(own, default, strict=True)]
            samples.append({"lanes": lanes, "index": index, "m": allowed})
            text += ",".join(map(str, [";".join(map(str, lanes)), f"s{i}", *index, *own])) + "\n"
        sheet = load(
            f"[Data]\n{text}[Settings]\nBarcodeMismatchesIndex1,{default[0]}\n"
            f"BarcodeMismatchesIndex2,{default[1]}\n"
            f"IndependentIndexCollisionCheck,{';'.join(map(str, independent))}\n",
            strict=strict,
        )
        independent = [1, 2, 3] if strict else independent
        result, expected = (
            verify_distance(sheet, confirm=True),
            collisions(samples, independent, sharing()),
        )
        assert [pair["samples"] for pair in result._details["collisions"]] == expected
        assert result.verdict == ("refuted" if expected else "proved")
        verdicts.append(bool(result))
        half_close = collisions(samples, [1, 2, 3], not_identical)
        assert [list(pair.samples) for pair in sheet.report().close_in_one_index] == [
            pair for pair in half_close if pair not in expected
        ]
        for setting in product(range(3), repeat=2):
            is_said_safe = any(
                all(x <= y for x, y in zip(setting, most, strict=False))
                for most in result._details["safe_mismatches"]
            )
            assert is_said_safe == (not collisions(samples, independent, sharing(setting)))
        # Fewer than 3 apart is what one mismatch each would bridge.
        at_three = verify_distance(sheet, 3, confirm=True)
        assert bool(at_three) == (not collisions(samples, independent, sharing((1, 1))))
    assert 50 < sum(verdicts) < 250


def test_confirming_catches_an_engine_that_misses_a_pair(load, monkeypatch):
    monkeypatch.setattr(index_pairs, "survey", lambda *_: index_pairs.Survey(is_complete=True))
    assert verify_distance(load(TWO_AND_TWO))
    assert "a bug in nlcodes" in verify_distance(load(TWO_AND_TWO), confirm=True).reason


def test_no_time_is_no_proof(load):
    assert verify_distance(load(LANES), timeout=1e-9).reason == "out of time"
    many = LANES + "1,s,ACGT\n" * 40_000
    for limit in {"timeout": 1e-9}, {"memory": 2**24}:
        with pytest.raises(LimitError, match="reading it is past the"):
            load(many, **limit)


def test_in_a_claims_file(load, tmp_path):
    load(DUAL)
    claim = '[[claim]]\nname = "{}"\nkind = "sample-sheet"\nfile = "run.csv"\n{}\n'
    keys = ["", "strict = true", "distance = 8", "distance = 9"]
    (tmp_path / "c.toml").write_text("format = 1\n" + "".join(map(claim.format, "abcd", keys)))
    results = verify_claims(load_claims(tmp_path / "c.toml"))
    assert [result.verdict for result in results] == ["proved", "refuted", "proved", "refuted"]


def test_limits(load, monkeypatch):
    result = verify_distance(load("Sample_ID,index\n" + "s,ACGT\n" * 20))
    assert "190 colliding pairs; the first 100 are:" in result.notes
    assert len(result._details["collisions"]) == sample_pairs.MAX_LISTED_COLLISIONS
    longest = f"Lane,Sample_ID,index\n64,a,{'T' * 64}\n64,b,{'T' * 63}A"
    assert minimum_distance(load(longest)).distance == 1
    with pytest.raises(LimitError, match="64 cycles"):
        load(longest + "A")
    monkeypatch.setattr("nlcodes.verify._kinds.sample_sheet.MAX_SHEET_BYTES", len(LANES))
    assert load(LANES)
    with pytest.raises(LimitError, match="limit"):
        load(LANES + "\n")
