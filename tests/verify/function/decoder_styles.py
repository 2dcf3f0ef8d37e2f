"""An extended Hamming code, with a decoder in each style. Bit i of a word has the syndrome i."""

ENCODER = """
BITS = {bits}
DATA = [i for i in range(BITS) if i & (i - 1)]
MASKS = [sum(1 << i for i in range(BITS) if i >> j & 1) for j in range((BITS - 1).bit_length())]
def syndrome_of(word):
    total = 0
    for i in range(BITS):
        if word >> i & 1:
            total ^= i
    return total
def data_of(word):
    return sum((word >> place & 1) << i for i, place in enumerate(DATA))
def encode(data):
    word = 0
    for i, place in enumerate(DATA):
        word |= (data >> i & 1) << place
    syndrome = syndrome_of(word)
    for j in range(len(MASKS)):
        word |= (syndrome >> j & 1) << (1 << j)
    return word | word.bit_count() & 1
"""
_CHECKED = """
def decode(word):
    syndrome, odd = syndrome_of(word), word.bit_count() % 2
    if syndrome and not odd:
        return None
"""
_AS_LIST = _CHECKED + "    bits = [word >> i & 1 for i in range(BITS)]\n"
_FROM_LIST = "    return sum(bits[place] << i for i, place in enumerate(DATA))\n"

STYLES = {
    "a table": """
TABLE = {0: 0} | {2 * i + 1: 1 << i for i in range(BITS)}
def decode(word):
    error = TABLE.get(2 * syndrome_of(word) + (word.bit_count() & 1))
    return None if error is None else data_of(word ^ error)
""",
    "a table that raises": """
TABLE = {(0, 0): 0} | {(i, 1): 1 << i for i in range(BITS)}
def decode(word):
    try:
        return data_of(word ^ TABLE[syndrome_of(word), word.bit_count() % 2])
    except KeyError:
        raise ValueError(f"cannot correct the word") from None
""",
    "a search over positions": """
def is_word(word):
    return not any((word & mask).bit_count() & 1 for mask in [*MASKS, 2**BITS - 1])
def decode(word):
    if is_word(word):
        return data_of(word)
    for i in range(BITS):
        if is_word(word ^ 1 << i):
            return data_of(word ^ 1 << i)
""",
    "parities by bin": """
def decode(word):
    syndrome = 0
    for j, mask in enumerate(MASKS):
        syndrome += bin(word & mask).count("1") % 2 * 2**j
    if format(word, "b").count("1") & 1:
        word ^= 1 << syndrome
    elif syndrome != 0:
        raise ValueError(f"two errors in {word:#x}")
    return data_of(word)
""",
    "a tuple": """
def repair(word):
    syndrome, odd = syndrome_of(word), word.bit_count() & 1
    if odd:
        return data_of(word ^ 1 << syndrome), "corrected"
    return data_of(word), "double" if syndrome else "clean"
decode = lambda word: None if (found := repair(word))[1] == "double" else found[0]
""",
    "a dataclass": """
import dataclasses
class Status(enum.Enum):
    CLEAN, CORRECTED, DOUBLE = range(3)
@dataclasses.dataclass(frozen=True)
class Result:
    data: int
    status: Status = Status.CLEAN
def repair(word):
    syndrome = syndrome_of(word)
    if word.bit_count() & 1:
        return Result(data_of(word ^ 1 << syndrome), Status.CORRECTED)
    return Result(0, status=Status.DOUBLE) if syndrome else Result(data_of(word))
decode = lambda word: None if (r := repair(word)).status is Status.DOUBLE else r.data
""",
    "bytes": """
def repair(block):
    block, word = bytearray(block), int.from_bytes(block, "little")
    syndrome = syndrome_of(word)
    if word.bit_count() & 1:
        block[syndrome // 8] ^= 1 << syndrome % 8
    elif syndrome:
        raise ValueError
    return bytes(block)
SIZE = -(-BITS // 8)
decode = lambda word: data_of(int.from_bytes(repair(word.to_bytes(SIZE, "little")), "little"))
""",
    "a text of bits": """
def decode(word):
    bits = [int(c) for c in format(word, f"0{BITS}b")][::-1]
    checks = [sum(bits[i] for i in range(BITS) if i >> j & 1) % 2 for j in range(len(MASKS))]
    syndrome = int("".join(map(str, reversed(checks))), 2)
    if sum(bits) % 2 == 1:
        bits[syndrome] = 1 - bits[syndrome]
    elif any(checks):
        return None
    return int("".join(str(bits[place]) for place in reversed(DATA)), 2)
""",
    "a list, by xor": _AS_LIST + "    bits[syndrome] ^= odd\n" + _FROM_LIST,
    "a list, by if": _AS_LIST
    + "    if odd:\n        bits[syndrome] = 0 if bits[syndrome] else 1\n"
    + _FROM_LIST,
    "set or clear": _CHECKED
    + """\
    if odd and word >> syndrome & 1:
        word &= ~(1 << syndrome)
    elif odd:
        word |= 1 << syndrome
    return data_of(word)
""",
    "parities compared as bools": """
def decode(word):
    syndrome = 0
    for j, mask in enumerate(MASKS):
        stored = word >> (1 << j) & 1 == 1
        if stored != ((word & mask & ~(1 << (1 << j))).bit_count() % 2 == 1):
            syndrome |= 1 << j
    if (word & 1 == 1) == ((word >> 1).bit_count() % 2 == 1):
        return None if syndrome else data_of(word)
    return data_of(word ^ 1 << syndrome)
""",
    "encoding again": _CHECKED
    + """\
    data = data_of(word ^ odd << syndrome)
    assert (encode(data) ^ word).bit_count() <= 1
    return data
""",
}


def source(style, bits):
    return ENCODER.format(bits=bits) + STYLES[style] + "\nf = encode, decode\n"
