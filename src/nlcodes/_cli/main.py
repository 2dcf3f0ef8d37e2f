"""The entry point. It imports the rest late, so that an early Ctrl-C is a clean one too."""

import sys

from nlcodes._cli.console import Status, prepare_streams


def main() -> None:
    try:
        prepare_streams()
        from nlcodes._cli.app import app

        app(prog_name="nlcodes")
    except KeyboardInterrupt:
        sys.exit(Status.INTERRUPTED)
