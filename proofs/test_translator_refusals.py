"""Programs that the translator must refuse, and proofs that try to cheat it."""

import sys
import textwrap
from dataclasses import replace
from functools import partial

import pytest

from nlcodes._proof.lemmas.decoder import Proof
from nlcodes._proof.lemmas.tactics.fit import annotated
from nlcodes._proof.trusted import decoder, source
from nlcodes._proof.trusted.kernel import Counterexample, Kernel, ProofError
from nlcodes._proof.trusted.logic import Term, integer, number, truth
from nlcodes._proof.trusted.model import LIST, Callee, NotModelled, Record
from nlcodes._proof.trusted.program import check, propose
from nlcodes._proof.trusted.source import Source, installed
from nlcodes._proof.trusted.translator import Translator

TRUE, FALSE = truth(True), truth(False)
CORE, COSET = Source(installed(), decoder.CODE), {"coset": installed()["coset"]}
PROGRAM = """\
from collections.abc import Sequence
from operator import mul
from nlcodes._core.coset import Coset
def same(xs: list[int]) -> list[int]:
    return xs
def other(xs: list[int]) -> list[int]:
    return []
def staged(a: int, stage: int = same) -> int:
    return a
def f(a: int, xs: list[int], ys: Sequence[int], code: Coset, g: int = same, h: int = other) -> int:
{}
    return 0
"""


class Plain:
    """A proof that promises nothing, and cites nothing."""

    def __init__(self):
        self.kernel, self.source = Kernel(), CORE

    def types(self, function):
        return annotated(self.source, function)

    def contract(self, function, arguments, result, promised):
        return TRUE, TRUE

    def invariant(self, function, loop, variables, done):
        return TRUE

    def prove(self, obligation):
        return self.kernel.prove(obligation.name, obligation.formula)


def translate(body, proof=None):
    proof, text = proof or Plain(), PROGRAM.format(textwrap.indent(body, "    "))
    proof.source = program = Source(COSET | {"program": text}, decoder.CODE)
    model, pending = decoder.Statement(proof.kernel).model, ["nlcodes._core.program.f"]
    contract_of = partial(propose, program, proof)
    for function in pending:
        translator = Translator(program, model, proof.prove, function, contract_of)
        pending += translator.check(proof.invariant)


