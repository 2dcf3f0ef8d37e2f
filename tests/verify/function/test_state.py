"""A verdict holds in every process: whatever was called before, and under any hash seed."""

from contextlib import suppress
from itertools import product

import pytest

from nlcodes import InputError
from nlcodes.verify import Scheme, verify_detects
from tests.verify.function.programs import assert_same_as_python, cases, loaded

WORDS = ["".join(word) for word in product("012", repeat=2)]
CACHES = """
    OWN = {}
    def f(s):
        n, i = len(s), 5
        if n not in OWN:
            OWN[n] = [(3, 1)[i % 2] for i in range(n)]
        return sum(int(c) * w for c, w in zip(s, OWN[n])) % i

    TABLE = None
    def prepare():
        global TABLE
        if TABLE is None:
            rows = [{k: [k * k]} for k in range(3)]
            TABLE = rows
    def reset():
        global TABLE
        TABLE = None
    def f(s):
        if s[0] == "0":
            return None
        prepare()
        return TABLE[int(s[1])][1][0]

    CACHE = {}
    def first(key):
        if key not in CACHE:
            CACHE[key] = 6 // int(key[0])
        return CACHE[key]
    def second(key):
        if key not in CACHE:
            CACHE[key] = 6 // int(key[0])
        return CACHE[key]
    def f(s):
        return first((s[0], 1)) + second((s[1], 1))

    def make(weight):
        cache = {}
        def f(s):
            key = s[0]
            if key not in cache:
                cache[key] = int(key) * weight
            return cache[key]
        return f
    two, three = make(2), make(3)
    def f(s):
        return two(s) + three(s[1])

    @functools.cache
    def table(key):
        with open(re.__file__) as file:
            return [6 // int(key)]
    def f(s):
        return table(s[0])[0]

    LOG, WEIGHTS, DEBUG = [], [1, 2], False
    def f(s):
        weights = WEIGHTS
        if DEBUG:
            LOG.append(s)
            weights = list(weights)
            weights.reverse()
        return weights[int(s[0])]
"""
UNSOUND = """
    # looks at a cache
    WEIGHTS = None
    def weights():
        global WEIGHTS
        if WEIGHTS is None:
            WEIGHTS = [3, 1]
        return WEIGHTS
    def f(s):
        return WEIGHTS or [] if s[1] == "0" else weights()

    # another (loader|value)
    SHARED = {}
    def new(n):
        if n not in SHARED:
            SHARED[n] = 3
        return SHARED[n]
    def legacy(n):
        if n not in SHARED:
            SHARED[n] = 2
        return SHARED[n]
    def f(s):
        return int(s) % (new(2) if s[0] != "0" else legacy(2)) == 0

    # outlives
    CACHE = {}
    def f(s):
        key = s[0]
        if key not in CACHE:
            CACHE[key] = s[1] == "0"
        return CACHE[key]

    # outlives
    def f(s, memo={}):
        try:
            return memo[s[0]]
        except KeyError:
            return memo.setdefault(s[0], s[1] == "0")

    # outlives
    class Checker:
        first = None
        def check(self, s):
            if self.first is None:
                self.first = s
            return s == self.first
    f = Checker().check

    # outlives
    CACHE = {}
    def f(s):
        key, is_new = s[0], False
        if key not in CACHE:
            is_new = True
            CACHE[key] = 1
        return not is_new

    # outlives
    CACHE = {}
    def make(weight):
        def load(key):
            if key not in CACHE:
                CACHE[key] = weight
            return CACHE[key]
        return load
    two, three = make(2), make(3)
    def f(s):
        return int(s) % (two if s[0] == "0" else three)(1) == 0

    # outlives
    NUMBERS, LAST = {}, [0]
    def fresh():
        LAST[0] += 1
        return LAST[0]
    def f(s):
        key = s[0]
        if key not in NUMBERS:
            NUMBERS[key] = fresh()
        return NUMBERS[key] % 2

    # looks at a cache
    CACHE = {}
    ALL = [CACHE]
    def f(s):
        key = s[0]
        if key not in CACHE:
            CACHE[key] = 1
        return sum(map(len, ALL)) == 3

    # outlives
    FIRST = None
    def remember(s):
        global FIRST
        FIRST = s
    def prepare(s):
        remember(s)
        return FIRST
    def f(s):
        return s == (FIRST or prepare(s))

    # outlives
    class Checker:
        first = None
        def remember(self, s):
            self.first = s
        def check(self, s):
            if self.first is None:
                self.remember(s)
            return s == self.first
    f = Checker().check

    # outlives
    class Checker:
        seen = []
        @staticmethod
        def put(row, s):
            row.append(s)
        @classmethod
        def remember(cls, s):
            cls.put(cls.seen, s)
    def f(s):
        if not Checker.seen:
            Checker.remember(s)
        return s in Checker.seen

    # keys are texts or integers|another value
    CACHE = {}
    def f(s):
        key = 1 if s[1] == "0" else True
        if key not in CACHE:
            CACHE[key] = key is True
        return CACHE[key]
"""


