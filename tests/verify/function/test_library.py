"""Each modelled built-in against CPython, on texts of one length and on texts of many."""

import pytest

from tests.verify.function.programs import assert_same_as_python, loaded

TEXTS = r"""
s.upper(), s.lower(), s.casefold(), s.swapcase(), s.title()
s.isdigit(), s.isalpha(), s.isalnum(), s.isspace(), s.isdecimal(), s.isnumeric(), s.isascii()
s.isupper(), s.islower()
s.strip(), s.lstrip(), s.rstrip(), s.strip("0a"), s.lstrip(s[-1:])
s.startswith("0"), s.endswith(("a", "1 ")), s.endswith(""), s.startswith(s[1:])
s.removeprefix("0"), s.removesuffix("a1"), s.removesuffix("")
s.zfill(4), s.rjust(4, "x"), s.ljust(2), s.center(5)
s.find("1"), s.find("a0"), s.find(""), s.rfind("1"), s.count("0"), s.count("00"), s.count("")
s.index("a")
s.rindex("0"), s.rfind("00"), s.rfind(""), s.encode().hex(), s.encode().lstrip(b"0a").decode()
s.replace("0", ""), s.replace("00", "x"), s.replace("a", s), s.replace("", "-")
tuple(s.split()), tuple(s.split("-")), tuple(s.split("00")), s.partition("-"), s.rpartition("0")
tuple(s.split("-", 1)), tuple(s.split("0", 0)), tuple(s.rsplit("0", 1)), tuple(s.rsplit("00"))
bytes.fromhex(s + "0"), tuple(itertools.pairwise(s))
s.translate({48: "zero", 97: None}), s.translate(str.maketrans("01", "ab", " "))
s.encode(), s.encode("ascii")
"-".join(s), s.join("xy"), "".join(reversed(s)), s[::-1], s * 2, 0 * s
s[0], s[-1]
s[1:], s[:-1], s[1::2], s[-2::-1], s[5:], s[: len(s) // 2], s[len(s) - 1 :]
s[int(s[0], 36) % 4]
"0" in s, s in "001a", "" in s, s in ("0", "a1", 3), s in {"00", "0"}, s in ["1"], s not in {"a": 1}
s == "01", s != s[::-1], s < "0a", s >= s[1:], "0" <= s <= "9", s == 0, s == None
int(s)
int(s, 16) % 7, int(s, 36) // 36, int(s, 11) > 11
int(s, 0)
float(s)
f"{s!r} {s:>4} {len(s):02}", "%s|%3s|%d%%" % (s, s, len(s)), "{1}{0!s:x<4}{k}".format(s, 1, k=s)
f"{s:>5}{s:*<4}{s:4s}", "%(a)s %(b)s" % {"a": s, "b": 1}, tuple(itertools.zip_longest(s, "ab"))
"%02ld" % len(s), "%(a1a)s" % {s: 1}
"%02ld" % len(s)
min(s), max(s), min(s, "1"), max(s, key=ord), tuple(sorted(s)), "".join(sorted(s, reverse=True))
len(set(s)), set(s) <= set("01"), set(s) == {"0"}, set(s) > {"0"}, bool(set(s) - {"0", "1"})
len(set(s) & {"0", "a"}), len(set(s) ^ {"0"}), len({"1"} | set(s))
"0" in set(s), tuple(sorted(set(s)))
frozenset("01").issuperset(s), set(s).issubset("01a"), set("a").isdisjoint(s)
tuple(zip(s, s[1:])), tuple(zip(s, "ab", range(9))), tuple(enumerate(s, 1)), tuple(zip())
tuple(zip("abc", s, strict=True)) if len(s) != 1 else tuple(zip(s, "", strict=True))
tuple(map(str.upper, s)), tuple(filter(str.isdigit, s)), tuple(map(operator.add, s, s[1:]))
tuple(zip(itertools.cycle("xy"), s)), tuple(itertools.chain(s, "z")), tuple(itertools.accumulate(s))
tuple(zip(s, itertools.count(3, 2), itertools.repeat(0))), tuple(itertools.islice(s, 2))
tuple(itertools.dropwhile(str.isdigit, s)), tuple(itertools.dropwhile(int, s[1:]))
functools.reduce(lambda a, b: b + a, s), functools.partial(str.replace, s, "0")("x")
next((c for c in s if c.isdigit()), None), any(c == "a" for c in s), all(c != "a" for c in s)
list(s).index("0"), list(s).count("0"), list(s) == ["0", "1"], tuple(s) < ("1", "a")
{c: i for i, c in enumerate(s)}.get("0"), len(dict(zip(s, s))), tuple({**{s: 1}})
{"0": 1, "00": 2.0, "a1": True, "000": 2.0, "a1a": True}[s]
isinstance(s, str), isinstance(s, (int, list)), type(s) is str, isinstance(len(s), int | None)
"""
ERRORS = "s < 1", '"%d" % s', '"%s %s" % (s,)', '"{} {0}".format(s)'
NUMBERS = r"""
n + m, n - m, n * m, -n, +n, ~n, abs(n - 20), n // 10, n // -3, n % 7, n % -7, divmod(n, 10)
n // m, n % m
n & 7, n & 6, n | m, n ^ m, n << 3, n >> 1, n**2, pow(n, 3, 7), pow(2, m), n / 4, round(n / 4)
n << m
n == 12, n != m, n < 21, 3 <= n < 100, n > m * m, bool(n), n in range(5, 50), n in range(0, 99, 3)
n == 12.0, n == True, n == "12", n + 0.5, n + True, (n > 5) + (m > 0), (n > 5) & (m > 0)
str(n), str(n * 1009), f"{n * 1009:07d}", "%05d" % (n * 1009), f"{n * 77:x}", f"{n * 77:012b}"
bin(n * 77), hex(n * 77), oct(n), n.bit_count(), n.bit_length(), chr(n % 26 + 65), repr(n * 999)
(n * 9).to_bytes(1, "big")
int.from_bytes(bytes([n % 256, m % 256]), "little"), sum(map(int, str(abs(n * 1009))))
min(n, m), max(n, m, 7), sum([n, m], 5), math.gcd(n, 6), (1, 2, 3)[m], tuple(range(m))
datetime.date(1896 + n % 8, m, 28 + n % 4).day
datetime.date(2000, n % 12 + 1, 1) < datetime.date(2000, 3, m % 3 + 1)
datetime.date(n, 1, 1).weekday()
datetime.datetime.strptime(f"{n % 100:02}0{m % 4}{28 + n % 4}", "%y%m%d").date().year
"""
PATTERNS = r"""
^[01]+$
\d{2}
0|a1?
(0*)(0?1)?
(?P<x>[0a])+?(1|-)
(\d)\1
(?:0|00)(1)?\Z
^(?!00)(?<!1).(?=.)
\b0\B
(?i)A.?
[^0]*-?$
"""
# The second has texts of each length up to 3.
SHAPES = {"dense": "", "ragged": "s = s.replace('x', '')\n"}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("expression", TEXTS.strip().splitlines())
def test_texts(expression, shape):
    function = loaded(f"{SHAPES[shape]}return {expression}")
    assert_same_as_python(function, "[0ax -][01_x-][01a x]")


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("expression", ERRORS)
def test_errors(expression, shape):
    assert_same_as_python(loaded(f"{SHAPES[shape]}return {expression}"), "[0x][1x]", raises=True)


