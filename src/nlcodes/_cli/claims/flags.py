"""The flags that name a code. Each has the name of its key in a claims file."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Annotated, Any

from typer import Argument, Option

from nlcodes._cli import options
from nlcodes._cli.console import Status


def _takes(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text)


def _switch(flag: str, text: str) -> Any:
    return Option(flag, help=text)


Text = str | None
Texts = list[str] | None
CrcOption = Annotated[
    str | None,
    Option("--crc", metavar="NAME|0xPOLY", help="A CRC's name, as CRC-32/ISCSI, or polynomial."),
]
WidthOption = Annotated[
    int | None, Option("--width", metavar="BITS", help="The width, for a polynomial.")
]
NotationOption = Annotated[
    str | None,
    Option(
        "--notation",
        metavar="NAME",
        help="Of the polynomial. CRC-32 is 0x04C11DB7 (normal, the default), "
        "0xEDB88320 (reflected), 0x82608EDB (koopman) or 0x104C11DB7 (full).",
    ),
]
FunctionOption = Annotated[Text, _takes("MODULE:NAME", "Your validator, imported; with --pattern.")]
PatternOption = Annotated[Text, _takes("REGEX", "Its words, such as [0-9]{16}.")]
AllowImports = Annotated[
    bool, _switch("--allow-imports", "Let claims files import Python code, which runs it.")
]


@dataclass(frozen=True)
class Given:
    files: Annotated[list[str] | None, Argument(metavar="FILE", help="Claims files.")] = None

    crc: CrcOption = None
    width: WidthOption = None
    notation: NotationOption = None
    data_bits: Annotated[int | None, _takes("BITS", "Data bits of the CRC or encoder.")] = None

    scheme: Annotated[Text, _takes("NAME", "A check digit, such as luhn; with -n.")] = None

    function: FunctionOption = None
    pattern: PatternOption = None
    encoder: Annotated[Text, _takes("MODULE:NAME", "Your encoder; with --data-bits.")] = None
    decoder: Annotated[Text, _takes("MODULE:NAME", "Its decoder; with --word-bits.")] = None
    word_bits: Annotated[int | None, _takes("BITS", "Bits of the decoder's word.")] = None
    raises: Annotated[Texts, _takes("MODULE:NAME", "An exception with which it flags.")] = None
    assume_pure: Annotated[
        bool, _switch("--assume-pure", "If a function cannot be read, call it on every input.")
    ] = False

    verilog: Annotated[Texts, _takes("FILE", "Your (System)Verilog; repeat it for each.")] = None
    netlist: Annotated[Text, _takes("FILE", "In its place, Yosys's JSON.")] = None
    top: Annotated[Text, _takes("NAME", "The module with the ports data, word, ...")] = None
    include: Annotated[Texts, _takes("DIR", "A folder of included files.")] = None
    define: Annotated[Texts, _takes("A=1", "A macro.")] = None
    parameters: Annotated[
        Texts, Option("--parameter", metavar="W=64", help="A parameter of the top module.")
    ] = None
    symbol_bits: Annotated[int | None, _takes("BITS", "Count errors in symbols so wide.")] = None

    sample_sheet: Annotated[Text, _takes("FILE", "An Illumina sample sheet.")] = None
    strict: Annotated[bool, _switch("--strict", "Each index must tell the samples apart.")] = False

    codebook: Annotated[Text, _takes("FILE", "Words as lines, CSV or FASTA; - is stdin.")] = None
    column: Annotated[Text, _takes("NAME", "Their column: a header, or an index from 0.")] = None
    columns: Annotated[Text, _takes("FIRST:LAST", "Their columns, one symbol in each.")] = None
    separator: Annotated[Text, _takes("MARK", "Between columns; or tab, space, none.")] = None
    metric: Annotated[Text, _takes("NAME", "hamming (the default), edit or indel.")] = None
    bits: Annotated[bool, _switch("--bits", "Read hexadecimal words or rows as bits.")] = False
    case_sensitive: Annotated[bool, _switch("--case-sensitive", "Keep letter case.")] = False

    generator: Annotated[Text, _takes("FILE", "A generator matrix over GF(q).")] = None
    parity_check: Annotated[Text, _takes("FILE", "A parity-check matrix over GF(q).")] = None
    coefficients: Annotated[Text, _takes("1,0,1,1", "A generator polynomial, top first.")] = None
    field_polynomial: Annotated[Text, _takes("NUMBER", "Of GF(q): 41 or 0x29 is x^5+x^3+1.")] = None

    hx: Annotated[Text, _takes("FILE", "A quantum CSS code's X checks; with --hz.")] = None
    hz: Annotated[Text, _takes("FILE", "Its Z checks, as a binary matrix.")] = None
    css: Annotated[Text, _takes("FILE", "A quantum CSS code, as JSON.")] = None

    codec: Annotated[Text, _takes("FILE", "A saved codec.")] = None

    q: Annotated[int | None, options.Q_OPTION] = None
    n: Annotated[int | None, options.N_OPTION] = None
    d: Annotated[int | None, options.D_OPTION] = None
    b: options.B = None
    modulus: Annotated[int | None, _takes("M", "In place of the prime, even if composite.")] = None
    sum_modulus: options.SumModulus = None


def with_given(command: Callable[..., Status]) -> Callable[..., Status]:
    """Typer reads flags from a signature, so those of `Given` take the first one's place."""
    shared = inspect.signature(Given).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @wraps(command)
    def run(**flags: Any) -> Status:
        return command(Given(**{name: flags.pop(name) for name in shared}), **flags)

    parameters = [*shared.values(), *own]
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