SHARED, UNKNOWN = "may be shared", "is not modelled"
REFUSED = {
    # Lists that something else may refer to.
    "xs.append(1)": SHARED,
    "zs = xs\nzs.append(1)": SHARED,
    "zs = [1]\nws = zs\nzs[0] = 2": SHARED,
    "zs = [1]\nws = zs\nws[0] = 2": SHARED,
    "zs, ws = [1], [2]\nzs, ws = zs, zs\nzs.append(1)": SHARED,
    "zs = ws = [1]": UNKNOWN,
    "zs = [1]\nws = [zs]\nzs[0] = 2": SHARED,
    "zs = [1]\nws = [zs for _ in ys]\nzs[0] = 2": SHARED,
    "zs = [1]\nws = same(zs)\nzs[0] = 2": SHARED,
    "zs = same(xs)\nzs.append(1)": SHARED,
    "zs = [[1]]\nzs[0][0] = 2": UNKNOWN,
    "zs = [[1]]\nws = zs[0]\nws[0] = 2": SHARED,
    "zs = [1]\nif a > 0:\n    zs = xs\nzs.append(1)": SHARED,
    "zs = code.locators\nzs.append(1)": SHARED,
    "zs = [1]\nws = zs\nws += [2]": "an integer is needed",
    "zs = [1]\nfor y in ys:\n    zs.append(y)\n    ws = zs": "shares or loses",
    "zs = [1]\nws = [1]\nfor y in ys:\n    ws = zs\nzs[0] = 2": "shares or loses",
    "zs = [1]\nfor y in ys:\n    ws = zs\n    break\nzs.append(1)": SHARED,
    "zs = [1]\nfor zs in ys:\n    zs = [1]\n    zs.append(1)\n    break\nzs.append(1)": SHARED,
    "zs = [1]\nfor zs in [xs]:\n    break\nzs.append(1)": SHARED,
    "zs = set(xs)\nzs.add(1)": SHARED,
    "zs = set()\nws = zs\nzs.add(1)": SHARED,
    "zs = set()\nws = [zs]\nzs.add(1)": SHARED,
    "zs, b = set(), 1\nzs.add(1)": SHARED,
    "set = 1\nzs = set()": UNKNOWN,
    # A set has no order, and no length that is modelled.
    "zs = [1]\nzs.add(1)": "a set is needed",
    "zs = set()\nzs.append(1)": "a list is needed",
    "zs = set()\nzs.add(1)\nzs.append(1)": "a list is needed",
    "zs = set()\nzs.add(xs)": "an integer is needed",
    "zs = set()\nzs.add(1)\nreturn len(zs)": "is needed",
    "zs = set()\nzs.add(1)\nreturn zs[0]": "is needed",
    "zs = set()\nzs.add(1)\nzs[0] = 1": "is needed",
    "zs = set()\nzs.add(1)\nif zs:\n    return 1": "is needed",
    "zs = set()\nzs.add(1)\nws = list(zs)": "is needed",
    "zs = set()\nfor z in zs:\n    zs.add(z)": "is needed",
    "zs = set()\nws = same(zs)": "a list is needed",
    "zs = set()\nfor y in ys:\n    zs = [y]": "a set is needed",
    "zs = set(xs) ^ set(xs)": "an integer is needed",
    # What may never end.
    "zs = [1]\nfor z in zs:\n    zs.append(z)": SHARED,
    "zs = [1]\nfor i, z in enumerate(zs):\n    zs.append(z)": SHARED,
    "while a > 0:\n    a += 1": UNKNOWN,
    # Names.
    "b = nowhere": UNKNOWN,
    "if nowhere is None:\n    return 1": UNKNOWN,
    "if a > 0:\n    b = 1\nreturn b": UNKNOWN,
    "for y in ys:\n    b = y\nreturn b": UNKNOWN,
    "y = 0\nfor y in ys:\n    a = y\nreturn y": UNKNOWN,
    "len = 1\nreturn len(xs)": UNKNOWN,
    "return len(xs)\nlen = 1": UNKNOWN,
    "return len(xs)\nimport len": UNKNOWN,
    "return 1\nglobal same": UNKNOWN,
    "return 1\nb = yield": UNKNOWN,
    "b = (a := 1)": UNKNOWN,
    "del a": UNKNOWN,
    "return code.nothing": UNKNOWN,
    "code.n = 1": UNKNOWN,
    # Types.
    "return None": "not of the type",
    "return xs": "not of the type",
    "return True": UNKNOWN,
    "return 1.0": UNKNOWN,
    "return a / 1": UNKNOWN,
    "return a or 1": UNKNOWN,
    "if a:\n    return 1": "is needed",
    "if xs == code.b:\n    return 1": "a tuple is needed",
    "if code.b != xs:\n    return 1": "a tuple is needed",
    "if ys == ys:\n    return 1": "a tuple is needed",
    "if xs < xs:\n    return 1": "an integer is needed",
    "if a is a:\n    return 1": UNKNOWN,
    "zs = xs + ys": "an integer is needed",
    "zs = [1, 2] * a": "an integer is needed",
    "zs = same(ys)": "a list is needed",
    "zs = same(xs, xs)": "not of the type",
    "zs = same(xs=xs)": UNKNOWN,
    "return staged(a, h)": "not of the type",
    "return staged(a, same)": UNKNOWN,
    "b, c = xs": UNKNOWN,
    "b, c = 1, 2, 3": UNKNOWN,
    "return len(set(xs))": "is needed",
    "zs = set([xs])": "an integer is needed",
    "zs = {xs: 1 for _ in ys}": "an integer is needed",
    "return set(xs).get(1)": "a dict is needed",
    "return {y: y for y in ys}.get(a)": "not of the type",
    "b = {y: y for y in ys}.get(a)\nreturn b + 1": "an integer is needed",
    "for y in ys:\n    a = xs": "not of the type",
    # Each of these overflows for some a, with no want of memory.
    "return len(range(a))": UNKNOWN,
    "zs = range(a)": UNKNOWN,
    "zs = [0] * a": "an integer is needed",
    # Iterators, which can be used up, and other calls.
    "zs = enumerate(xs)": UNKNOWN,
    "zs = list(reversed(enumerate(xs)))": "Sequence is needed",
    "zs = list(zip(xs, xs))": UNKNOWN,
    "zs = list(zip(xs, ys, strict=True))": UNKNOWN,
    "zs = list(map(min, xs, xs))": UNKNOWN,
    "zs = list(map(mul, [xs], [xs]))": "an integer is needed",
    "zs = list(range(0, a, 2))": UNKNOWN,
    "zs = xs[1:]": UNKNOWN,
    "zs = [y for y in ys if y > 0]": UNKNOWN,
    "zs = [same(xs) for y in ys]": UNKNOWN,
    "for y in ys:\n    a = y\nelse:\n    a = 0": UNKNOWN,
    "print(a)": UNKNOWN,
    "return abs(a)": UNKNOWN,
    "raise ValueError": UNKNOWN,
    "assert a > 0": UNKNOWN,
    "try:\n    a = 1\nfinally:\n    a = 2": UNKNOWN,
}


