"""Figures for people: as a table, and as a plot in a file."""

from collections.abc import Sequence
from io import BytesIO
from typing import Annotated

from typer import Option

from nlcodes._arguments import show
from nlcodes._cli.options import output_path
from nlcodes._errors import InputError
from nlcodes._files import write_file

PlotOption = Annotated[
    str | None, Option("--plot", metavar="OUT.png", help="Also draw it, as PNG, SVG or PDF.")
]


def table(rows: Sequence[Sequence[str]], gap: str = "  ") -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [gap.join(map(str.rjust, row, widths)).rstrip() for row in rows]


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
