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
    Option(
        "--crc", metavar="NAME|0xPOLY", help="Name a CRC, as in CRC-32C, or give its polynomial."
    ),
]
WidthOption = Annotated[
    int | None,
    Option("--width", metavar="BITS", help="Give the number of bits of a CRC that has no name."),
]
NotationOption = Annotated[
    str | None,
    Option(
        "--notation",
        metavar="NAME",
        help="Say how the polynomial is written. CRC-32 is 0x04C11DB7 (normal, the default), "
        "0xEDB88320 (reflected), 0x82608EDB (koopman) or 0x104C11DB7 (full).",
    ),
]
FunctionOption = Annotated[Text, _takes("MODULE:NAME", "Import and read this validator.")]
PatternOption = Annotated[Text, _takes("REGEX", "Cover the texts that match, such as [0-9]{16}.")]
AllowImports = Annotated[
    bool, _switch("--allow-imports", "Let claims files import Python code, which runs it.")
]


@dataclass(frozen=True)
class Given:
    files: Annotated[
        list[str] | None, Argument(metavar="FILE", help="Take the claims from these files.")
    ] = None

    crc: CrcOption = None
    width: WidthOption = None
    notation: NotationOption = None
    data_bits: Annotated[int | None, _takes("BITS", "A message has this many bits.")] = None

    scheme: Annotated[Text, _takes("NAME", "Name a check digit, such as luhn.")] = None

    function: FunctionOption = None
    pattern: PatternOption = None
    encoder: Annotated[Text, _takes("MODULE:NAME", "Import and read this encoder.")] = None
    decoder: Annotated[Text, _takes("MODULE:NAME", "Import and read this decoder too.")] = None
    word_bits: Annotated[int | None, _takes("BITS", "The decoder takes this many bits.")] = None
    raises: Annotated[Texts, _takes("MODULE:NAME", "This exception flags a word.")] = None
    assume_pure: Annotated[
        bool, _switch("--assume-pure", "If a function cannot be read, call it on every input.")
    ] = False

    verilog: Annotated[Texts, _takes("FILE", "Read this source. Repeat it for each file.")] = None
    netlist: Annotated[Text, _takes("FILE", "Read Yosys's JSON in place of source.")] = None
    top: Annotated[Text, _takes("NAME", "Name the module with the ports data and word.")] = None
    include: Annotated[Texts, _takes("DIR", "Look for included files in this folder.")] = None
    define: Annotated[Texts, _takes("A=1", "Define this macro.")] = None
    parameters: Annotated[
        Texts, Option("--parameter", metavar="W=64", help="Set a parameter of the top module.")
    ] = None
    symbol_bits: Annotated[int | None, _takes("BITS", "Count errors in symbols of this width.")] = (
        None
    )

    sample_sheet: Annotated[Text, _takes("FILE", "Look for collisions in this Illumina sheet.")] = (
        None
    )
    strict: Annotated[bool, _switch("--strict", "Each index must tell the samples apart.")] = False

    codebook: Annotated[Text, _takes("FILE", "Read lines, CSV or FASTA. Give - for stdin.")] = None
    column: Annotated[Text, _takes("NAME", "Pick a column by its header, or its index from 0.")] = (
        None
    )
    columns: Annotated[
        Text, _takes("FIRST:LAST", "Read one symbol from each of these columns.")
    ] = None
    separator: Annotated[Text, _takes("MARK", "Split at this mark, or at tab, space or none.")] = (
        None
    )
    metric: Annotated[Text, _takes("NAME", "Measure by hamming (the default), edit or indel.")] = (
        None
    )
    bits: Annotated[bool, _switch("--bits", "Read hexadecimal words or rows as bits.")] = False
    case_sensitive: Annotated[bool, _switch("--case-sensitive", "Tell a from A.")] = False

    generator: Annotated[Text, _takes("FILE", "Read a generator matrix over GF(q).")] = None
    parity_check: Annotated[Text, _takes("FILE", "Read a parity-check matrix over GF(q).")] = None
    coefficients: Annotated[Text, _takes("1,0,1,1", "List a polynomial from its top power.")] = None
    field_polynomial: Annotated[Text, _takes("NUMBER", "Define GF(q). For x^5+x^3+1, give 41.")] = (
        None
    )

    hx: Annotated[Text, _takes("FILE", "Read the X checks from this binary matrix.")] = None
    hz: Annotated[Text, _takes("FILE", "Read the Z checks from this binary matrix.")] = None
    css: Annotated[Text, _takes("FILE", "Read both from this JSON file instead.")] = None

    codec: Annotated[Text, _takes("FILE", "Read a file that `nlcodes design` wrote.")] = None

    q: Annotated[int | None, options.Q_OPTION] = None
    n: Annotated[int | None, options.N_OPTION] = None
    d: Annotated[int | None, options.D_OPTION] = None
    b: options.B = None
    modulus: Annotated[int | None, _takes("M", "Use M as the prime, even if it is not one.")] = None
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
