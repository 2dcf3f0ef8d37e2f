"""What newer Pythons add is read as they run it, or refused by name. `make pythons` runs each."""

import ast
import sys

import pytest

from nlcodes import InputError
from nlcodes.verify import Scheme
from nlcodes.verify._readers.python import known
from tests.package import pythons
from tests.verify.function.programs import assert_same_as_python, cases, loaded

# Each begins with the first Python that can run it, and with the reason for a refusal.
READ = """
    # 14
    def inner(digits: Missing[str]) -> int:
        return int(digits)
    return inner(s)

    # 11
    bool(re.match(r"[01]2$", s)), math.gcd(int(s), 6), math.isqrt(int(s))

    # 11
    def listed(allowed, self, number=None):
        return number in allowed
    class Cards:
        is_test = functools.partial(listed, ("12",))
    CARDS = Cards()
    def f(s):
        return CARDS.is_test(s), Cards.is_test(s)

    # 15
    lazy from string import octdigits as DIGITS
    lazy import colorsys
    def f(s):
        return s == DIGITS[1:3], colorsys.ONE_THIRD
"""
REFUSED = """
    # 14 Placeholder
    CARD = "12"
    f = functools.partial(operator.eq, functools.Placeholder, CARD)

    # 14 Placeholder
    functools.partial(operator.eq, functools.Placeholder, "12")(s)

    # 12 syntax TypeAlias
    if s == "never":
        type len = int
    return len(s)

    # 12 syntax FunctionDef.type_params
    def g[T](s: T):
        return True
    f = g

    # 14 syntax TemplateStr
    t"{s}" != ""

    # 15 unpacks in a comprehension
    [*c for c in s]

    # 15 unpacks in a comprehension
    {**d for d in [{s: 1}]}

    # 15 frozendict
    TABLE = frozendict(a=1)
    def f(s):
        return TABLE != s

    # 11 this Random
    import random
    CHANCE = random.Random()
    def f(s):
        return CHANCE != s
"""


def since(text):
    for head, source in cases(text):
        version, _, reason = head.partition(" ")
        too_old = pytest.mark.skipif(sys.version_info[1] < int(version), reason=f"3.{version}")
        yield pytest.param(source, reason, marks=too_old)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize(("source", "reason"), list(since(READ)))
def test_it_is_read_as_this_python_runs_it(source, reason):
    assert_same_as_python(loaded(source), "[012]{2}")


@pytest.mark.parametrize(("source", "reason"), list(since(REFUSED)))
def test_it_is_refused_by_name(source, reason):
    with pytest.raises(InputError, match=reason):
        Scheme.from_validator(loaded(source), "[012]{2}")


@pytest.mark.skipif(sys.version_info < (3, 15), reason="3.15")
def test_a_lazy_import_in_another_module_is_resolved(tmp_path, monkeypatch):
    (tmp_path / "lazy_cards.py").write_text("lazy from string import octdigits\n")
    monkeypatch.syspath_prepend(tmp_path)
    function = loaded("import lazy_cards\ndef f(s):\n    return lazy_cards.octdigits == s * 4")
    assert_same_as_python(function, "[012]{2}")


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="annotations are lazy")
def test_an_annotation_that_is_evaluated_and_raises_is_refused():
    with pytest.raises(InputError, match="annotation"):
        Scheme.from_validator(loaded("def inner(x: int[3]):\n    return x\nreturn inner(s)"), "a")


def test_make_pythons_runs_on_each_python_of_the_list():
    assert [f"3.{minor}" for _, minor in known.PYTHONS] == pythons.VERSIONS


def test_a_python_that_is_not_on_the_list_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 16, 0))
    with pytest.raises(InputError, match=r"CPython 3\.11 to 3\.15, and this is CPython 3\.16"):
        Scheme.from_validator(bool, "a")


def test_a_field_that_is_not_on_the_list_is_refused(monkeypatch):
    monkeypatch.setitem(known._FIELDS, "Call", {"func", "args"})
    assert "1" in Scheme.from_validator(loaded("int(s)"), "[01]")
    with pytest.raises(InputError, match=r"syntax Call\.keywords"):
        Scheme.from_validator(loaded("int(s, base=2)"), "[01]")
    assert all(issubclass(getattr(ast, name), ast.AST) for name in known._FIELDS)