def after_calls(source, calls):
    function = loaded(source)
    for word in calls:
        with suppress(Exception):
            function(word)
    return function


@pytest.mark.parametrize("calls", [[], ["21"], WORDS], ids=["cold", "one call", "warm"])
class TestWhateverWasCalledBefore:
    @pytest.mark.parametrize("source", [source for _, source in cases(CACHES)])
    def test_a_sound_cache_is_read(self, source, calls):
        assert_same_as_python(after_calls(source, calls), "[012]{2}")

    @pytest.mark.parametrize("pattern", ["[012]{2}", "0[012]", "[12][012]"])
    @pytest.mark.parametrize(("reason", "source"), list(cases(UNSOUND)))
    def test_any_other_is_refused(self, reason, source, pattern, calls):
        with pytest.raises(InputError, match=reason):
            Scheme.from_validator(after_calls(source, calls), pattern)


def test_an_entry_that_the_loader_would_not_give_is_refused():
    function = after_calls(next(cases(CACHES))[1], WORDS)
    function.__globals__["OWN"][2][1] = 2
    with pytest.raises(InputError, match="another value in the cache"):
        Scheme.from_validator(function, "[012]{2}")
    function.__globals__["OWN"].clear()
    assert "01" in Scheme.from_validator(function, "[012]{2}")


def test_an_entry_for_which_the_loader_raises_is_refused():
    function = loaded("""
        VALUES = {"X": 10}
        def f(s):
            key = s[0]
            if key not in VALUES:
                VALUES[key] = int(key)
            return VALUES[key]
    """)
    with pytest.raises(InputError, match="another value in the cache"):
        Scheme.from_validator(function, "[1WXY]")
    assert_same_as_python(function, "[1WY]")


def test_no_text_reads_what_a_text_of_another_length_has_set():
    source = """
        class Checker:
            is_good = False
            def parse(self, s):
                self.is_good = int(s) % 97 == 1
            def check(self, s):
                {8: self.parse}.get(len(s), len)(s)
                return self.is_good
        f = Checker().check
    """
    with pytest.raises(InputError, match="one call sets is_good and another reads it"):
        Scheme.from_validator(loaded(source), "[0-9]{7,8}")
    with pytest.raises(InputError, match="one call sets is_good and another reads it"):
        verify_detects(Scheme.from_validator(loaded(source), "[0-9]{8}"), "drop")


def test_a_global_that_other_code_can_change_is_noted():
    function = loaded("""
        MODULUS = 7
        def configure(modulus):
            global MODULUS
            MODULUS = modulus
        def f(s):
            return int(s) % MODULUS == 0
    """)
    note = Scheme.from_validator(function, "[0-9]{2}")._notes[1]
    assert note.endswith("line 5: `MODULUS` can change a global, which was read as it is now")


def with_set(body):
    return loaded("SET, INTS = {'1', '12', '2'}, {1, 2}\ndef f(s):\n    " + body)


@pytest.mark.parametrize(
    "body",
    [
        "for p in SET:\n        if s.startswith(p):\n            return p == '12'",
        "for p in SET:\n        if s.startswith(p):\n            return True\n    return p",
        "for p in SET:\n        if s[int(p)] == '0':\n            return True",
        "return any(s[int(p)] == '0' for p in SET)",
        "seen = []\n    return all(seen.append(p) for p in SET) or seen[0] == s",
        "return s in ''.join(SET)",
        "return s in str([SET])",
        "return s == list(SET)[0]",
        "return s == max(SET, key=len)",
        "return s == '%s' % (SET,)",
        "a, b, c = SET\n    return a == s",
    ],
)
def test_the_order_of_a_set_of_texts_is_never_used(body):
    with pytest.raises(InputError, match=r"order of a set|not modelled for this"):
        Scheme.from_validator(with_set(body), "[012]{2}")


@pytest.mark.parametrize(
    "body",
    [
        "for p in sorted(SET):\n        if s.startswith(p):\n            return p",
        "for p in SET:\n        if s.startswith(p):\n            return True\n    return s",
        "return any(s.startswith(p) for p in SET), all([p != s for p in SET])",
        "return s in {p * 2 for p in SET}, s in SET, len(SET), max(SET), set(s) <= SET",
        "return tuple(int(s) % k for k in INTS)",
    ],
)
def test_a_set_is_read_where_its_order_cannot_matter(body):
    assert_same_as_python(with_set(body), "[012]{2}")
