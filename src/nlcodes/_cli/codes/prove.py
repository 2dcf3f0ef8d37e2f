"""`nlcodes prove`."""

import ast
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated

from typer import Option

from nlcodes._arguments import counted, integer, one_of, printable
from nlcodes._cli.console import Status, say
from nlcodes._errors import InputError, Undecided
from nlcodes._files import about
from nlcodes._proof import replay, trusted
from nlcodes._proof.export import export as write_steps
from nlcodes._proof.replay import Watch, note_steps
from nlcodes.verify._budget import Budget
from nlcodes.verify._text import wrapped
from nlcodes.verify._worker import isolated

_THEOREMS: dict[str, tuple[str, Callable[..., replay.Replay]]] = {
    "distance": ("The distance theorem", replay.replay_distance),
    "decoder": ("The decoder theorem", replay.replay_decoder),
    "codec": ("The codec theorem", replay.replay_codec),
    "membership": ("The membership theorem", replay.replay_membership),
    "bch": ("The BCH bound", replay.replay_bch),
    "certificate": ("The checker theorem", replay.replay_certificate),
    "automata": ("The automata theorem", replay.replay_automata),
    "sums": ("The sums theorem", replay.replay_sums),
}
_BETWEEN = {
    "_arguments.py": "Checks a word's length and alphabet.",
    "_codec/definitions.py": "States a codec's checks.",
    "_fields.py": "Has the tables of the finite fields.",
    "verify/_checking/judge.py": "Calls the checker of certificates.",
    "verify/_checking/automata.py": "Joins an automaton's layers into a table.",
    "verify/_checking/sums.py": "Packs the terms of each position.",
}
_LANDMARKS = ("Euclid's lemma", "the Vandermonde lemma", "Lemma 3.1 of the paper")
_SOLVERS = ("z3", "cvc5", "both")
_TIMEOUT = 300
_WIDTH = 79
_NO_BREAK = "\N{NO-BREAK SPACE}"
_IN_ASCII = str.maketrans(
    {"ℓ": "l", "α": "alpha", "β": "beta", "Σ": "sum", "≡": "==", "≠": "!="}
    | {"≥": ">=", "≤": "<=", "−": "-", "·": "*", "×": "*"}
)


def prove(
    timeout: Annotated[float, Option(metavar="SECONDS", help="Stop after this long.")] = _TIMEOUT,
    solver: Annotated[
        str, Option(metavar="|".join(_SOLVERS), help="Choose the solver that checks each step.")
    ] = "z3",
    export: Annotated[
        Path | None, Option(metavar="FOLDER", help="Write each step there, as SMT-LIB.")
    ] = None,
    seed: Annotated[int, Option(metavar="N", help="Set the solvers' random seed.")] = 0,
    theorem: Annotated[
        list[str] | None,
        Option(
            metavar="NAME", help=f"Replay only this theorem. Choose from {', '.join(_THEOREMS)}."
        ),
    ] = None,
) -> Status:
    """Replay the theorems on the installed source."""
    budget, solver = Budget.start(timeout), _checked_solver(solver)
    seed = integer("seed", seed, 0, 2**31 - 1)
    named = [one_of("theorem", name, _THEOREMS, any_case=True) for name in theorem or _THEOREMS]
    chosen = {name: _THEOREMS[name] for name in _THEOREMS if name in named}
    if export is not None:
        with about(export):
            export.mkdir(parents=True, exist_ok=True)
    steps = 0
    for name, (title, proof) in chosen.items():
        try:
            with showing_steps(title) as watch:
                # A step that is stuck must give up in time to be named.
                done = isolated(budget.seconds, proof, budget.seconds / 5, solver, seed, watch)
        except Undecided as error:
            _paragraph(f"unknown: {error}", indent="")
            return Status.UNKNOWN
        if export is not None:
            write_steps(export, name, done)
        _show(title, done, landmarks=name == "distance")
        steps += len(done.steps)
    say("Axioms: none. The kernel has no rule that assumes anything.", "")
    _show_trusted_base(done.solvers)
    if others := [name for name in _THEOREMS if name not in chosen]:
        _paragraph(f"Not replayed: {', '.join(others)}.", indent="")
    seconds = timeout - budget.seconds
    say(f"proved: {counted(steps, 'step')}, by {' and '.join(done.solvers)}, in {seconds:.2f} s")
    return Status.OK


def _checked_solver(solver: str) -> str:
    chosen = one_of("solver", solver, _SOLVERS, any_case=True)
    if chosen != "z3" and find_spec("cvc5") is None:
        raise InputError(f"--solver {solver} needs cvc5: install nlcodes[cvc5]")
    return chosen


def _show(title: str, done: replay.Replay, landmarks: bool) -> None:
    say(title)
    for paragraph in done.statement.split("\n\n"):
        _paragraph(paragraph)
    known = [name for name in _LANDMARKS if landmarks and name in done.lemmas]
    say(f"  Checked in {counted(len(done.steps), 'step')}{', among them' if known else '.'}")
    if known:
        _paragraph(", ".join(known), indent="    ")
    say("")


def _show_trusted_base(solvers: tuple[str, ...]) -> None:
    say("Trusted base")
    _paragraph(f"Python, the answer `unsat` of {' or of '.join(solvers)}, and this folder:")
    say(f"  {trusted.__name__.replace('.', '/')}")
    for file in sorted(files(trusted).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".py") and file.name != "__init__.py":
            summary, *_ = (ast.get_docstring(ast.parse(file.read_bytes())) or "").split("\n")
            _paragraph(summary or "?", indent=f"    {file.name:<18} ")
    _paragraph("To apply a theorem to your input, these files in nlcodes are trusted too:")
    for name, job in _BETWEEN.items():
        _paragraph(job, indent=f"    {name:<29} ")
    _paragraph("So is whatever reads your text, file or function, and tabulates its code.")
    say("")


def _paragraph(text: str, indent: str = "  ") -> None:
    """Print wrapped text. It is spelt in ASCII if the terminal lacks any of the signs."""
    try:
        "".join(map(chr, _IN_ASCII)).encode(sys.stdout.encoding or "ascii")
    except UnicodeEncodeError:
        text = text.translate(_IN_ASCII)
    text = text.replace("\n", " ")
    # No line ends in the middle of a formula.
    joined = re.sub(r" [-+<>=!≡≠≤≥]=? |\bmod ", lambda sign: sign[0].replace(" ", _NO_BREAK), text)
    say(*(line.replace(_NO_BREAK, " ") for line in wrapped(joined, _WIDTH, indent)))


@contextmanager
def showing_steps(title: str) -> Iterator[Watch | None]:
    """Show the current step on a terminal. Yields the callback for the proof's process, or None."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.text import Text

    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        note = Path(folder, "step")

        def line() -> Text:
            step = ""
            with suppress(OSError):
                step = note.read_text(encoding="utf-8", errors="replace")
            return Text(printable(f"{title}{step}"), no_wrap=True, overflow="crop")

        console = Console(stderr=True)
        with Live(get_renderable=line, console=console, transient=True, redirect_stdout=False):
            yield partial(note_steps, note)
