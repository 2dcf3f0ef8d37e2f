"""The commands, put together."""

from typing import Annotated

import typer

from nlcodes import __version__
from nlcodes._cli import compare, decode, design, distance, encode, info, prove, verify
from nlcodes._cli.console import Status, guarded, say

app = typer.Typer(
    help="Error-correcting codes over any alphabet, with machine-checked guarantees.",
    epilog="Exit status: 0 all as expected; 1 a verdict against expectation, or a line that cannot "
    "be decoded; 2 bad usage or input; 3 no verdict in time; 130 interrupted; 141 output closed.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

for command in (
    verify.verify,
    distance.distance,
    prove.prove,
    info.info,
    compare.compare,
    design.design,
    encode.encode,
    decode.decode,
):
    app.command()(guarded(command))


@guarded
def _print_version() -> Status:
    say(f"nlcodes {__version__}")
    return Status.OK


def _version(wanted: bool) -> None:
    if wanted:
        _print_version()


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass
