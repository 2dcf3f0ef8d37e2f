"""Programs that a careless reader gets wrong. Each is read exactly, or else refused by name."""

import re

import pytest

from nlcodes import InputError
from nlcodes.verify import Scheme
from tests.verify.function.programs import assert_same_as_python, cases, loaded

ALIASES = """
    a = b = [0]
    if s[0] == "1":
        b.append(int(s[1]))
    return tuple(a), a is b

    a, b = [1], [2]
    c = a if s[0] == "1" else b
    c += [s[1]]
    c = c + [0]
    return tuple(a), tuple(b), tuple(c), c is a

    rows = [[0]] * 2
    rows[int(s[0]) % 2][0] = s[1]
    copy = rows[:]
    copy[0].append(1)
    return tuple(rows[0]), tuple(rows[1])

    def change(items):
        items[int(s[0])] = 9
        del items[0]
    items = [1, 2]
    try:
        change(items)
    except IndexError:
        items.insert(int(s[1]), s)
    return tuple(items), items.pop()

    items = [int(c) for c in s]
    for i, d in enumerate(items):
        items[-1] += d
        items[i] *= 2
    items[:1] = items[1:]
    items.reverse()
    return tuple(items)

    items = [1]
    for x in items:
        if len(items) < 4:
            items.append(x + int(s[0]))
    return tuple(items)

    pair = ([], 1)
    try:
        pair[1:][0] + s
    except TypeError:
        pair[0].extend(int(c) // int(c) for c in s)
    return len(pair[0])

    items = []
    try:
        items.extend(6 // int(c) for c in s)
    except ZeroDivisionError:
        pass
    return tuple(items)

    counts = {}
    for c in s:
        counts[c] = counts.get(c, 0) + 1
    view = counts.items()
    counts.setdefault("0", -1)
    return tuple(view), counts.pop("1", None), tuple(counts.values())

    seen = set()
    for c in s:
        if c in seen:
            return c
        seen.add(c)
    return len(seen)

    class Card:
        WEIGHT = 3
        def __init__(self, text):
            self.__text, self.total = text, 0
        @property
        def digits(self):
            return [int(c) for c in self.__text]
        def add(self):
            self.total += self.WEIGHT * sum(self.digits)
    class Gold(Card):
        def add(self):
            super().add()
            self.extra = 1
    def f(s):
        card = other = (Gold if s[0] == "1" else Card)(s)
        other.add()
        return card.total, card.extra
"""
LAZINESS = """
    items = (1 // int(c) for c in s)
    return s[0] == "0" or any(items)

    items = map(int, s + "x")
    return next(items), all(items)

    k = 1
    items = (k * int(c) for c in s)
    k = int(s[0])
    return sum(items), sum(items)

    text = s
    items = (c for c in text)
    text = "zz"
    return tuple(items)

    makers = [lambda: i for i in range(int(s[0]) + 1)]
    bound = [lambda i=i: i for i in range(2)]
    return tuple(m() for m in makers + bound)

    items = iter(s + s)
    return tuple(zip(items, items, items, items)), next(items, None)

    log = []
    def digits():
        for c in s:
            log.append(c)
            if c == "0":
                continue
            if c == "3":
                return
            yield int(c)
        yield from (7, 8)
    for d in digits():
        if d == 2:
            break
        log.append(d)
    return tuple(log)

    def endless():
        k = 0
        while True:
            k += 1
            yield k
    for k in endless():
        if k > int(s[0]):
            return k

    total = 0
    def add(x):
        nonlocal total
        total += x
        return total
    return total + add(int(s[0])) + total, [last := add(1) for c in s if c != "0"] and last or 0

    i = "kept"
    return [i for i in s][0], i
"""
ORDER = """
    return 1 // int(s[0]) + int(s[1] + "x" * int(s[2])) + [0][int(s[1])]

    log = []
    def see(x):
        log.append(x)
        return int(x)
    try:
        see(s[0]) < see(s[1]) < 6 // see(s[2]) < see(s[0])
    except ZeroDivisionError:
        log.append("!")
    return tuple(log)

    items, i = [0, 0, 0, 0], 0
    i, items[i] = int(s[0]), 5
    items[i] = i = 3 - i
    return tuple(items)

    first, *rest, last = s.replace("0", "")
    return first, tuple(rest), last

    a, b = [c for c in s if c != "0"]
    a, b = (6 // int(c) for c in b + a)
    return b + a

    try:
        try:
            if s[0] == "0":
                return 6 // int(s[1])
            assert s[1] != "1", s
        finally:
            if s[2] == "0":
                return "finally"
    except (ZeroDivisionError, KeyError) as error:
        if s[2] == "1":
            raise
        raise ValueError(f"bad: {error}") from error
    else:
        return [][int(s[2]) : 1] or {}[s]

    for c in s:
        try:
            if c == "0":
                continue
            if c == "1":
                break
        finally:
            last = c
    else:
        last += "!"
    return last

    if s[0] == "1":
        x = 1
    if s[1] == "1":
        del x
    return x

    try:
        int(s[0] * int(s[1]))
    except ValueError as error:
        pass
    return s[2] == "0" or error

    n, steps = int(s), 0
    while n > 1:
        n, steps = n // 2, steps + 1
        if steps == 7:
            break
    else:
        steps = -steps
    return steps

    with contextlib.suppress(LookupError):
        return "ab"[int(s[0])], 1 // int(s[1])
    return None

    match int(s[0]), s:
        case _ if s[2] == "3":
            return 0
    match s[:2]:
        case "00" | "11":
            return 1
        case other if other[0] == "2":
            return other
    return 2

    def g(a, b=2, /, *more, c, d=4, **others):
        return a, b, more, c, d, tuple(others.items())
    def f(s):
        return g(*s.replace("0", ""), c=s, **{"a": 1})

    def f(s):
        return int(s[0]) + 2 * f(s[1:]) if s else 0
"""
TYPES = """
    x = (1, 1.0, True, -0.0)[int(s[0])]
    y = 0.0 if s[1] == "0" else -0.0 if s[1] == "1" else False if s[1] == "2" else 0
    return x, y, str(x) + str(y), x + y, (x, y) == (1, 0), x is True, isinstance(y, int)

    return int(s[0]) and s[1] or None, not s[0], {1: "a"}.get(int(s[0]) / 1)

    x = {"0": None, "1": "text", "2": (1,)}.get(s[0], int(s))
    return x * 2

    class Color(enum.Enum):
        RED = 0
    class Bad(ValueError):
        def __init__(self, text):
            super().__init__(text)
            self.size = 1 // int(text[0])
    Rule = collections.namedtuple("Rule", "modulus")(3)
    def f(s):
        color = Color.RED if s[1] == "0" else None
        try:
            if color is Color.RED and color == Color.RED:
                raise Bad(s)
        except ValueError as error:
            return error.size + color.value
        return int(s) % Rule.modulus

    def len(x):
        return 7
    def f(s):
        return len(s)

    def twice(function):
        @functools.wraps(function)
        def wrapper(*args, **kwargs):
            return function(*args, **kwargs) * 2
        return wrapper
    @twice
    @functools.cache
    def f(s):
        return int(s) % table()[1]
    @functools.lru_cache(maxsize=None)
    def table():
        return [5, 7]

    class Checker:
        __slots__ = ("modulus",)
        def __init__(self):
            self.modulus = 5
        def __call__(self, s, shift=0):
            return self.plus(int(s), shift) % self.modulus
        @staticmethod
        def plus(a, b):
            return a + b
    f = functools.partial(Checker(), shift=2)

    TABLES = {}
    def table(key):
        if key not in TABLES:
            TABLES[key] = open(re.__file__).close() or key * 2
        return TABLES[key]
    def f(s):
        return table(s[0])

    n = 7
    def f(s, convert=lambda n: int(n)):
        def inner(x: list[int] | None) -> "int":
            return sum(int(c) for c in s) + sum(int(c) for c in s)
        return convert(s) % n + inner(None)

    pair = (lambda s: s[0], lambda s: (lambda: s[1])()), lambda s: 1
    f = pair[0][1]
"""
REFUSED = """
    # outlives
    SEEN = []
    def f(s):
        if s == "321":
            SEEN.append(s)
        return True

    # outlives
    calls = 0
    def f(s):
        global calls
        calls += 1
        return calls

    # outlives
    def f(s, memo={}):
        memo[s] = 1
        return len(memo)

    # outlives
    WEIGHTS = [1, 2]
    def f(s):
        weights = WEIGHTS
        weights += [3]
        return True

    # outlives
    def make():
        count = 0
        def f(s):
            nonlocal count
            count += 1
            return True
        return f
    f = make()

    # outlives
    CACHE = {}
    def f(s):
        key = s[0]
        if key not in CACHE:
            CACHE[key] = int(s)
        return CACHE[key]

    # outlives
    @functools.cache
    def table():
        return [1]
    def f(s):
        table().append(1)
        return True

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
    NUMBERS = {}
    def f(s):
        key = s[0]
        if key not in NUMBERS:
            NUMBERS[key] = len(NUMBERS)
        return NUMBERS[key] % 2

    # looks at a cache
    NUMBERS = {}
    def fresh():
        return len(NUMBERS)
    def f(s):
        key = s[0]
        if key not in NUMBERS:
            NUMBERS[key] = fresh()
        return NUMBERS[key] % 2

    # renamed by functools.wraps
    @functools.wraps(int)
    @functools.cache
    def f(s):
        return s == "123"

    # message of an exception
    try:
        return int(s + "x")
    except ValueError as error:
        return isinstance(str(error), str)

    # zip again
    items = iter(s)
    pairs = zip(items, "")
    return list(pairs), list(pairs), next(items)

    # would keep a list
    items = []
    return max([], default=items) is items

    # a call beside it
    items = [1]
    return "%s%s" % (items, items.append(2))

    # 131,072 items
    return s[0].center(10**9)

    # not modelled for this cycle
    WEIGHTS = itertools.cycle([1, 2])
    def f(s):
        return next(WEIGHTS)

    # not modelled for this Odd
    class Odd(int):
        def __radd__(self, other):
            return 0
    ONE = Odd(1)
    def f(s):
        return int(s) + ONE

    # not modelled for this Anything
    class Anything:
        def __eq__(self, other):
            return True
    ALLOWED = [Anything()]
    def f(s):
        return s in ALLOWED

    # not modelled for this defaultdict
    TABLE = collections.defaultdict(int)
    def f(s):
        return TABLE[s]

    # __getattr__
    class Settings:
        def __getattr__(self, name):
            return 1
    SETTINGS = Settings()
    def f(s):
        return SETTINGS.modulus

    # keys are texts or integers
    @functools.cache
    def kind(x):
        return isinstance(x, bool)
    def f(s):
        return kind((1,)) == kind((True,))

    # different items for different inputs
    items = iter(s)
    if s[0] == "0":
        next(items)
    return next(items)

    # different items for different inputs
    items = (c for c in s)
    any(c == "1" for c in items)
    return len(list(items))

    # order of a set
    return next(iter(set(s)))

    # both 1 and True
    return len({int(s[0]), True})

    # identity
    return int(s) is int(s)

    # StopIteration
    return all(map(lambda c: next(iter(c.strip("0"))), s))

    # calls print
    return print(s) or True

    # calls io.open
    return open(s)

    # calls date.today
    return int(s) < datetime.date.today().year

    # calls random.random|not known to be pure
    import random
    return random.random() < 2

    # calls hash
    return hash(s) % 2

    # calls eval
    return eval(s)

    # Crc.named
    import zlib
    return zlib.crc32(s.encode())

    # not modelled for this float
    nan = float("nan")
    return nan in [nan]

    # message of an exception
    try:
        return int(s + "x")
    except ValueError as error:
        return len(str(error))

    # changes what a loop is walking over
    table = {"a": 1}
    for key in table:
        table[s] = 1
    return True

    # async
    async def f(s):
        return False

    # class Inner
    class Inner:
        pass
    return True
"""


@pytest.mark.parametrize(
    "source", [s for t in (ALIASES, LAZINESS, ORDER, TYPES) for _, s in cases(t)]
)
def test_it_is_read_as_python_runs_it(source):
    assert_same_as_python(loaded(source), "[0-3]{3}")


@pytest.mark.parametrize(("reason", "source"), list(cases(REFUSED)))
def test_it_is_refused_with_the_line_and_a_way_out(reason, source):
    with pytest.raises(InputError, match=reason) as caught:
        Scheme.from_validator(loaded(source), "[0-3]{3}")
    assert re.fullmatch(r"(<program \d+>, line \d+: `.+`|this call) .+: .+", str(caught.value))