@pytest.mark.parametrize("body", REFUSED)
def test_what_is_not_modelled_is_refused(body):
    with pytest.raises(NotModelled, match=rf"^f \(program.py, line 1\d\): .*{REFUSED[body]}"):
        translate(body)


UNSAFE = {
    "return xs[a]": "the index a is in range",
    "if xs:\n    return xs[-1]": "the index -1 is in range",  # Python would count from the end.
    "zs = xs[:a]": "the end of the slice is not negative",
    "if a != 0:\n    return 1 % a": "the divisor is positive",
    "if a != 0:\n    return 1 // a": "the divisor is positive",
    "return 1 % (a ^ 1)": "the divisor is positive",
    "return sum(map(mul, xs, ys))": "the two have the same length",
    "b = 1\nfor y in ys:\n    a = 1 % b\n    b = y": "the divisor is positive",
    "zs = [1]\nfor y in ys:\n    zs[0] = y": "the index 0 is in range",  # No invariant says so.
}


@pytest.mark.parametrize("body", UNSAFE)
def test_what_may_raise_is_refused(body):
    with pytest.raises(Counterexample, match=rf"f \(program.py, line 1\d\): {UNSAFE[body]}"):
        translate(body)


def test_their_safe_neighbours_are_not():
    translate("zs = [a]\nzs.append(a)\nzs[0] = len(zs)\nws = same(zs)\nreturn staged(a, g)")
    translate("if xs:\n    zs = list(xs)\n    zs[0] = 1")
    translate("if 0 < a < len(xs):\n    return xs[a] % a")


