"""Engines that state different algorithms really run different code."""

import ast
import sys
from collections import Counter, defaultdict
from contextlib import suppress
from itertools import islice
from pathlib import Path

from nlcodes import Code, Codec, verify
from nlcodes._errors import Undecided
from nlcodes.verify import Check, Checksum, Codebook, Crc, Linear, Polynomial, Scheme
from nlcodes.verify._budget import Budget
from nlcodes.verify._engines.base import Algorithm, CloserWords, Decider, Role
from nlcodes.verify._properties.detects import Detects
from nlcodes.verify._properties.distance import HasDistance
from tests.helpers import subject

VERIFY = Path(verify.__file__).parent
CODES = [
    Checksum(3, 5, [Check(modulus=13, weights=[1, 2, 4, 9, 11])], b=[1]),
    Checksum(2, 4, [Check(modulus=16, weights=[1, 1, 4, 8])], b=[12]),
    Code(4, 7, 3),
    Codec.design(4, 2, 3),
    Codec.shortest(10, 3, 2),
    Crc(3, 3, 4),
    Linear(3, generator=["1011", "0112"]),
    Linear(2, parity_check=["1010101", "0110011", "0001111"]),
    Polynomial(3, 11, [1, 0, 2, 1, 2, 2]),
    Scheme.named("luhn", 4),
    Codebook(["0011", "1100", "1111"]),
]
# These hold the input of the engines, or pass their findings on.
NO_ALGORITHM = {
    *("base.py", "check_sums/system.py", "linear/as_check_sums.py"),
    *("cyclic/binary_multiples.py", "automata/automaton.py", "word_lists/engines.py"),
    "cyclic/flint_check.py",  # A constructor.
    *(
        "codecs/encoded_words.py",
        "codecs/group_check.py",
        "check_sums/__init__.py",
    ),
}


def files_run_by(engine, target):
    files, top = set(), f"{VERIFY}/_engines/"

    def note(frame, event, _):
        if event == "call" and frame.f_code.co_name != "<module>":
            files.add(frame.f_code.co_filename)

    sys.setprofile(note)
    try:
        with suppress(Undecided, CloserWords):
            if isinstance(engine, Decider):
                engine.counterexample(Budget.start(600))
            else:
                list(islice(engine.run(0, target, Budget.start(600)), 20))
    finally:
        sys.setprofile(None)
    return {file.removeprefix(top) for file in files if file.startswith(top)} - NO_ALGORITHM


def test_no_file_serves_two_independent_engines():
    users = defaultdict(list)
    for code in CODES:
        # A witness is re-checked, so only the way to a proof counts.
        examined, distance = subject(code), verify.minimum_distance(code).lower
        with suppress(AttributeError):
            assert examined.system  # Made beforehand, since it is input.
        for question in (HasDistance(distance), Detects("swap")):
            for engine in question.solvers(examined):
                if engine.method in ("search", "algebra") and engine.role is not Role.HEURISTIC:
                    for file in files_run_by(engine, min(distance, examined.n + 1)):
                        users[file, code, type(question)].append(engine)
    shared = {
        (file, str(first.algorithm), str(second.algorithm))
        for (file, *_), engines in users.items()
        for first in engines
        for second in engines
        if first.is_independent_of(second)
    }
    assert not shared, sorted(shared)
    assert len({engine.algorithm for engines in users.values() for engine in engines}) >= 14


def test_a_search_that_compares_words_does_not_confirm_another_that_does():
    engines = {engine.algorithm: engine for engine in subject(Codec.design(4, 2, 3)).engines()}
    sample = engines[Algorithm.MULTI_INDEX_HASHING]
    assert not sample.is_independent_of(engines[Algorithm.MEET_IN_THE_MIDDLE])
    assert sample.is_independent_of(engines[Algorithm.BRUTE_FORCE])


def test_no_two_classes_share_a_name():
    trees = (ast.parse(file.read_bytes()) for file in VERIFY.rglob("*.py"))
    nodes = (node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ClassDef))
    names = Counter(node.name.lstrip("_") for node in nodes)
    assert [name for name, count in names.items() if count > 1] == []
