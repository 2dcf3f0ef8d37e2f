"""The entry point. It imports the rest late, so that an early Ctrl-C is a clean one too."""

import sys

from nlcodes._cli.console import Status, prepare_streams, reported


def main() -> None:
    try:
        prepare_streams()
        if sys.argv[1:2] in (["encode"], ["decode"]):
            # These run in pipelines, and loading the verifier would be a third of their time.
            from nlcodes._cli.application import application
            from nlcodes._cli.identifiers import convert

            app = application(convert.encode, convert.decode)
        else:
            from nlcodes._cli.app import app

        # Typer would expand every argument, a pattern too. `application` expands only files.
        app(prog_name="nlcodes", windows_expand_args=False)
    except KeyboardInterrupt:
        sys.exit(Status.INTERRUPTED)
    except SystemExit as stop:
        # Typer answers a closed pipe under `--help` with status 1.
        if stop.code == Status.FAILED and isinstance(stop.__context__, BrokenPipeError):
            sys.exit(Status.OUTPUT_CLOSED)
        raise
    except Exception as error:  # noqa: BLE001
        sys.exit(reported(error))
