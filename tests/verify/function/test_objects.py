"""Classes, scratch writes, logging and the environment: read as CPython runs them, or refused."""

import logging

import pytest

from nlcodes import InputError
from nlcodes.verify import Scheme
from tests.verify.function.programs import assert_same_as_python, cases, loaded

PRELUDE = """
import dataclasses, typing, logging, os, struct
class Text(str):
    pass
class Odd(str):
    def __new__(cls, text, **others):
        return super().__new__(cls, text.strip("0"))
    def __init__(self, text, k=1):
        super(Odd, self).__init__()
        self.k = k
    def __str__(self):
        return "<" + self[:] + ">"
    def __eq__(self, other):
        return len(self) == len(other)
    def __hash__(self):
        return 0
class Color(enum.Enum):
    RED, GREEN = 0, 1
class Size(enum.IntEnum):
    ONE, TWO = 1, 2
class Code(enum.StrEnum):
    A, B = "012", "1"
@dataclasses.dataclass(frozen=True)
class Point:
    x: int
    y: int = 1
    note: str = dataclasses.field(default="", compare=False)
class Pair(typing.NamedTuple):
    first: str
    second: int = 2
"""
READ = """
    t = Text(s)
    return t + "x", t[1:], len(t), int(t), t == "012", t.zfill(4), tuple(t), t in {"012"}, "1" in t

    t = Odd(s, k=2)
    return f"{t}|{t:>4}|{t!r}", "%s" % t, "".join([t, t]), t == "ab", "ab" == t, t.k, bool(t)

    t = Odd(s)
    return bool(re.fullmatch("1.", t)), re.sub("1", "", t), s.startswith(t), type(t[:]) is str

    color = Color(int(s[0]))
    return color.name, str(color), {Color.RED: 5}.get(color), [*Color][1].value, len(Color)

    size = Size["ONE" if s[0] == "0" else s[1] == "0" and "TWO" or s]
    return int(s) % (size + 1), s[size], size == 1, f"{size}", size in Size, isinstance(size, Size)

    return s in (Code.A, Code.B), {Code.A: 1}.get(s), s == Code.A, s + Code.B, s.count(Code.B)

    p = Point(int(s[0]), note=s) if s[1] == "0" else Point(*map(int, s[: int(s[2])]))
    return p.y, p == Point(1), p != Point(1, 2), p == (1, 1), p in [None, Point(0, 1)]

    @dataclasses.dataclass(slots=True)
    class Bag:
        size: int
        items: list = dataclasses.field(default_factory=list)
        def __post_init__(self):
            self.items.append(6 // self.size)
    def f(s):
        a, b = Bag(int(s[0])), Bag(size=int(s[1]))
        a.items.append(0)
        b.size = 7
        return tuple(a.items), tuple(b.items), b.size

    pair = Pair(s[0], int(s[1])) if s[2] == "0" else Pair(first=s)
    first, second = pair
    return pair.first, pair[1], second, pair == ("1", 1), len(pair), pair + (1,), 2 in pair

    REAL = collections.OrderedDict([("1", 1), ("0", 2)])
    REAL.move_to_end("1")
    def f(s):
        made = collections.OrderedDict(REAL, x=3)
        made[s[0]] = 4
        return tuple(REAL), REAL[s[1]], tuple(made.items()), made.get(s[2]), s[0] in REAL

    class Row:
        def __init__(self, text):
            self._text = text.replace("0", "")
        def __len__(self):
            return len(self._text)
        def __getitem__(self, k):
            return int(self._text[k])
        def __int__(self):
            return sum(self)
        def __lt__(self, other):
            return NotImplemented if other == 0 else len(self) < len(other)
    def f(s):
        row = Row(s)
        return bool(row), tuple(row), tuple(reversed(row)), int(row), s > row, s < "3" or row < 0

    class Never(Exception):
        def __init__(self, **fields):
            self.__dict__.update(fields)
        def __bool__(self):
            return self.k == "1"
        def __repr__(self):
            return self.__class__.__name__ + self.k
        def __iter__(self):
            yield from self.k
        def __contains__(self, item):
            return item
    def f(s):
        one = Never(k=s[0])
        return not one, repr(one), getattr(one, "j", 5), hasattr(one, "k"), int(s[1]) in one, *one

    class Register:
        value = property(lambda self: self._value, lambda self, x: self.keep(x % 7))
        def keep(self, x):
            self._value = x
        def check(self, s):
            self.value = 1
            for c in s:
                if c != "0":
                    self.value += self.value * int(c)
            return self.value
    f = Register().check

    BASE = 99
    def scaled(c):
        return BASE * int(c)
    def f(s):
        global BASE
        BASE = 2 if s[0] == "0" else 3
        return scaled(s[1])

    @functools.cache
    def weighted(weights, pattern, digits):
        return sum(w * int(c) for w, c in zip(weights, pattern.sub("", digits[0])))
    def f(s):
        return weighted((3, int(s[0])), re.compile("0"), (s,))

    logging.getLogger("cards").debug("checking %s", s, exc_info=True)
    return os.getenv("NLCODES_SET"), os.environ.get("NLCODES_UNSET", s), "NLCODES_SET" in os.environ

    return os.environ["NLCODES_SET" if s[0] == "0" else "NLCODES_SET"], s < "3" or os.environ["NO!"]

    data = struct.pack("<H2B", int(s) * 199, int(s[0]), 100 * int(s[1]))
    return data.hex(), struct.unpack(">HH", data[: 4 + 1 - int(s[2])]), data.lstrip(b"\\0")

    return Text(Odd("1" + s))[:]

    class Shared:
        state = {"last": ""}
        def __init__(self):
            self.__dict__ = self.state
    one, other = Shared(), Shared()
    def f(s):
        one.last = s
        return other.last

    quiet = logging.Logger("quiet", logging.ERROR)
    quiet.addFilter(lambda record: 1 // 0)
    def f(s):
        quiet.info("%s %s", [s, {"length": len(s)}] + [[s]] * int(s[0]), (s, 1))
        return s
"""
REFUSED = """
    # outlives
    class Running:
        total = 0
        def check(self, s):
            self.total = int(s) + self.total
            return self.total % 2
    f = Running().check

    # outlives
    LAST = ""
    def f(s):
        global LAST
        if s[0] == "0":
            LAST = s
        return LAST == "012"

    # outlives
    SCALE = 1
    @functools.cache
    def scaled(k):
        return SCALE * k
    def f(s):
        global SCALE
        SCALE = int(s[0])
        return scaled(2) == 2

    # outlives
    class Settings:
        modulus = 7
    def f(s):
        Settings.modulus = int(s)
        return True

    # outlives
    TABLE = collections.OrderedDict()
    def f(s):
        TABLE[s] = 1
        return True

    # this Odd
    Odd(s) in ["ab"]

    # this Odd
    {"1": 1}.get(Odd(s))

    # this Odd
    Odd(s) != "ab"

    # this Pair
    "%s" % Pair(s)

    # subclass of str
    type(re.match("", Text(s)).string) is str

    # method_descriptor
    type(Text(s).partition("x")[0]) is str

    # this OrderedDict
    collections.OrderedDict(a=1, b=s) == collections.OrderedDict(b=s, a=1)

    # this Point
    Point(1).x = 2
    return True

    # InitVar
    @dataclasses.dataclass
    class Late:
        x: dataclasses.InitVar[int]
    def f(s):
        return Late(1)

    # no special methods
    class Any(enum.Enum):
        X = "0"
        @classmethod
        def _missing_(cls, value):
            return cls.X
    def f(s):
        return Any(s)

    # not modelled
    class Keys:
        def keys(self):
            return ["a"]
        def __getitem__(self, key):
            return "xy"
    def f(s):
        return dict(Keys())

    # this Odd
    logging.info("%s", Odd(s))
    return True

    # this Odd
    logging.info("%s", [{1: Odd(s)}])

    # logs through a Strict
    class Strict(logging.Handler):
        def emit(self, record):
            raise ValueError
    log = logging.Logger("child")
    log.parent = logging.Logger("parent")
    log.parent.addHandler(Strict())
    def f(s):
        return log.error("bad") if s == "123" else True

    # logs through a function
    log = logging.Logger("filtered")
    log.addFilter(lambda record: 1 // 0)
    def f(s):
        return log.error("bad") if s == "123" else True

    # with these arguments
    logging.getLogger().error()

    # outlives
    class Options(dict):
        def __init__(self):
            self.__dict__ = self
    options = Options()
    def f(s):
        options.last = s
        return options.get("last")

    # outlives
    LAST, ALL = "", globals()
    def f(s):
        global LAST
        LAST = s
        return ALL["LAST"]

    # outlives
    Color.RED._value_ = s
    return Color.RED.value

    # not modelled
    parse = functools.partial(int)
    def f(s):
        parse.func = len
        return parse(s)

    # this Lenient
    class Lenient(dict):
        def __missing__(self, key):
            return 1
    table = Lenient()
    def f(s):
        return dict.__getitem__(table, s)

    # this OrderedDict
    table = collections.OrderedDict(a=1, b=2)
    table.move_to_end("a")
    def f(s):
        return tuple(dict.keys(table))

    # __len__ may raise
    class Short(str):
        def __len__(self):
            return int(self[:]) - 5
    def f(s):
        return list(Short(s))

    # isEnabledFor
    logging.getLogger().isEnabledFor(10)

    # give it integers
    bytes([s])
"""


