"""An x wherever two items of a `unique` or `parallel_case` case match at once.

A simulator takes the first item, synthesis may mix the two, and `proc_mux` may drop either. The
change is made in Yosys's text format, RTLIL, since pyosys crashes on a walk through a process.
"""

import re
from functools import partial
from itertools import combinations

_MODULE = re.compile(r"^(module .*\n)((?: .*\n|\n)*)", re.MULTILINE)
_PARALLEL_SWITCH = re.compile(
    r"^(?P<indent> +)(?=(?:attribute .*\n\1)*attribute \\parallel_case )"
    r"(?P<attributes>(?:attribute .*\n\1)+)switch (?P<signal>.*)\n(?P<body>(?:.*\n)*?\1end\n)",
    re.MULTILINE,
)


def undefine_overlaps(rtlil: str) -> str:
    def module(found: re.Match[str]) -> str:
        wires, logic = list[str](), list[str]()
        body = _PARALLEL_SWITCH.sub(partial(_switch, wires, logic), found[2])
        return "".join([found[1], *wires, body, *logic])

    return _MODULE.sub(module, rtlil)


def _switch(wires: list[str], logic: list[str], found: re.Match[str]) -> str:
    """A plain switch, whose items also need a new wire to be 0. That is x if two of them match."""
    indent, signal = found["indent"], found["signal"]
    attributes = re.sub(r"attribute \\parallel_case .*\n", "", found["attributes"])
    body = _PARALLEL_SWITCH.sub(partial(_switch, wires, logic), found["body"])
    item = re.compile(rf"^{indent}  case (\S.*)", re.MULTILINE)
    items = item.findall(body)
    if not _are_disjoint([pattern for some in items for pattern in some.split(" , ")]):
        clash, count = f"$nlcodes${len(wires)}", len(items)
        wires.append(f"wire {clash}\n wire width {count} {clash}$hits\n")
        logic.append(f"process {clash}$process\n assign {clash}$hits {count}'0\n")
        logic += [
            f"switch {signal}\n case {some}\n assign {clash}$hits [{i}] 1'1\n end\n"
            for i, some in enumerate(items)
        ]
        logic.append(
            f"end\n {attributes} cell $pmux {clash}$cell\n parameter \\WIDTH 1\n"
            f" parameter \\S_WIDTH {count}\n connect \\A 1'0\n connect \\B {count}'0\n"
            f" connect \\S {clash}$hits\n connect \\Y {clash}\n end\n"
        )
        signal = f"{{ 1'0 {signal} }}"
        body = item.sub(
            lambda line: "case " + " , ".join(f"{{ {clash} {p} }}" for p in line[1].split(" , ")),
            body,
        )
    return f"{indent}{attributes}switch {signal}\n{body}"


def _are_disjoint(patterns: list[str]) -> bool:
    """Whether they are constants that never match together. A dash matches either bit."""
    if all(re.fullmatch(r"\d+('[01]*)?", pattern) for pattern in patterns):
        return len(set(patterns)) == len(patterns)
    return all(re.fullmatch(r"\d+'[01-]*", pattern) for pattern in patterns) and all(
        any({x, y} == {"0", "1"} for x, y in zip(*pair, strict=True))
        for pair in combinations(patterns, 2)
    )
