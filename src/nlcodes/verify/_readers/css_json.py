"""A CSS code as JSON: `n`, and under `checks` the qubits of each `X` and each `Z` check."""

import json
from pathlib import Path

from nlcodes._arguments import instance, integer, printable, show
from nlcodes._errors import InputError
from nlcodes._files import check_keys, read_text
from nlcodes._limits import MAX_MATRIX_BYTES, MAX_MATRIX_CELLS
from nlcodes.verify._readers.matrix.entries import Rows, check_cells


def read_css(path: Path) -> tuple[Rows, Rows, int | None]:
    """The X checks, the Z checks, and the k that the file states."""
    hint = "a matrix goes in hx or hz instead"
    if path.suffix.lower() in (".npy", ".npz"):
        raise InputError(f"this is NumPy's format, and not JSON ({hint})")
    text = read_text(path, MAX_MATRIX_BYTES)
    try:
        value = json.loads(text, object_pairs_hook=_table)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid JSON: {printable(str(error))} ({hint})") from None
    table = instance("the file", value, dict, "a JSON object with n and checks")
    check_keys(table, ["n", "checks"], table)
    n = integer("n", table["n"], 1, limit=MAX_MATRIX_CELLS)
    checks = instance("checks", table["checks"], dict, "an object with X and Z")
    # A third kind of check would make it another code.
    check_keys(checks, ["X", "Z"])
    k = None if table.get("k") is None else integer("k", table["k"], 0)
    return _rows("checks.X", checks["X"], n), _rows("checks.Z", checks["Z"], n), k


def _table(pairs: list[tuple[str, object]]) -> dict[str, object]:
    table: dict[str, object] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {show(key)} stands twice")
        table[key] = value
    return table


def _rows(name: str, value: object, n: int) -> Rows:
    checks: list[object] = instance(name, value, list, "a list of checks")
    check_cells(len(checks), n)
    return tuple(_row(f"{name}[{i}]", check, n) for i, check in enumerate(checks or [[]]))


def _row(name: str, check: object, n: int) -> tuple[int, ...]:
    row = bytearray(n)
    for value in instance(name, check, list, "a list of qubits"):
        qubit = integer(f"{name}: a qubit, counted from 0,", value, 0, n - 1)
        if row[qubit]:
            raise InputError(f"{name} has qubit {qubit} twice: list each of a check's qubits once")
        row[qubit] = 1
    return tuple(row)
