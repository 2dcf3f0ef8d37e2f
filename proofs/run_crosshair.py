"""Run one function under CrossHair, and print all that it said as JSON.

python -m proofs.run_crosshair one_error [module]
"""

import json
import sys
from importlib import import_module

from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet

import nlcodes

OPTIONS = AnalysisOptionSet(
    analysis_kind=[AnalysisKind.PEP316],
    per_condition_timeout=900,
    per_path_timeout=120,
    max_uninteresting_iterations=sys.maxsize,
    report_all=True,
)


def main(name, module_name="proofs.harnesses"):
    module = import_module(module_name)
    messages = run_checkables(analyze_function(getattr(module, name), OPTIONS))
    report = {
        "messages": [message.message for message in messages],
        "reached": len(getattr(module, "reached", ())),
        "source": nlcodes.__file__,
    }
    print(json.dumps(report))


if __name__ == "__main__":
    main(*sys.argv[1:])
