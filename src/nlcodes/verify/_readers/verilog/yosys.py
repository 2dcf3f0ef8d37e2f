"""Running Yosys in a child process, which its errors may end and which can be stopped."""

import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from importlib.util import find_spec
from math import ceil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from nlcodes import _arguments as check
from nlcodes._errors import InputError, LimitError, Undecided
from nlcodes._files import about, as_path, open_input, read_text, refuse_binary, sniff_encoding
from nlcodes._limits import MAX_NETLIST_BYTES
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._readers.verilog.netlist import read_netlist
from nlcodes.verify._readers.verilog.overlaps import undefine_overlaps
from nlcodes.verify._symbolic.circuits import Circuit
from nlcodes.verify._worker import isolated

_FRONT_END = (
    "read_slang --threads 1 --error-limit 0 --single-unit --no-proc --no-implicit-memories "
    "--ignore-assertions --allow-use-before-declare --unroll-limit 100000000 "
    "--max-generate-steps 100000000 --max-constexpr-steps 1000000000 "
    "-Werror=port-width-trunc -Werror=port-width-expand -Wredef-macro --diag-column-unit byte"
)
_TIMING = "unsynthesizable timing control (ignore with '--ignore-timing')"
# No pass here optimises: `opt` chooses values for an x, and merges the drivers of a wire.
_PASSES = "proc_clean", "proc_rmdead", "proc_prune", "proc_mux", "proc_clean"
# `read_slang` passes over these in silence, though they change what synthesis may build.
_IGNORED = re.compile(
    r"\b(unique0?|priority)\s+if\s*(?=\()|(//|/\*)[\w \t]*\b(full|parallel)_case\b|\bhighz[01]\b"
)
_UNSUPPORTED_NETS = re.compile(r"\b(supply[01]|tri[01]|trireg)\b")  # It stops without a word.
_AT_REST = 2**28  # What Python and Yosys take before they read anything.
_PROBE = "nlcodes_parameters"
_MOST_MESSAGES = 3


class Design(NamedTuple):
    """Verilog source and how to elaborate it."""

    files: list[str]
    top: str
    include: list[str]
    define: dict[str, str]
    parameters: dict[str, str]

    @classmethod
    def checked(
        cls, files: object, top: object, include: object, define: object, parameters: object
    ) -> "Design":
        sources, folders = _paths("files", files), _paths("include", include)
        if not sources:
            raise InputError("files must name at least one file")
        for path in sources:
            with about(path), open_input(path) as file:
                refuse_binary(head := file.read(4096))
                if sniff_encoding(head) != "utf-8-sig":
                    raise InputError("Yosys does not read UTF-16 or UTF-32: save the file as UTF-8")
                if path.suffix.lower() in (".vhd", ".vhdl", ".json"):
                    raise InputError("this is not Verilog: give Yosys's JSON of it as the netlist")
        for path in folders:
            if not path.is_dir():
                raise InputError(f"include: {check.show(str(path))} is not a folder")
        return cls(
            [_as_argument(path, r"[*?]|\.\.\.") for path in sources],
            _identifier("top", top),
            [_as_argument(path, r"[*?,]|\.\.\.") for path in folders],
            _settings("define", define),
            _settings("parameters", parameters),
        )


def _paths(name: str, given: object) -> list[Path]:
    items = (
        [given] if isinstance(given, str | os.PathLike) else check.row(name, given, None, "paths")
    )
    with about(name):
        return list(map(as_path, items))


def _as_argument(path: Path, special: str) -> str:
    if found := re.search(special, str(path)):
        raise InputError(
            f"{check.show(str(path))}: Yosys would read {found[0]!r} as part of a pattern or a "
            "list. Name each one in full, or rename it"
        )
    return str(path) if path.is_absolute() else f"./{path}"  # So that it is never an option.


def _identifier(what: str, name: object) -> str:
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_$]*", name):
        raise InputError(f"{what} must be a Verilog identifier, not {check.show(name)}")
    return name


def _settings(what: str, given: object) -> dict[str, str]:
    if not isinstance(given, Mapping):
        raise InputError(f"{what} must be a table of names and values, not {check.show(given)}")
    settings = {}
    for name, value in given.items():
        if check.is_bool(value):
            # `ifdef would take false for true.
            raise InputError(f"{what}: give {check.show(name)} a number or a text, or leave it out")
        if not isinstance(value, str):
            number = check.integer(f"{what}: {check.show(name)}", value, None)
            # A bare number has only 32 bits.
            sized = f"{'-' * (number < 0)}{number.bit_length() + 1}'sh{abs(number):x}"
            value = str(number) if number.bit_length() < 32 else sized
        if not value.isprintable():
            raise InputError(f"{what}: the value {check.show(value)} must be one line of text")
        settings[_identifier(f"each name in {what}", name)] = value
    return settings


