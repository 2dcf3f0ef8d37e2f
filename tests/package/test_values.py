"""Values pickle into a fresh process, and work side by side in threads."""

import pickle
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import nlcodes
from nlcodes import Code, Codec, TextCodec, bounds
from nlcodes import verify as v
from tests.helpers import damage, python, random_codeword

pytestmark = pytest.mark.slow

ECHO = """
import pickle, sys
values = pickle.loads(bytes.fromhex(input()))
code, codec, ids = values[:3]
used = [code.decode([1] + [0] * 22), codec.encode([1] * 18), ids.encode("F")]
print(pickle.dumps(values + used).hex())
"""


def echoed(values):
    return pickle.loads(bytes.fromhex(python(ECHO, input=pickle.dumps(values).hex())))


def test_pickling_into_a_fresh_process():
    code, codec, ids = Code(4, 23, 3), Codec.design(4, 18, 3), TextCodec.design("hex", 1, 3)
    used = [code.decode([1] + [0] * 22), codec.encode([1] * 18), ids.encode("F")]
    checksum = v.Checksum(2, 2, [v.Check(xor=True, tables=[[0, 1]] * 2)], b=[1])
    values = [code, codec, ids, used[0], codec.decode(used[1]), ids.decode(used[2])]
    values += [v.Claim("x", kind, 3) for kind in (checksum, v.Crc(3, 3, 4), v.LiuXing(4, 5, 3))]
    values += [
        book := v.Codebook(["AA", "AC"]),
        v.verify_distance(book, 2),
        v.minimum_distance(book),
    ]
    values.append(bounds.hamming(4, 5, 3))
    errors = [nlcodes.InputError("a"), nlcodes.LimitError("b"), nlcodes.DecodeError("c")]
    batch = codec.decode_batch([used[1]])

    back = echoed([*values, errors, batch])
    assert back[: len(values)] == values
    assert list(map(hash, back[: len(values)])) == list(map(hash, values))
    assert list(map(repr, back[-5])) == list(map(repr, errors))
    assert back[-4].messages.tolist() == [[1] * 18]
    assert back[-3:] == used


def test_a_pickle_leaves_the_cached_tables_behind():
    code, word = random_codeword(256, 255, 33)
    code.decode(word)
    assert len(pickle.dumps(code)) < 500


def test_different_codes_side_by_side_in_threads():
    shapes = [(4, 23, 3), (13, 19, 5), (32, 43, 7), (256, 255, 9), (5, 3000, 201), (7, 1999, 150)]
    codes = [random_codeword(*shape) for shape in shapes]

    def work(seed):
        code, word = codes[seed % len(codes)]
        received, *_ = damage(word, code.q, code.d // 2 - 1 + code.d % 2, 0, random.Random(seed))
        batch = code.decode_batch([received] * 3).codewords.tolist()
        proved = v.verify_distance(code, code.d).verdict
        return (code.decode(received).codeword, batch, proved) == (word, [list(word)] * 3, "proved")

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(8) as threads:
            assert all(threads.map(work, range(72)))
    finally:
        sys.setswitchinterval(interval)