def program(source):
    if "def f(" not in source and "\nf = " not in source:
        body = source if "return " in source else f"return {source}"
        source = "def f(s):\n    " + body.replace("\n", "\n    ")
    return loaded(PRELUDE + source)


@pytest.mark.parametrize("source", [source for _, source in cases(READ)])
def test_it_is_read_as_python_runs_it(source, monkeypatch):
    monkeypatch.setenv("NLCODES_SET", "yes")
    assert_same_as_python(program(source), "[0-3]{3}")


@pytest.mark.parametrize(("reason", "source"), list(cases(REFUSED)))
def test_it_is_refused(reason, source):
    with pytest.raises(InputError, match=reason):
        Scheme.from_validator(program(source), "[0-3]{3}")


def test_the_environment_is_noted_without_its_value(monkeypatch):
    monkeypatch.setenv("NLCODES_SET", "secret")
    scheme = Scheme.from_validator(program("s < os.environ['NLCODES_SET']"), "[a-z]")
    assert scheme._notes[1].endswith("reads the environment variable 'NLCODES_SET' as it is now")


def test_the_comparison_with_the_real_function_logs_nothing(caplog):
    Scheme.from_validator(program("logging.warning('seen %s', s) or s > '5'"), "[0-9]{3}")
    logging.warning("after")
    assert caplog.messages == ["after"]


