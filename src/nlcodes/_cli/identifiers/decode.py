"""`nlcodes decode`."""

from functools import partial
from typing import Annotated

from typer import Option

from nlcodes._cli import options
from nlcodes._cli.console import Status
from nlcodes._cli.identifiers.column import convert_column, table_options
from nlcodes._cli.identifiers.job import (
    Column,
    FixedPrefix,
    Header,
    Job,
    Pad,
    Separator,
    WithStatus,
)
from nlcodes._cli.identifiers.lines import convert_lines
from nlcodes._cli.identifiers.source import Source
from nlcodes._codec.text import TextCodec


def decode(
    codec: options.CodecFile,
    file: options.Source = "-",
    detect_only: Annotated[
        bool, Option("--detect-only", help="Repair nothing: refuse every damaged line.")
    ] = False,
    encoding: options.Encoding = None,
    pad: Pad = False,
    column: Column = None,
    separator: Separator = None,
    header: Header = None,
    status: WithStatus = False,
    prefix: FixedPrefix = "",
) -> Status:
    """Repair each line, or each cell of a column, and print its message.

    Repairs are reported on standard error. A line or cell that cannot be decoded gives an empty
    one, and status 1. Put ? for a symbol that you cannot read.

    A line with more typos than the codec repairs can be "repaired" into the wrong message.
    Where that costs more than retyping, use --detect-only.
    """
    from nlcodes._codec.many import decode_texts

    table, ids = table_options(column, separator, header, status), TextCodec.load(codec)
    reader = ids._word_reader(pad)
    work = partial(decode_texts, ids.codec, reader, None if detect_only else ids.n)
    job = Job(Source(file, encoding), reader, work, prefix)
    all_well = convert_lines(job) if table is None else convert_column(job, table)
    return Status.OK if all_well else Status.FAILED
