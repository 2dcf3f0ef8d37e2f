"""`nlcodes encode`."""

from functools import partial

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
    from nlcodes._codec.many import encode_texts

    table, ids = table_options(column, separator, header, status), TextCodec.load(codec)
    reader = ids._message_reader(pad)
    work = partial(encode_texts, ids.codec, reader)
    job = Job(Source(file, encoding), reader, work, prefix)
    all_well = convert_lines(job) if table is None else convert_column(job, table)
    return Status.OK if all_well else Status.BAD_INPUT
