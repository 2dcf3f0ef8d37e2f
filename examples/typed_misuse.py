"""Mistakes that mypy and pyright both catch. Each line that says `caught` is reported."""

from typing import assert_never

from nlcodes import Code
from nlcodes.verify import Verdict, verify_distance


def mistakes(code: Code) -> None:
    code.decode("01230")  # caught: text for a word
    print(code.decode([0, 1, 2, 3, 0]).codewrod)  # caught: a misspelt field
    code.q = 5  # caught: assigning to a code
    code.decode([0.5, 1, 2, 3, 0])  # caught: a float for a symbol
    verify_distance(code, 3, method="z3")  # caught: no such method
    match verify_distance(code, 3).verdict:
        case Verdict.PROVED | Verdict.REFUTED:
            pass
        case unhandled:
            assert_never(unhandled)  # caught: `unknown` is not handled