def test_a_helper_that_cannot_be_read_is_called_if_the_user_vouches_for_it():
    function = program("""
class Registry:
    def __init__(self):
        self.moduli = {}
    def modulus(self, kind):
        if kind in self.moduli:
            return self.moduli[kind]
        self.moduli[kind] = open(re.__file__).close() or {"A": 97, "B": 11}[kind]
        return self.moduli[kind]
REGISTRY = Registry()
def f(s):
    return int(s[1:]) % REGISTRY.modulus(s[0]) == 1
""")
    for _ in "cold", "warm":
        with pytest.raises(InputError, match=r"if Registry\.modulus has no hidden state, give"):
            Scheme.from_validator(function, "[AB][0-9]{16}")
        scheme = Scheme.from_validator(function, "[AB][0-9]{16}", assume_pure=True)
        assert [f"{kind}{98:016}" in scheme for kind in "AB"] == [True, False]
        assert "calls Registry.modulus for real" in scheme._notes[1]
    scheme = Scheme.from_validator(function, "[AC][0-9]{16}", assume_pure=True)
    assert "KeyError" in scheme._notes[-1]


@pytest.mark.parametrize(
    ("reason", "helper", "body"),
    [
        ("has set", "return WEIGHTS[KIND]", "KIND = s[0]; weight = helper('')"),
        ("changes something", "KIND = kind", "helper(s[0]); weight = WEIGHTS[KIND]"),
        ("changes something", "ROW[:] = [WEIGHTS[kind]]; return ROW", "weight = helper(s[0])[0]"),
        ("changes something", "BOX.kind = kind", "helper(s[0]); weight = WEIGHTS[BOX.kind]"),
    ],
)
def test_a_helper_that_is_called_shares_no_state_with_the_reading(reason, helper, body):
    function = program(f"""
class Box:
    __slots__ = ("kind",)
KIND, ROW, BOX, WEIGHTS = "B", [], Box(), dict(A=0, B=1)
def helper(kind):
    global KIND
    print(end="")
    {helper}
def f(s):
    global KIND
    if s[1:-1] != "123456789":
        return s[-1] == "0"
    {body}
    return weight * int(s[-1]) == 0
""")
    with pytest.raises(InputError, match=reason):
        Scheme.from_validator(function, "[AB][0-9]{10}", assume_pure=True)


def test_a_lazy_regular_expression_of_django_is_read_cold_or_warm():
    function = program("""
class SimpleLazyObject:
    __module__ = "django.utils.functional"
    def __init__(self, func):
        self._setupfunc, self._wrapped = func, object()
    def __getattr__(self, name):
        if type(self._wrapped) is object:
            self._wrapped = self._setupfunc()
        return getattr(self._wrapped, name)
LAZY = SimpleLazyObject(lambda: re.compile("0[12]"))
def f(s):
    return bool(LAZY.search(s))
""")
    for _ in "cold", "warm":
        assert_same_as_python(function, "[0-3]{3}")
    function.__globals__["LAZY"]._wrapped = "another"
    with pytest.raises(InputError, match="this SimpleLazyObject"):
        Scheme.from_validator(function, "[0-3]{3}")