def elaborate(design: Design, budget: Budget) -> tuple[Circuit, tuple[str, ...]]:
    """The circuit, and notes that say what was read."""
    if find_spec("pyosys") is None:
        raise InputError(
            "reading Verilog needs Yosys: install the extra 'verilog', as with "
            "pip install '.[verilog]' in a clone of nlcodes, or pip install 'pyosys>=0.70'"
        )
    for options in ((), ("--ignore-timing",)):
        with TemporaryDirectory() as name:
            folder, limits = Path(name), (budget.seconds, budget.memory)
            try:
                circuit, version = isolated(limits[0], _in_child, design, options, folder, *limits)
                warnings = _diagnostics(folder, "warning")
                break
            except Undecided as error:
                errors = _diagnostics(folder, "error")
                timing = [found for found in errors if found.text == _TIMING]
                # Told to ignore timing, Yosys would also ignore a wait for a clock.
                if options or not timing or not all(found.is_at("#") for found in timing):
                    if '"unreachable"' in (printed := _text(folder / "log")):
                        errors += _spotted(_UNSUPPORTED_NETS, design, "{} nets are not supported")
                    raise _failure(error, errors, printed, budget) from None
    fatal = ["will not be synthesized", *(f"macro '{name}' redefined" for name in design.define)]
    if dropped := [found for found in warnings if any(text in found.text for text in fatal)]:
        raise InputError(f"Yosys: {_some(dropped)}")
    settings = "".join(f", {k} = {v}" for k, v in design.parameters.items())
    macros = ["SYNTHESIS", *(f"{k}={v}" for k, v in design.define.items())]
    note = (
        f"Yosys {version} read {design.top}{settings}{',' * bool(settings)} as for "
        f"synthesis: with {', '.join(macros)} defined, and without translate_off regions, "
        "assertions and delays"
    )
    remarks = {
        "Yosys warns": warnings,
        "Yosys ignores these, so synthesis may build other logic": _spotted(_IGNORED, design),
    }
    return circuit, (note, *(f"{what}: {_some(found)}" for what, found in remarks.items() if found))


def load(path: Path, top: str, budget: Budget) -> tuple[Circuit, tuple[str, ...]]:
    """The same for a netlist that the user's own Yosys wrote."""
    with about(path):
        text = read_text(path, MAX_NETLIST_BYTES)
        try:
            circuit = isolated(budget.seconds, _netlist_in_child, text, top, budget.memory)
        except Undecided as error:
            raise _failure(error, [], "", budget) from None
    note = f"read {top} as the netlist has it, with whatever Yosys chose for an x or two drivers"
    return circuit, (note,)


class _Diagnostic(NamedTuple):
    text: str
    file: str
    line: int
    column: int = 0

    def is_at(self, character: str) -> bool:
        with suppress(OSError, IndexError):
            line = Path(self.file).read_bytes().splitlines()[self.line - 1]
            return line[self.column - 1] == ord(character)
        return False

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}: " if self.file and _PROBE not in self.file else ""
        timing = "a timing control, and only combinational logic is read"
        return place + (timing if self.text == _TIMING else self.text)


def _text(path: Path) -> str:
    return path.read_text("utf-8", "replace") if path.exists() else ""


def _spotted(words: re.Pattern[str], design: Design, text: str = "{}") -> list[_Diagnostic]:
    """A plain search of the files. It never decides a verdict."""
    return [
        _Diagnostic(text.format(found[0].strip()), file.removeprefix("./"), number)
        for file in design.files
        for number, line in enumerate(_text(Path(file)).split("\n"), 1)
        if (found := words.search(line))
    ]


def _diagnostics(folder: Path, severity: str) -> list[_Diagnostic]:
    found = []
    text = _text(folder / "diagnostics").strip()
    # If Yosys was stopped, the list is missing or cut short.
    for entry in json.loads(text, strict=False) if text.endswith("\n]") else ():
        file, line, column = (entry.get("location") or ":0:0").rsplit(":", 2)
        if entry["severity"].replace("fatal", "error") == severity:
            found.append(_Diagnostic(entry["message"], file, int(line), int(column)))
    return found


