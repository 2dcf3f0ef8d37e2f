"""Build the Typer application from its commands, and check how their options are given."""

import os
import re
from collections.abc import Callable, Sequence
from glob import glob
from typing import Annotated, Any

import typer

from nlcodes._arguments import show
from nlcodes._cli.console import Status, guarded, say
from nlcodes._cli.help import CommandWithHelp
from nlcodes._version import __version__

_IS_WINDOWS = os.name == "nt"
# The metavars of the arguments that name files.
_NAMES_A_FILE = re.compile(r"FILE|CODEC|DIR|FOLDER|OUT\..*|MODULE:NAME")


class _Command(CommandWithHelp):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # Typer keeps the last value, so `--codebook a --codebook b` would pass with `a` unread.
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option in given:
            may_repeat = option.multiple or getattr(option, "is_flag", False)
            if given.count(option) > 1 and not may_repeat:
                raise typer.BadParameter("give it only once", ctx, param_hint=option.opts[0])
        rest = super().parse_args(ctx, args)
        for option in self.params if _IS_WINDOWS else ():
            name = option.name or ""
            if _NAMES_A_FILE.fullmatch(option.metavar or "") and ctx.params.get(name):
                ctx.params[name] = _expanded(ctx.params[name])
        return rest


def _expanded(value: str | Sequence[str]) -> str | list[str]:
    """Expand `~`, variables and wildcards in one file argument, as Windows' shells do not."""
    if not isinstance(value, str):
        return [path for text in value for path in _matches(text)]
    path, *others = _matches(value)
    if others:
        raise typer.BadParameter(f"{show(value)} matches several files: name one")
    return path


def _matches(text: str) -> list[str]:
    if os.path.lexists(text):  # A file may be called codes[1].txt.
        return [text]
    text = os.path.expandvars(os.path.expanduser(text))  # noqa: PTH111
    return [text] if os.path.lexists(text) else sorted(glob(text, recursive=True)) or [text]  # noqa: PTH207


def application(*commands: Callable[..., Status]) -> typer.Typer:
    app = typer.Typer(
        help="Prove claims about error-correcting codes, and protect identifiers from typos.",
        epilog="The exit status is 0 if all is as expected, and 1 for an unexpected verdict or a "
        "line that cannot be decoded. It is 2 for bad usage or input, 3 if there is no verdict, 70 "
        "for an internal error, 130 after an interrupt, and 141 if the output was closed.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for command in commands:
        app.command(cls=_Command)(guarded(command))
    return app


@guarded
def _print_version() -> Status:
    say(f"nlcodes {__version__}")
    return Status.OK


def _version(wanted: bool) -> None:
    if wanted:
        _print_version()


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version and exit.")
    ] = False,
) -> None:
    pass
