"""Options that several commands share, and the plot that `--plot` asks for."""

import re
from io import BytesIO
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from nlcodes._arguments import integer, show
from nlcodes._errors import InputError
from nlcodes._files import as_path, check_writable, write_file
from nlcodes._limits import MAX_MEMORY, MIN_MEMORY

Q_OPTION = Option("-q", metavar="Q", help="The alphabet has Q symbols.")
N_OPTION = Option("-n", metavar="N", help="A word has N symbols, with its checks.")
D_OPTION = Option("-d", metavar="D", help="The code is built for distance D.")

Json = Annotated[bool, Option("--json", help="Print the result as JSON.")]
Timeout = Annotated[
    float, Option(metavar="SECONDS", help="Allow this long for each claim that sets no timeout.")
]
Memory = Annotated[int, Option(metavar="MIB", help="Allow each claim this many MiB of memory.")]
Jobs = Annotated[int, Option(metavar="N", help="Work in N local processes.")]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Work on this Dask cluster.")]

B = Annotated[
    str | None,
    Option(
        "--b", metavar="B0,B1,...", help="Fix the d-1 check sums. Otherwise every b is covered."
    ),
]
SumModulus = Annotated[
    int | None,
    Option(metavar="M", help="Take the plain sum mod M, and not mod (d-1)(q-1)+1."),
]

CodecFile = Annotated[
    str, Argument(metavar="CODEC", help="Use this file, which `nlcodes design` wrote.")
]
Source = Annotated[
    str,
    Argument(
        metavar="FILE",
        help="Read these lines, or this table with --column. Without it, read standard input.",
    ),
]
Encoding = Annotated[
    str | None,
    Option(metavar="NAME", help="Name the input's encoding, such as cp1251, if it is not Unicode."),
]
PlotOption = Annotated[
    str | None,
    Option("--plot", metavar="OUT.png", help="Also draw the result, as PNG, SVG or PDF."),
]


def parse_integers(flag: str, text: str, separator: str, form: str) -> list[int]:
    parts = [part.strip() for part in text.split(separator)]
    if not all(re.fullmatch(r"-?[0-9]{1,100}", part) for part in parts):
        raise InputError(f"{flag} must be {form}, not {show(text)}")
    return [int(part) for part in parts]


def parse_b(text: str | None) -> list[int] | None:
    return None if text is None else parse_integers("--b", text, ",", "integers, such as 0,0")


def memory_bytes(mebibytes: int) -> int:
    return integer("--memory", mebibytes, MIN_MEMORY >> 20, limit=MAX_MEMORY >> 20) << 20


def output_path(text: str) -> Path:
    """Refuse a place that cannot take a file now, and not after the work is done."""
    path = as_path(text)
    check_writable(path)
    return path


class Plot:
    """A plot for a file. Make it before the work, so that a bad name fails early."""

    def __init__(self, name: str) -> None:
        self._path = output_path(name)
        self._form = self._path.suffix.lower().removeprefix(".")
        if self._form not in ("png", "svg", "pdf"):
            raise InputError(f"--plot must end in .png, .svg or .pdf, not {show(self._path.name)}")
        try:
            from matplotlib.figure import Figure
        except ImportError:
            raise InputError("--plot needs the extra 'plot': pip install matplotlib") from None
        self._figure = Figure(figsize=(8, 4.2), layout="constrained")
        self.axes = self._figure.subplots()

    def save(self, title: str, across: str, up: str) -> None:
        self.axes.set(title=title, xlabel=across, ylabel=up, axisbelow=True)
        self.axes.grid(alpha=0.25)
        picture = BytesIO()
        self._figure.savefig(picture, format=self._form, dpi=110)
        write_file(self._path, picture.getvalue(), overwrite=True)