def _some(diagnostics: list[_Diagnostic]) -> str:
    texts = list(dict.fromkeys(map(str, diagnostics)))
    more = f"; and {len(texts) - _MOST_MESSAGES:,} more" * (len(texts) > _MOST_MESSAGES)
    return check.printable("; ".join(texts[:_MOST_MESSAGES]) + more)


def _failure(
    error: Undecided, errors: list[_Diagnostic], printed: str, budget: Budget
) -> InputError:
    if isinstance(error, OutOfTime):
        return LimitError("reading it is past the time limit; raise timeout")
    if errors:
        return InputError(f"Yosys: {_some(errors)}")
    limit = f"{budget.memory >> 20:,} MiB of memory"
    if "out of memory" in str(error) or "bad_alloc" in printed:
        return LimitError(f"reading it is past the limit of {limit}")
    # Lack of memory can also show as a failed assertion.
    place = re.findall(r"Source line (.*?:\d+)", printed)
    cause = re.findall(r"ERROR: (.*?)(?:, see AST.*)?\n", printed) or [str(error)]
    return InputError(
        f"the reading, with {limit}, failed: {check.printable(': '.join(place + cause))}"
    )


def _limit(resource_name: str, most: int) -> None:
    if os.name == "posix":
        import resource

        which = getattr(resource, resource_name)
        hard = resource.getrlimit(which)[1]
        resource.setrlimit(which, (most if hard < 0 else min(most, hard), hard))


def _netlist_in_child(text: str, top: str, memory: int) -> Circuit:
    _limit("RLIMIT_DATA", _AT_REST + memory)
    return read_netlist(text, top)


def _in_child(
    design: Design, options: tuple[str, ...], folder: Path, seconds: float, memory: int
) -> tuple[Circuit, str]:
    from pyosys import libyosys as yosys

    _limit("RLIMIT_DATA", _AT_REST + memory)
    _limit("RLIMIT_CORE", 0)
    _limit("RLIMIT_CPU", ceil(seconds) + 5)  # While Yosys runs, nothing sees the parent die.
    with (folder / "log").open("wb") as file:
        os.dup2(file.fileno(), 1)
        os.dup2(file.fileno(), 2)
    netlist = write_netlist(design, folder, *options)
    return read_netlist(netlist, design.top), yosys.yosys_maybe_version().split()[1]


def write_netlist(design: Design, folder: Path, *options: str) -> str:
    """Each command is a list of words, so Yosys splits and expands none of the user's text."""
    from pyosys import libyosys as yosys

    read = [*_FRONT_END.split(), *options, "--diag-json", str(folder / "diagnostics")]
    # With -D, the source's own `define of the same name would be dropped in silence.
    macros = folder / f"{_PROBE}.svh"
    macros.write_text("".join(f"`define {k} {v}\n\n" for k, v in design.define.items()), "utf-8")
    read += [str(macros), *design.files]
    read += [word for path in design.include for word in ("-I", path)]
    if design.parameters:
        # -G ignores a name that the module lacks, and overrides a localparam. An instance does not.
        given = ", ".join(f".{name}({value})" for name, value in design.parameters.items())
        probe = folder / f"{_PROBE}.sv"
        probe.write_text(f"module {_PROBE}; {design.top} #({given}) top(); endmodule\n", "utf-8")
        only_check = [str(probe), "--top", _PROBE, "--ast-compilation-only"]
        only_check += [f"-Wno-unconnected-{side}-port" for side in ("input", "output", "inout")]
        yosys.Pass.call(yosys.Design(), [*read, *only_check])
    read += [
        word for name, value in design.parameters.items() for word in ("-G", f"{name}={value}")
    ]
    whole, netlist = yosys.Design(), folder / "netlist.json"
    yosys.Pass.call(whole, [*read, "--top", design.top])
    rtlil = folder / "processes.il"
    yosys.Pass.call(whole, ["write_rtlil", str(rtlil)])
    if "\\parallel_case" in (text := rtlil.read_text("latin-1")):
        rtlil.write_text(undefine_overlaps(text), "latin-1")
        yosys.Pass.call(whole := yosys.Design(), ["read_rtlil", str(rtlil)])
    for command in _PASSES:
        yosys.Pass.call(whole, [command])
    yosys.Pass.call(whole, ["write_json", str(netlist)])
    return netlist.read_text("utf-8", "replace")
