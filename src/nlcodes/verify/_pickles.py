"""Released pickles name some classes by modules that have since moved. Those names stay valid."""

import sys
from types import ModuleType

from nlcodes.verify._checking import file, tree
from nlcodes.verify._engines import automata
from nlcodes.verify._engines.automata import automaton
from nlcodes.verify._kinds import sample_sheet
from nlcodes.verify._kinds.scheme import definition
from nlcodes.verify._readers import python
from nlcodes.verify._readers.codebook import words
from nlcodes.verify._readers.python.real_calls import Shape
from nlcodes.verify._readers.sample_sheet import samples
from nlcodes.verify._symbolic.affine_maps import AffineMap

_affine_maps = ModuleType("affine_maps")
vars(_affine_maps).update(AffineMap=AffineMap, Shape=Shape)
_MOVED = {
    "_certificates": ModuleType("nlcodes.verify._certificates"),
    "_certificates.file": file,
    "_certificates.tree": tree,
    "_kinds.scheme.tables": definition,
    "_kinds.sheet_report": sample_sheet,
    "_methods": ModuleType("nlcodes.verify._methods"),
    "_methods.automata": automata,
    "_methods.automata.automaton": automaton,
    "_readers.function": python,
    "_readers.function.affine_maps": _affine_maps,
    "_readers.sheet_samples": samples,
    "_readers.words": words,
}
sys.modules.update({f"nlcodes.verify.{name}": module for name, module in _MOVED.items()})
