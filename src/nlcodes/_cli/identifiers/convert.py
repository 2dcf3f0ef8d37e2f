"""`nlcodes encode` and `nlcodes decode`."""

from typing import Annotated

from typer import Option

from nlcodes._cli import options
from nlcodes._cli.console import Status
from nlcodes._cli.identifiers.candidates import Decoder, read_known
from nlcodes._cli.identifiers.column import convert_column, table_options
from nlcodes._cli.identifiers.job import Job
from nlcodes._cli.identifiers.lines import convert_lines
from nlcodes._cli.identifiers.source import InputFile
from nlcodes._codec.many import Converter
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError

Pad = Annotated[bool, Option("--pad", help="Restore the leading zeros of numbers that are short.")]
FixedPrefix = Annotated[
    str,
    Option(
        metavar="TEXT",
        help="Require and keep this start of every identifier, such as AB-.",
        show_default=False,
    ),
]
Column = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="Read a table, and change this column. Give its header, or its index from 0.",
    ),
]
Separator = Annotated[
    str | None,
    Option(
        metavar="MARK",
        help="Split cells at this mark. Commas, semicolons, tabs and bars are detected.",
    ),
]
Header = Annotated[
    bool | None,
    Option("--header/--no-header", help="Say whether a column given by index has a header."),
]
WithStatus = Annotated[
    bool, Option("--status", help="Add columns for each cell's status and its text as received.")
]


def encode(
    codec: options.CodecFile,
    file: options.Source = "-",
    encoding: options.Encoding = None,
    pad: Pad = False,
    column: Column = None,
    separator: Separator = None,
    header: Header = None,
    status: WithStatus = False,
    prefix: FixedPrefix = "",
) -> Status:
    """Add check symbols to each line, or to each cell of a column.

    A bad line or cell gives an empty one, its cause on standard error, and status 2.
    """
    table, ids = table_options(column, separator, header, status), TextCodec.load(codec)
    reader = ids._message_reader(pad)
    work = Converter(ids.codec, reader).encode
    job = Job(InputFile(file, encoding), reader, work, prefix)
    all_well = convert_lines(job) if table is None else convert_column(job, table)
    return Status.OK if all_well else Status.BAD_INPUT


def decode(
    codec: options.CodecFile,
    file: options.Source = "-",
    detect_only: Annotated[
        bool, Option("--detect-only", help="Repair nothing, and refuse every damaged line.")
    ] = False,
    encoding: options.Encoding = None,
    pad: Pad = False,
    column: Column = None,
    separator: Separator = None,
    header: Header = None,
    status: WithStatus = False,
    prefix: FixedPrefix = "",
    known: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="Accept only the identifiers in this file, which has one on each line.",
        ),
    ] = None,
) -> Status:
    """Repair each line or cell, and print its message.

    Repairs are reported on standard error. A line or cell that cannot be decoded gives an empty
    one, and status 1. Put ? for a symbol that you cannot read.

    A line with more typos than the codec repairs can be "repaired" into the wrong message.
    Where that costs more than retyping, use --detect-only.

    With --known, a swapped, dropped or doubled symbol is repaired too, if exactly one known
    identifier fits.
    """
    table, ids = table_options(column, separator, header, status), TextCodec.load(codec)
    reader = ids._word_reader(pad)
    if known == file == "-":
        raise InputError("--known and the input cannot both be standard input")
    issued = (
        None if known is None else read_known(InputFile(known, None), ids.codec, reader, prefix)
    )
    work = Decoder(Converter(ids.codec, reader), None if detect_only else ids.n, prefix, issued)
    job = Job(InputFile(file, encoding), reader, work, prefix)
    all_well = convert_lines(job) if table is None else convert_column(job, table)
    return Status.OK if all_well else Status.FAILED