@pytest.mark.parametrize("expression", NUMBERS.strip().splitlines())
def test_numbers(expression):
    function = loaded(f"n, m = int(s), int(s[-1]) - 1\nreturn {expression}")
    assert_same_as_python(function, "[0-2-][0-39][0-4]")


@pytest.mark.parametrize("pattern", PATTERNS.strip().splitlines())
def test_regular_expressions(pattern):
    function = loaded(f"""
        p, s = re.compile({pattern!r}), s.replace("x", "")
        found = p.match(s), p.search(s), re.fullmatch(p, s)
        return tuple(m and (m.span(), m[0], m.groups(), m.groupdict().get("x")) for m in found)
    """)
    assert_same_as_python(function, r"[0ax][01x-][01a\n]")


@pytest.mark.parametrize("pattern", [r"\D", "0+", "(0)(1)?", "^0|-$", "(a|0)1"])
def test_all_the_matches(pattern):
    function = loaded(f"""
        p = {pattern!r}
        swapped = re.sub(p, lambda m: m[0][::-1], s)
        return re.sub(p, "", s), swapped, tuple(re.findall(p, s)), tuple(re.split(p, s))
    """)
    assert_same_as_python(function, "[0a-][01-]{2}[01]")


@pytest.mark.parametrize(
    "expression",
    ["s.upper()", "s.lower()", "s.isupper(), s.islower()", "repr(s)", "int(s)", "s.split()"],
)
def test_characters_with_rules_of_their_own(expression):
    assert_same_as_python(loaded(expression), "[Σßǅ'٣²\x1c\xa01]{2}[Σa1]")
