"""What makes a program of some commands. It imports none of them."""

from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from nlcodes._cli.console import Status, guarded, say
from nlcodes._version import __version__


class _EachOptionOnce(TyperCommand):
    """Typer keeps the last value, so `--codebook a --codebook b` would pass with `a` unread."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        _, _, given = self.make_parser(ctx).parse_args(list(args))
        for option in given:
            if given.count(option) > 1 and not getattr(option, "is_flag", False):
                raise typer.BadParameter("give it only once", ctx, param_hint=option.opts[0])
        return super().parse_args(ctx, args)


def application(*commands: Callable[..., Status]) -> typer.Typer:
    app = typer.Typer(
        help="Error-correcting codes over any alphabet, with machine-checked guarantees.",
        epilog="Exit status: 0 all as expected; 1 a verdict against expectation, or a line that "
        "cannot be decoded; 2 bad usage or input; 3 no verdict in time; 70 an internal error; 130 "
        "interrupted; 141 output closed.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for command in commands:
        app.command(cls=_EachOptionOnce)(guarded(command))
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
