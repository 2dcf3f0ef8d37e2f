"""After a harmless change to the core, the proof says what has to follow it, and where."""

import re
import textwrap
from dataclasses import replace

import pytest

from nlcodes._proof.lemmas import decoder
from nlcodes._proof.lemmas.tactics.prover import Prover
from nlcodes._proof.lemmas.tactics.steps import Function, Lemma
from nlcodes._proof.trusted.decoder import Statement
from nlcodes._proof.trusted.kernel import Counterexample, Kernel, ProofError
from nlcodes._proof.trusted.program import check
from nlcodes._proof.trusted.source import installed
from proofs.test_decoder import changed
from tests.helpers import ROOT

STEPS = [step for stage in decoder.STAGES for step in stage.STEPS]


def renamed(module, old, new):
    texts = installed()
    return texts | {module: re.sub(rf"\b{old}\b", new, texts[module])}


def replay(texts, *only, edit=lambda step: step, more=()):
    def proof(*given):
        return Prover(*given, [*map(edit, STEPS), *more])

    return check(Statement(Kernel()), proof, texts, set(only))


def place(function, module, lemmas):
    return (
        rf"{function} \({module}.py, line \d+\): its proof in lemmas/decoder/{lemmas}.py, line \d+"
    )


@pytest.mark.parametrize(
    ("change", "said"),
    [
        (
            ("decoder", "reach", "window"),
            place("lift", "decoder", "syndromes") + r", names `reach`, .* in the hint `\(\(residue",
        ),
        (
            ("algebra", "inverse", "reciprocal"),
            place("solve_vandermonde", "algebra", "values") + ", names `inverse`, .* in the hint",
        ),
        (
            ("decoder", "candidate", "guess"),
            place("apply", "decoder", "acceptance") + ", names `candidate`, .* in the invariant",
        ),
        (
            ("coset", "word", "symbols"),
            place("checksums", "coset", "sums") + ", needs it to have a parameter called `word`",
        ),
        (
            ("algebra", "divide", "deflate"),
            r"lemmas/decoder/roots.py, line \d+, has the proof of `divide`, which is not in",
        ),
    ],
)
def test_a_new_name_is_followed_to_the_lemma_file_before_any_solver_is_asked(change, said):
    with pytest.raises(ProofError, match=said) as caught:
        replay(renamed(*change))
    assert not isinstance(caught.value, Counterexample)


def test_so_is_a_new_loop():
    loop = "    reach = 0\n    for _ in range(damaged):\n        reach += q - 1\n"
    with pytest.raises(ProofError, match="has invariants for 0 of its loops, and it has 1"):
        replay(changed("decoder", "    reach = damaged * (q - 1)\n", loop))


@pytest.mark.parametrize(
    ("name", "fields", "said"),
    [
        ("lift", {"by": {"keep 1": "q"}}, "has hints for 'keep 1', and it has no such place"),
        ("lift", {"by": {"return": "nothing(q)"}}, "names `nothing`, which is not there"),
        (
            "lift",
            {"by": {"return": "old_reach"}},
            r"Its proof is in lemmas/decoder/syndromes.py, line \d+, with hints under 'return'. "
            "On this path, the hint `old_reach` could not be used",
        ),
        ("plain_total(m, y[])", {"by": "nothing(m)"}, r"the lemma `plain_total` in .* `nothing\(m"),
        ("plain_total(m, y[])", {"says": "total(m, y) == 1"}, "the lemma `plain_total` in lemmas/"),
    ],
)
def test_no_hint_is_dropped_in_silence(name, fields, said):
    def edit(step):
        is_it = isinstance(step, Function | Lemma) and name in vars(step).values()
        return replace(step, **fields) if is_it else step

    with pytest.raises(ProofError, match=said):
        replay(installed(), "lift", "checksums", edit=edit)


@pytest.mark.parametrize(
    ("new", "said"),
    [("pre: modulus >", "the proof does not fit"), ("pre: size > 0", "in the contract `size > 0`")],
)
def test_nor_is_a_contract(new, said):
    with pytest.raises(ProofError, match=rf"lift \(decoder.py, line \d+\): {said}"):
        replay(changed("decoder", "pre: modulus > 0", new), "lift")


HELPER = '''

def value_at(polynomial: Sequence[int], x: int) -> int:
    """By Horner's rule."""
    value = 0
    for coefficient in polynomial:
        value = value * x + coefficient
    return value
'''
LOOP = """\
        value = 0
        for coefficient in rest:
            value = value * k + coefficient
"""


def test_the_repair_that_the_manual_works_through():
    texts = changed("algebra", LOOP, "        value = value_at(rest, k)\n")
    texts["algebra"] += HELPER
    page = (ROOT / "docs/development/keeping-the-proof.md").read_text(encoding="utf-8")
    assert textwrap.indent(HELPER.strip(), "    ") in page
    both = "find_roots", "value_at"
    with pytest.raises(ProofError, match=r"roots.py, line \d+, has invariants for 2 of its loops"):
        replay(texts, *both)

    def one_loop(step):
        is_it = isinstance(step, Function) and step.name == "find_roots"
        return replace(step, loops=step.loops[:1]) if is_it else step

    with pytest.raises(Counterexample, match="It calls `value_at`, of whose result no `post` says"):
        replay(texts, *both, edit=one_loop)
    steps = Function(
        "value_at",
        post=["result == horner(len(polynomial), polynomial, x)"],
        loops=[["value == horner(done, polynomial, x)"]],
        pre=["is_code"],
    )
    assert all(f'"{text}"' in page for text in (*steps.pre, *steps.post, *steps.loops[0]))
    assert replay(texts, *both, edit=one_loop, more=[steps]) == ["value_at", "find_roots"]