LAST = "def checksums("
ON_IMPORT = {
    "a builtin is hidden": (LAST, f"sum = min\n{LAST}"),
    "a function is hidden": (LAST, f"def checksums(a: int) -> int: return a\n{LAST}"),
    "an import is hidden": (LAST, f"from nlcodes._core.algebra import divide as mul\n{LAST}"),
    "another operator": ("import mul", "import add as mul"),
    "every name": ("import mul", "import mul\nfrom nlcodes._core.algebra import *"),
    "a module that is not read": (LAST, f"from nlcodes._core.unread import a\n{LAST}"),
    "the package": (LAST, f"from nlcodes._core import algebra\n{LAST}"),
    "a plain import": (LAST, f"import builtins\n{LAST}"),
    "a call": (LAST, f"globals().update(sum=min)\n{LAST}"),
    "a call in a value": (LAST, f"a = globals().update(sum=min)\n{LAST}"),
    "a call in a default": (LAST, f"def g(a: int = exec('sum = min')): return a\n{LAST}"),
    "a name bound in a type": (LAST, f"def g(a: (sum := min)): return a\n{LAST}"),
    "a condition": (LAST, f"if mul:\n    sum = min\n{LAST}"),
    "other builtins": (LAST, f"__builtins__ = mul\n{LAST}"),
    "a decorator": (LAST, f"@cached_property\n{LAST}"),
    "a type parameter": (LAST, "def checksums[sum]("),
    "a syntax error": (LAST, f"break\n{LAST}"),
    "a class that can change": ("frozen=True", "frozen=False"),
    "a base class": ("class Coset:", "class Coset(list):"),
    "a field that is none": ("import dataclass", "import InitVar, dataclass"),
    "a field with a default": ("b: tuple[int, ...]\n", "b: tuple[int, ...] = ()\n"),
    "fields in another order": ("    q: int\n    n: int\n", "    n: int\n    q: int\n"),
    "a property over a field": ("def moduli(", "def prime("),
    "a special method": ("def moduli(", "def __getattribute__("),
    "a decorator is hidden": ("def moduli(", "def cached_property("),
    "a method": ("    @property\n", ""),
    "a property with a statement": (
        "        return check_m",
        "        mul = 1\n        return check_m",
    ),
    "a property with another parameter": ("def moduli(self", "def moduli(mul"),
    "a second class": (LAST, f"class Other:\n    q: int\n{LAST}"),
    "a parameter that is not plain": (LAST, f"{LAST}sum, /, "),
    "other builtins by import": ("import mul", "import mul, mul as __builtins__"),
    # In the class these two names are one, so Python computes pow(k, k).
    "a name that Python rewrites": (
        "pow(k, j, self.prime) for k in self.locators] for j",
        "pow(_Coset__j, __j, self.prime) for _Coset__j in self.locators] for __j",
    ),
    "a property that reads itself": ("for k in self.locators]", "for k in self.power_rows]"),
}


@pytest.mark.parametrize("change", ON_IMPORT)
def test_what_could_change_a_meaning_is_refused(change):
    (old, new), texts = ON_IMPORT[change], installed()
    assert texts["coset"].count(old) == 1
    texts["coset"] = texts["coset"].replace(old, new)
    with pytest.raises(NotModelled):
        check(decoder.Statement(Kernel()), Proof, texts, only={"checksums"})


def test_a_function_cannot_stand_for_the_class():
    with pytest.raises(NotModelled, match="there is no class"):
        Source({"coset": "def Coset(q: int) -> int: return q"}, decoder.CODE)


@pytest.mark.parametrize("name", ["algebra/__init__.py", "algebra.abi3.so", "more.pyc"])
def test_what_python_would_import_first_is_refused(name, tmp_path, monkeypatch):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).touch()
    monkeypatch.setattr(source, "files", lambda _: tmp_path)
    with pytest.raises(NotModelled, match="could be imported in place of the source"):
        installed()


def test_the_source_that_is_read_is_the_one_that_is_imported():
    for short in ("algebra", "coset", "decoder"):
        module = sys.modules[f"nlcodes._core.{short}"]
        assert installed()[short] == module.__loader__.get_source(module.__name__)


def cheat(**methods):
    proof = Plain()
    vars(proof).update(methods)
    return proof


LOOP = "b = 1\nfor y in ys:\n    b = y\nreturn 1 % b"


@pytest.mark.parametrize(
    ("invariant", "step"),
    [
        (lambda b, done: FALSE, "holds at first"),
        (lambda b, done: b > 0, "keeps its invariant"),
        (lambda b, done: done.eq(0) & (b > 0), "keeps its invariant"),
        (lambda b, done: done < 0, "holds at first"),
    ],
)
def test_an_invariant_is_not_believed(invariant, step):
    proof = cheat(invariant=lambda _, __, variables, done: invariant(variables["b"], done))
    with pytest.raises(Counterexample, match=step):
        translate(LOOP, proof)


def test_an_invariant_cannot_speak_of_a_variable_that_comes_later():
    # If the call's result were this variable, every turn would seem to get the same one.
    later = integer("v0_staged")

    def invariant(_, __, variables, done):
        return done.eq(0) | variables["b"].eq(later)

    with pytest.raises(Counterexample, match="keeps its invariant"):
        translate("b = 0\nfor y in ys:\n    b = staged(y, g)", cheat(invariant=invariant))


