"""`--function` and `--encoder`: the only flags that import the user's code."""

from pathlib import Path
from typing import Annotated

from typer import Option

from nlcodes.verify import Linear, Scheme
from nlcodes.verify._readers.python.imports import imported

FunctionOption = Annotated[
    str | None, Option(metavar="MODULE:NAME", help="Your validator, imported; with --pattern.")
]
PatternOption = Annotated[
    str | None, Option(metavar="REGEX", help="Its words, of one length: [0-9]{16}.")
]
EncoderOption = Annotated[
    str | None, Option(metavar="MODULE:NAME", help="Your encoder, int to int; with --data-bits.")
]


def validator_from_flags(function: str, pattern: str) -> tuple[str, Scheme]:
    with imported("--function", function, Path()) as is_valid:
        return f"{function} on {pattern}", Scheme.from_validator(is_valid, pattern)


def encoder_from_flags(encoder: str, data_bits: int) -> tuple[str, Linear]:
    with imported("--encoder", encoder, Path()) as encode:
        return f"{encoder} on {data_bits} data bits", Linear.from_encoder(encode, data_bits)
