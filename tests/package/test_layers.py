import ast
import sys
from graphlib import TopologicalSorter

import pytest

from tests.helpers import ROOT, python

SOURCE = ROOT / "src"
# A part may import only from itself and from the parts before it.
LAYERS = [
    "_version",
    *("_core", "_errors", "_limits", "_primes", "_arguments", "_results", "_files"),
    "_proof.trusted.hypotheses",
    *("_fast", "_fields", "_tables", "_code", "bounds", "_codec", "strategies"),
    *("_proof.__init__", "_proof.trusted", "_proof.lemmas", "_proof"),
    *("verify._result", "verify._shapes"),
    *("verify._budget", "verify._worker", "verify._parallel"),
    "verify._typos",
    *("verify._symbolic", "verify._readers"),
    *("verify._engines", "verify._checking", "verify._kinds", "verify._examination"),
    *("verify._properties.base", "verify._verdicts", "verify._text", "verify._properties"),
    *("verify._profile", "verify._crc_profile", "verify._claims", "verify._run"),
    *("verify._pickles", "verify.__init__"),
    *("__init__", "_cli", "__main__"),
]
MODULES = {
    ".".join(path.relative_to(SOURCE).with_suffix("").parts): ast.parse(path.read_bytes())
    for path in (SOURCE / "nlcodes").rglob("*.py")
}


def imports(module):
    """Late imports too."""
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                names = [f"{node.module}.{alias.name}", f"{node.module}.__init__", node.module]
                yield next((name for name in names if name in MODULES), node.module)


def layer(module):
    places = [i for i, part in enumerate(LAYERS) if f"{module}.".startswith(f"nlcodes.{part}.")]
    assert places, f"{module} has no layer"
    return places[0]


def test_imports_run_one_way():
    for module in MODULES:
        own = [name for name in imports(module) if name.startswith("nlcodes.")]
        assert [name for name in own if layer(name) > layer(module)] == [], module


def test_there_is_no_cycle():
    graph = {module: set(imports(module)) for module in MODULES}
    assert set(TopologicalSorter(graph).static_order()) >= set(MODULES)


def test_the_core_needs_only_the_standard_library():
    used = {name.split(".")[0] for m in MODULES if "._core." in m for name in imports(m)}
    assert used - sys.stdlib_module_names == {"nlcodes"}


def test_only_the_trusted_adapter_loads_a_solver():
    for module, tree in MODULES.items():
        names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        assert not {"z3", "cvc5"} & set(imports(module)), module
        assert "import_module" not in names or module == "nlcodes._proof.trusted.solvers"


def test_nothing_below_the_command_prints():
    for module, tree in MODULES.items():
        names = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        assert "._cli." in module or "print" not in names, module


@pytest.mark.parametrize(
    "statement",
    [
        "import nlcodes; nlcodes.Code(256, 255, 33).decode([1] + [0] * 254)",
        "import nlcodes; nlcodes.TextCodec.design('decimal', 8, 3).decode('20251221051')",
        "import nlcodes.verify, nlcodes._cli.app",
    ],
)
def test_nothing_heavy_is_loaded_until_it_is_needed(statement):
    loaded = python(f"{statement}; import sys; print(*sys.modules)").split()
    assert not {"z3", "cvc5", "numpy", "flint", "rapidfuzz", "crccheck"} & set(loaded)
