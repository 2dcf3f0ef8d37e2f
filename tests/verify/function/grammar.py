"""Random programs that always end. `{name}` in a rule is drawn from the rules of that name."""

import re
import textwrap

TEXT_RULES = {
    "int": [
        *("a", "b", "int(s[{place}])", "{digit}", "len({text})", "len({list})", "int({text})"),
        *("({int} + {int})", "({int} - {int})", "({int} * {int})", "({int} % {int})", "-{int}"),
        *("({int} // {int})", "({int} // 10)", "({int} % 3)", "({int} & 3)", "({int} ^ {int})"),
        *("({int} if {bool} else {int})", "({int} or {int})", "({int} and {int})", "abs({int})"),
        *("{list}[{int}]", "{list}[{place}]", "x.pop()", "y.pop({place})", "sum({items})"),
        *("max({items})", "min({int}, {int})", "next(g, {int})", "h({int})", "bump({int})"),
        *("d[{text}]", "d.get({text}, {int})", "{text}.find({text})", "{text}.count('1')"),
        *("{list}.index({int})", "len(set({text}))", "{bool}", "{any}", "({int} * 1009)"),
    ],
    "text": [
        *("s", "t", "s[{place}]", "'1'", "''", "str({int})", "({text} + {text})", "{text}[::-1]"),
        *("{text}[{int}:]", "{text}[:{place}]", "{text}[{place}::2]", "{text}[{int}]"),
        *("{text}.strip('0')", "{text}.replace('1', {text})", "{text}.zfill(3)"),
        *("''.join(c for c in {text} if c != {text})", "'-'.join(map(str, {items}))"),
        *("({text} if {bool} else {text})", "('%02d' % {int})", "re.sub('0+', '', {text})"),
        *("({text} or {text})", "{text}.split('1')[-1]", "format({int}, '03b')"),
    ],
    "bool": [
        *("s[{place}] == '1'", "({int} < {int})", "({int} == {int})", "({text} < {text})"),
        *("({text} == {text})", "(not {any})", "({bool} and {bool})", "({bool} or {bool})"),
        *("({int} <= {int} < {int})", "({int} in {items})", "({text} in {text})", "({text} in d)"),
        *("all({items})", "any({items})", "({list} == {list})", "(x is y)", "({any} is None)"),
        *("{text}.isdigit()", "bool(re.match('0*1|2$', {text}))", "({list} < {list})"),
    ],
    "list": [
        *("x", "y", "[{int}, {int}]", "[]", "list({items})", "({list} + {list})", "{list}[{int}:]"),
        *("[{int} for a in {items} if {bool}]", "({list} if {bool} else {list})", "{list}[::-1]"),
        "sorted({items})",
    ],
    "items": [
        *("{list}", "map(int, {text})", "g", "({int} for a in {items})", "range({int} % 4)"),
        *("(a for a in {items} if {bool})", "reversed({list})", "d.values()", "walk({items})"),
        *("(i * a for i, a in enumerate({items}))", "(a - i for i, a in zip({items}, {items}))"),
    ],
    "any": ["{int}", "{text}", "{bool}", "None", "1.0", "({any} if {bool} else {any})", "{list}"],
    "place": ["0", "1", "2", "-1"],
    "digit": ["0", "1", "2", "7"],
    "statement": [
        *("a = {int}", "b += {int}", "t = {text}", "x = {list}", "y = {list}", "g = iter({items})"),
        *("a, b = {int}, {int}", "x[{int}] = {int}", "y[{place}] += {int}", "d[{text}] = {int}"),
        *("len(x) < 5 and x.append({int})", "len(y) < 5 and y.insert({int}, {int})", "x.reverse()"),
        *(
            "del y[{place}]",
            "a, *y = {items}",
            "h = lambda k, a=a: {int} + k",
            "x[1:] = {list}[:1]",
        ),
        *("if {bool}:[block]", "if {any}:[block]\nelse:[block]", "if {bool}:\n    {jump}"),
        *("for a in {items}:[loop]", "for t in {text}:[loop]\nelse:[block]"),
        "while (fuel := fuel - 1) > 0 and {bool}:[loop]",
        *("try:[block]\nexcept {error}:[block]", "try:[block]\nfinally:[block]"),
        "try:[block]\nexcept {error}:[block]\nexcept Exception:[block]\nelse:[block]",
    ],
    "jump": ["return {int}", "return {text}", "raise {error}"],
    "error": ["ValueError", "LookupError", "ZeroDivisionError", "TypeError"],
}
TEXT_PROGRAM = """\
def f(s):
    a, b, t, x, d, fuel = 1, int(s[0]), s[1:], [2, int(s[2])], dict([("1", 5)]), 5
    y, g, h = x, (int(c) + b for c in s), lambda k: k + a
    def bump(k):
        nonlocal b
        b = k
        return k
    def walk(items):
        nonlocal b
        for item in items:
            if item == a:
                return
            b += 1
            if item != 1:
                yield item
    try:[block][block]
    except ValueError:
        t += "!"
    return repr((a, b, t)), repr(x), repr(y), len(d)
"""


