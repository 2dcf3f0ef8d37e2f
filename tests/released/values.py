"""A value of every public class. Release 0.2.0 ran this to write the files in `third/pickles/`.

Run it in `third/`. Entries may be added for a later release, but these stay as they are.
"""

import nlcodes
from nlcodes import Code, Codec, Identifier, TextCodec, bounds, strategies
from nlcodes import verify as v


class OrderId(Identifier, codec=TextCodec.design("decimal", 8, 3), prefix="AB-"): ...


def is_valid(number):
    digits = [int(c) for c in reversed(number)]
    doubled = [sum(divmod(2 * d, 10)) for d in digits[1::2]]
    return (sum(digits[::2]) + sum(doubled)) % 10 == 0


def check_digit(number):
    return str(sum(int(c) for c in number) % 10)


def encode(data):
    word = data << 3
    for bit, checks in enumerate((3, 5, 6, 7)):
        if data >> bit & 1:
            word ^= checks
    return word


def checksum(data):
    return data[0] ^ data[1] ^ data[2]


def sums(word):
    return word[0] ^ word[1] ^ word[2]


def plain():
    """Values that compare equal to themselves in every release."""
    code, codec, ids = Code(10, 6, 3, b=(2, 3)), Codec.design(4, 5, 3), OrderId.codec
    order, repaired = OrderId.issue("20261221"), OrderId.repair("ab-2025 1221 051")
    return {
        "code": code,
        "codec": codec,
        "text_codec": ids,
        "decoded": code.decode([1, 2, 3, 9, 5, 6]),
        "decoded_message": codec.decode([None, *codec.encode([1] * 5)[1:]]),
        "decoded_text": ids.decode("20251221051"),
        "identifier": order,
        "repaired": repaired,
        "change": repaired.changes[0],
        "bound": bounds.hamming(4, 5, 3),
        "damaged": strategies.Damaged(
            codeword=(1, 2, 3), received=(1, None, 0), errors=(2,), erasures=(1,)
        ),
        "mistyped": strategies.Mistyped(
            value=order, typed="AB-20251221051", changes=repaired.changes
        ),
        "check": v.Check(xor=True, tables=[[0, 1]] * 2),
        "verdicts": list(v.Verdict),
        "sheet_report": v.SampleSheet.load("SampleSheet.csv").report(),
        "scheme_profile": v.Scheme.named("luhn", 6).profile(),
    }


def batches():
    code, codec = Code(10, 6, 3, b=(2, 3)), Codec.design(4, 5, 3)
    return [
        code.decode_batch([[1, 2, 3, 9, 5, 6]]),
        codec.decode_batch([codec.encode([1] * 5)]),
        OrderId.codec.decode_many(["20251221051", "x"]),
    ]


def errors():
    kinds = nlcodes.NlcodesError, nlcodes.InputError, nlcodes.LimitError, nlcodes.DecodeError
    return [kind("the cause") for kind in kinds]


def codes():
    """Each code that a claims file cannot state, with its distance."""
    table = [[0, 1, 2], [1, 2, 0], [2, 0, 1]]
    return {
        "from_validator": (v.Scheme.from_validator(is_valid, "[0-9]{6}"), 2),
        "from_check": (v.Scheme.from_check(check_digit, "[0-9]{4}"), 2),
        "from_encoder": (v.Linear.from_encoder(encode, 4), 3),
        "from_checksum": (v.Linear.from_checksum(checksum, 3, 8), 2),
        "from_function": (v.Checksum.from_function(sums, 4, 3), 2),
        "steps": (v.Scheme(["012"] * 4, 0, lambda s, i, x: table[s][int(x)], lambda s: s == 0), 2),
        "codebook": (v.Codebook(["AAC", "ACA", "TTT"]), 2),
        "masks": (v.Linear(2, parity_check=[0x74, 0x3A, 0x69], bits=True, n=7), 3),
        "crc": (v.Crc(3, 3, 4), 3),
        "named_crc": (v.Crc.named("CRC-8/MAXIM-DOW", 16), 4),
    }


def claims():
    return v.load_claims("every_kind.claims.toml")


def answers():
    """Values that hold a time."""
    return {
        "results": v.verify_claims(claims()),
        "unknown": v.verify_distance(v.Crc(3, 3, 4), 3, method="theorem"),
        "distances": {name: v.minimum_distance(code) for name, (code, _) in codes().items()},
        "crc_profile": v.crc_profile(v.Crc.named("CRC-8/MAXIM-DOW", 16)),
    }
