"""Programs from text, and the comparison of a reading with CPython on every word."""

import linecache
import textwrap
from functools import partial
from itertools import count, product

from nlcodes.verify._readers.python.reading import read
from nlcodes.verify._readers.python.real_calls import Raised, outcome
from nlcodes.verify._readers.python.validators import TextReader
from nlcodes.verify._readers.python.word_patterns import forms_of
from nlcodes.verify._symbolic.diagrams import Node

HEADER = """\
import re, math, operator, itertools, functools, datetime, string, contextlib, collections, enum
"""
_NUMBERS = count()


def loaded(source, name="f"):
    """A body, an expression or a whole module. The function is `f`, and its argument is `s`."""
    source = textwrap.dedent(source).strip("\n")
    if f"def {name}(" not in source and f"\n{name} = " not in source:
        body = source if "return" in source else f"return {source}"
        source = f"def {name}(s):\n{textwrap.indent(body, '    ')}"
    source, file = f"{HEADER}{source}\n", f"<program {next(_NUMBERS)}>"
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    names = {"__name__": "program"}
    exec(compile(source, file, "exec", dont_inherit=True), names)
    return names[name]


def words_of(pattern):
    return ["".join(word) for word in product(*forms_of(pattern)[0])]


def always_raises(function, pattern):
    return all(type(outcome(function, word)) is Raised for word in words_of(pattern))


def assert_same_as_python(function, pattern, *, raises=False):
    """The very value, or the type of the exception. No sample is compared first."""
    alphabets = forms_of(pattern)[0]
    found, _ = read(function, partial(TextReader, alphabets), lambda r: r.outcomes(function, True))
    assert always_raises(function, pattern) == raises, "no value would be compared"
    for word in words_of(pattern):
        value = found
        while type(value) is Node:
            value = value.kids[alphabets[value.level].index(word[value.level])].lowered
        assert repr(value) == repr(outcome(function, word)), word


def cases(text):
    """Programs with a blank line between them. A first line `# PATTERN` sets the pattern."""
    for program in textwrap.dedent(text).strip("\n").split("\n\n"):
        first, _, rest = program.partition("\n")
        yield (first[2:], rest) if first.startswith("# ") else (None, program)