def widened(rules, **more):
    """The same rules, of which about half of the choices are now the new ones."""
    wider = dict(rules)
    for name, new in more.items():
        old = rules.get(name, [])
        wider[name] = [*old[:2], *new[:2], *old[2:], *new * max(1, len(old) // len(new))]
    return wider


OBJECT_RULES = widened(
    TEXT_RULES,
    int=[
        *("{box}.n", "len({set})", "{box}.plus({int})", "{box}.twice", "{box}.LIMIT"),
        *("{bytes}[{place}]", "int.from_bytes({bytes}[:2], 'big')", "sum({bytes})"),
        *("cached({int} % 3)", "weights(s[{place}])[{place}]", "table()[{int} % 3]"),
        *("len({bytes})", "Box.of({int}).n", "p.add({int})", "{text}.rfind({text})", "len({sub})"),
        *(
            "{row}[{place} % 2]",
            "{row}.n",
            "int({box})",
            "len({box})",
            "{box}[{int}]",
            "ORDER[{text}]",
        ),
        *("{size}.value", "({size} + {int})", "scratch({int})", "STATE.twice({int})", "int({sub})"),
        *("Cell({int}).k", "keyed(({int} % 2, 'x'))", "struct.unpack('>H', {bytes}[:2])[0]"),
    ],
    bool=[
        *("({int} in {set})", "(p is q)", "({set} <= {set})", "({set} == {set})"),
        *("({bytes} == {bytes})", "isinstance({box}, Gold)", "({text} in NAMES)"),
        *("any({text} == n for n in NAMES)", "{set}.isdisjoint({items})", "({box} == {box})"),
        *(
            "({sub} == {text})",
            "({text} < {sub})",
            "({text} in {sub})",
            "(not {box})",
            "({sub} in d)",
        ),
        *("({box} != {any})", "({box} < {box})", "(Cell({int}) == Cell({int}, {int}))"),
        *(
            "({size} is Size.ONE)",
            "({size} == {any})",
            "({row} == ({int}, 1))",
            "({size} in {items})",
        ),
        *("(logging.debug('%s', {any}) is None)", "hasattr({any}, 'n')"),
    ],
    items=["{bytes}", "sorted({set})", "{box}.items", "{box}", "reversed({box})", "{row}", "Size"],
    text=[
        *(
            "{bytes}.hex()",
            "str({box})",
            "str({sub})",
            "format({sub})",
            "('%s' % {sub})",
            "repr({sub})",
        ),
        *("{sub}[{place}:]", "{sub}.strip('1')", "({sub} + {text})", "''.join([{sub}, {text}])"),
        *(
            "{size}.name",
            "format({size})",
            "os.getenv('NLCODES_UNSET', {text})",
            "{bytes}.decode()",
        ),
    ],
    sub=["Text({text})", "Loud({text})", "Text({int})", "Name.ONE"],
    row=["Row({int})", "Row(m={int}, n={int})"],
    size=["Size.ONE", "Size({int} % 3)", "Size({int} % 2 + 1)"],
    box=["p", "q", "Box({int})", "Gold({int})", "({box} if {bool} else {box})"],
    set=[
        *("u", "{0, 2}", "set(map(int, {items}))", "({set} | {set})", "({set} & {set})"),
        *("({set} - {set})", "({set} ^ {set})", "{a % 3 for a in {items}}"),
    ],
    bytes=[
        *("z", "s.encode()", "b'1'", "({bytes} + {bytes})", "{bytes}[{place}:]", "{bytes}[::-1]"),
        *("bytes([{int} & 255])", "({int} % 300).to_bytes(2, 'little')", "bytearray({bytes})"),
        *("struct.pack('<H', {int} + 0)", "{bytes}.lstrip(b'1')"),
    ],
    statement=[
        *("p.n = {int}", "u.add({int} % 4)", "q = {box}", "p, q = q, p", "q.n += {int}"),
        *("q.twice = {int}", "u = {set}", "u |= {set}", "len(z) < 5 and z.append({int} & 255)"),
        *("z[{place}] = {int} % 256", "len(p.items) < 5 and p.items.append({int})"),
        "match {int}:\n  case 0 | 2:[block]\n  case a if {bool}:[block]",
        "match {any}:\n  case '1' | None:[block]\n  case True:[block]\n  case _:[block]",
    ],
)
OBJECT_PROGRAM = """\
import dataclasses, logging, os, struct
NAMES, WEIGHTS, TABLE = {"1", "01", "-"}, {}, None
ORDER = collections.OrderedDict({"1": 2, "0": 3})
Row = collections.namedtuple("Row", "n m", defaults=[1])
Size, Name = enum.IntEnum("Size", "ONE TWO"), enum.StrEnum("Name", {"ONE": "1"})
class Text(str):
    pass
class Loud(Text):
    def __new__(cls, text):
        return super(Loud, cls).__new__(cls, text[:2])
    def __str__(self):
        return self + "!"
@dataclasses.dataclass
class Cell:
    n: int
    k: int = 1
class State:
    def twice(self, k):
        self.k = k
        self.k += k
        return self.k
STATE = State()
def scratch(k):
    global LAST
    LAST = k
    return LAST + 1
@functools.cache
def keyed(key):
    return key[0] + len(key[1])
class Box:
    LIMIT = 2
    def __init__(self, n):
        self.n, self.items = n, [n]
    def plus(self, k):
        return self.n + k
    def add(self, k):
        self.n += k
        return k
    @property
    def twice(self):
        return 2 * self.n
    @twice.setter
    def twice(self, k):
        self.n = k // 2
    def __len__(self):
        return len(self.items) - (self.n == 1)
    def __getitem__(self, k):
        return self.items[k]
    def __int__(self):
        return self.n + 0
    def __repr__(self):
        return "B%d" % self.n
    def __lt__(self, other):
        return self.n < other.n
    @classmethod
    def of(cls, n):
        return cls(n % cls.LIMIT)
class Gold(Box):
    LIMIT = 3
    def plus(self, k):
        return super().plus(k) * 2
    def __eq__(self, other):
        return self.n == other.n if isinstance(other, Box) else NotImplemented
    def __gt__(self, other):
        return self.n >= other.n
@functools.cache
def cached(k):
    return 6 // (k + 1)
def weights(key):
    if key not in WEIGHTS:
        WEIGHTS[key] = [int(key) * i for i in range(3)]
    return WEIGHTS[key]
def table():
    global TABLE
    if TABLE is None:
        TABLE = 3, 1, 4
    return TABLE
""" + TEXT_PROGRAM.replace(
    "    try:", "    p, q, u, z = Box(b), Gold(1), {b, 1}, bytearray(b'12')\n    try:"
).replace("len(d)", "len(d), p.n, q.n, repr(p.items), repr(sorted(u)), bytes(z)")

BIT_RULES = {
    "int": [
        *("s", "a", "b", "{mask}", "({int} ^ {int})", "({int} & {mask})", "({int} >> {place})"),
        *("({int} << {place})", "({int} | {mask})", "~{int}", "{bit}", "({bit} * {mask})"),
        *("({int} if {bit} else {int})", "(-{bit} & {mask})", "({int} % 4)", "({int} // 2)"),
        *("(({int} & 3) + ({int} & 12))", "(3, 6, 1, 4)[{int} & 3]", "(3, 6, 1, 5)[{int} & 3]"),
        *(
            "({int} & {int})",
            "({int} | {int})",
            "({int} + {int})",
            "({int} - {bit})",
            "({int} * 4)",
        ),
        *("int(('0000' + bin({int} & 15)[2:])[-4:][::-1], 2)", "times({int} & 7, {place})"),
    ],
    "bit": [
        *("(s >> {place} & 1)", "({int} & 1)", "({int}.bit_count() % 2)", "(1 - {bit})"),
        *("({int} & 4 != 0)", "({bit} == {bit})", "(({bit} + {bit}) & 1)", "(not {bit})"),
        *("({int} < {int})", "({bit} and {bit})", "int(format({int} & 7, '03b')[1])"),
    ],
    "mask": ["(1)", "(5)", "(6)", "(63)", "(-2)"],
    "place": ["0", "1", "2", "3"],
    "statement": [
        *("a ^= {int}", "b = {int}", "a, b = b, a", "if {bit}:\n    a ^= {mask}"),
        *("if {bit}:[block]", "if {bit}:[block]\nelse:[block]", "for _ in range(2):[loop]"),
        "if {bit}:\n    {jump}",
        "a &= 255\nwhile a.bit_length() > 3:\n    a ^= 11 << a.bit_length() - 4",
        "b = {int} & 7\nif b:\n    a ^= EXP[LOG[b] + {place}]",
    ],
    "jump": ["return (a & 255) << 5 | s"],
}
BIT_PROGRAM = """\
EXP, LOG = [1, 2, 4, 3, 6, 7, 5] * 2, [0, 0, 1, 3, 2, 6, 4, 5]
def times(x, k):
    return EXP[LOG[x] + k] if x else 0
def f(s):
    a, b = s, 3
    if True:[block][block]
    return (a & 255) << 5 | s
"""

REGEX_RULES = {
    "part": [
        *("a", "b", ".", "[a-]", "{part}{part}", "({part}{part}){times}", "(?:{part}|{part})"),
        *("({part}|{part}{part}){times}", "(?:{part}|){times}", "[ab]{times}", "({part})", "^"),
        *("(?={part})", "(?!{part}{part})", "(?<=a)", "$", r"\b", "(a)?(?:b|(.))", r"(.)\1"),
    ],
    "times": ["?", "*", "+", "??", "*?", "+?", "{2}", "{1,2}"],
    "statement": ["{part}{part}{part}"],
}


def program(chance, rules, template):
    """The first rules of each name are the simplest, and are all that is left when it gets deep."""

    def expression(text, depth, in_loop):
        def drawn(match):
            options = rules[match[1]] + ["break", "continue"] * 2 * (match[1] == "jump" and in_loop)
            if depth + chance.randrange(3) > 2 and match[1] != "jump":
                options = options[: 4 if depth < 4 else 1]
            return expression(chance.choice(options), depth + 1, in_loop)

        return re.sub(r"\{([a-z]+)\}", drawn, text)

    def blocks(text, depth, in_loop, indent="    "):
        def drawn(match):
            options = [rule for rule in rules["statement"] if depth < 2 or "[block]" not in rule]
            options = [rule for rule in options if depth < 2 or "[loop]" not in rule]
            inside = in_loop or match[1] == "loop"
            lines = [
                blocks(expression(chance.choice(options), 0, inside), depth + 1, inside)
                for _ in range(chance.randint(1, 2))
            ]
            return "\n" + textwrap.indent("\n".join(lines), indent)

        return re.sub(r"\[(block|loop)\]", drawn, text)

    return blocks(template, 0, False, " " * 8)
