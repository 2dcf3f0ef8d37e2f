"""Run one function under CrossHair, and print all that it said as JSON.

python -m proofs.run_crosshair one_error [module]
"""

import inspect
import json
import sys
from importlib import import_module

from crosshair.condition_parser import Pep316Parser
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.fnutil import FunctionInfo
from crosshair.options import AnalysisKind, AnalysisOptionSet

import nlcodes
from nlcodes._codec.shortest import bch_decoder, coder
from nlcodes._proof.trusted.source import CORE, installed
from proofs import spec

MODULES = [import_module(f"{CORE}.{short}") for short in installed() if short != "__init__"]

OPTIONS = AnalysisOptionSet(
    analysis_kind=[AnalysisKind.PEP316],
    per_condition_timeout=900,
    per_path_timeout=120,
    max_uninteresting_iterations=sys.maxsize,
    report_all=True,
)


def core_functions():
    members = (vars(module).values() for module in MODULES)
    return {
        member
        for each in members
        for member in each
        if inspect.isfunction(member) and member.__module__.startswith("nlcodes")
    }


def unreadable_contracts():
    """CrossHair reports these for the function that it is given, and skips those of a callee."""
    for function in [
        *core_functions(),
        coder.Coder.encode,
        coder.Coder.decode,
        bch_decoder._locator,
    ]:
        conditions = Pep316Parser().get_fn_conditions(FunctionInfo.from_fn(function))
        for error in conditions.syntax_messages() if conditions else ():
            yield f"{function.__name__}, line {error.line_num}: {error.message}"


def main(name, module_name="proofs.harnesses"):
    for each in [*MODULES, coder, bch_decoder]:
        each.spec = spec  # A contract is evaluated among the globals of its function.
    module = import_module(module_name)
    messages = sorted(unreadable_contracts()) or [
        found.message for found in run_checkables(analyze_function(getattr(module, name), OPTIONS))
    ]
    report = {
        "messages": messages,
        "reached": len(getattr(module, "reached", ())),
        "source": nlcodes.__file__,
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