@pytest.mark.parametrize(
    ("contract", "step"),
    [((FALSE, FALSE), r"f \(.*same gets what it needs"), ((TRUE, FALSE), r"same \(.*as promised")],
)
def test_a_contract_is_not_believed(contract, step):
    proof = cheat(contract=lambda function, *_: contract if function == "same" else (TRUE, TRUE))
    with pytest.raises(Counterexample, match=step):
        translate("zs = same(xs)\nreturn 1 % a", proof)


@pytest.mark.parametrize(
    ("given", "result"),
    [
        (number(0), LIST),
        (LIST, number(0)),
        (LIST, None),
        (decoder.CODE.fields["b"], decoder.CODE.fields["b"]),
        (Callee("builtins.len"), Callee("builtins.len")),
        (Record(decoder.CODE.name, {}),) * 2,
    ],
)
def test_a_type_is_not_believed(given, result):
    def types(function):
        return ([given], result) if function.endswith("same") else annotated(proof.source, function)

    proof = cheat(types=types)
    with pytest.raises(NotModelled, match=r"not of the type|is needed"):
        translate("zs = same(xs)", proof)


def test_a_type_says_nothing_of_the_value():
    def types(function):
        likes, result = annotated(proof.source, function)
        return [number(1), *likes[1:]], result

    proof = cheat(types=types)
    with pytest.raises(Counterexample, match="the divisor is positive"):
        translate("return 1 % a", proof)


class Agreeable:
    """Equal to anything."""

    __hash__ = None

    def __eq__(self, _):
        return True

    def __ne__(self, _):
        return False


@pytest.mark.parametrize(
    "like",
    [
        type("Twin", (Agreeable, Record), {})(decoder.CODE.name, {"nothing": number(0)}),
        Callee(type("Name", (Agreeable, str), {})("builtins.len")),
        replace(LIST, kind=type("Kind", (Agreeable, str), {})("list")),
        Agreeable(),
    ],
)
def test_a_type_that_only_looks_like_one_is_refused(like):
    with pytest.raises(NotModelled, match=r"the type \w+ is not modelled"):
        decoder.parameter(like, "code")


class Shifty:
    """A formula that is true where it is demanded, and false where it is used."""

    variables, __class__ = frozenset(), Term

    def substitute(self, _):
        return FALSE if sys._getframe(1).f_code.co_name == "_by_contract" else TRUE


@pytest.mark.parametrize(
    "methods",
    [
        {"contract": lambda function, *_: (TRUE, Shifty() if function == "same" else TRUE)},
        {"contract": lambda function, *_: (Shifty() if function == "same" else TRUE, TRUE)},
        {"invariant": lambda *_: Shifty()},
    ],
)
def test_a_formula_that_only_looks_like_one_is_refused(methods):
    with pytest.raises(TypeError, match="is not a term"):
        translate("zs = same(xs)\nfor y in ys:\n    a = y\nreturn 1 % a", cheat(**methods))


@pytest.mark.parametrize(
    "prove",
    [
        lambda kernel, obligation: kernel.prove("another", TRUE),
        lambda kernel, obligation: Kernel().prove("elsewhere", obligation.formula),
        lambda kernel, obligation: obligation,
    ],
)
def test_only_this_kernels_theorem_of_that_very_formula_counts(prove):
    proof = cheat(prove=lambda obligation: prove(proof.kernel, obligation))
    with pytest.raises(ProofError, match="the proof gave no theorem for this"):
        translate("a = 1", proof)


def test_the_proof_has_no_say_in_the_contract_of_decode():
    proof = cheat(contract=lambda function, *_: (FALSE if function == "decode" else TRUE, TRUE))
    with pytest.raises(Counterexample, match=r"decode \(.*the result is as promised"):
        check(decoder.Statement(proof.kernel), lambda *_: proof, only={"decode"})


def test_nor_in_that_of_checksums():
    """`Code.checksums` calls it too, so it is not enough that it suits `decode`."""
    proof, texts = cheat(contract=lambda *_: (FALSE, TRUE)), installed()
    texts["coset"] = texts["coset"].replace("    sums = [", "    return code.b\n    sums = [")
    with pytest.raises(Counterexample, match=r"checksums \(.*the result is as promised"):
        check(decoder.Statement(proof.kernel), lambda *_: proof, texts, only={"checksums"})
