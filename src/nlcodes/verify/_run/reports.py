"""Results for other programs: JSON, JUnit XML and the exit status."""

from collections.abc import Iterable, Mapping, Sequence
from xml.etree import ElementTree

from nlcodes._arguments import printable
from nlcodes._version import __version__
from nlcodes.verify._claims import Claim
from nlcodes.verify._result import Distance, Entry, Result, Verdict, Witness
from nlcodes.verify._text import explain

Outcomes = Sequence[tuple[Claim, Result]]


def headline(claim: Claim, result: Result) -> str:
    text = f"{claim._property.headline} is {result.verdict}"
    if result.verdict is not claim.expect:
        return f"{text}, expected {claim.expect}"
    return text if result.verdict is Verdict.PROVED else f"{text}, as expected"


def standing(result: Result) -> list[str]:
    """What every proof says of itself."""
    return ["checked" if result.checked else "not checked"] if result else []


def full_text(claim: Claim, result: Result) -> str:
    return "\n".join([", ".join([headline(claim, result), *standing(result)]), *explain(result)])


def tally(outcomes: Outcomes) -> tuple[int, int]:
    """How many verdicts went against expectation, and how many are unknown."""
    missed = [result.verdict for claim, result in outcomes if result.verdict is not claim.expect]
    unknown = missed.count(Verdict.UNKNOWN)
    return len(missed) - unknown, unknown


def result_json(claim: Claim, result: Result) -> dict[str, object]:
    own = {"verdict": result.verdict, "expect": claim.expect, "method": result.method}
    added = {"checked": result.checked, "confirmed_by": result.confirmed_by, **result._details}
    return {"name": claim.name, **own, **_shared_json(result), **added}


def distance_json(name: str, found: Distance) -> dict[str, object]:
    own = {"distance": found.distance, "lower": found.lower, "upper": found.upper}
    return {"name": name, **own, **_shared_json(found), **(found._details or {})}


def _shared_json(result: Result | Distance) -> dict[str, object]:
    return {
        "seconds": round(result.seconds, 3),
        "witness": result.witness and _witness_json(result.witness),
        "reason": result.reason,
        "notes": result.notes,
        "certificate": result.certificate,
        **({} if result.texts is None else {"texts": result.texts}),
        **({} if result.positions is None else {"positions": result.positions}),
    }


def _witness_json(witness: Witness) -> list[object]:
    return [word._asdict() if isinstance(word, Entry) else word for word in witness]


def distinct_names(names: Iterable[str]) -> list[str]:
    """For the claims of one file. Tools keep a test's history by its name."""
    taken: dict[str, None] = {}
    for number, name in enumerate(names, 1):
        while name in taken:
            name += f" (claim {number})"
        taken[name] = None
    return list(taken)


def junit(by_file: Mapping[str, Outcomes]) -> bytes:
    """A verdict against expectation is a failure, and `unknown` is an error. Neither passes."""
    outcomes = [outcome for of_one_file in by_file.values() for outcome in of_one_file]
    failures, errors = tally(outcomes)
    root = ElementTree.Element("testsuites")
    totals = {"tests": len(outcomes), "failures": failures, "errors": errors, "skipped": 0}
    suite = ElementTree.SubElement(
        root,
        "testsuite",
        {key: str(count) for key, count in totals.items()},
        name="nlcodes",
        version=__version__,  # As a child, it would break programs that walk the suite's cases.
        time=f"{sum(result.seconds for _, result in outcomes):.3f}",
    )
    for file, of_one_file in by_file.items():
        names = distinct_names(printable(claim.name) for claim, _ in of_one_file)
        for name, (claim, result) in zip(names, of_one_file, strict=True):
            identity = {"classname": printable(file), "name": name}
            case = ElementTree.SubElement(suite, "testcase", identity, time=f"{result.seconds:.3f}")
            case.append(_detail(claim, result))
    ElementTree.indent(root)
    document: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return document + b"\n"


def _detail(claim: Claim, result: Result) -> ElementTree.Element:
    if result.verdict is claim.expect:
        detail = ElementTree.Element("system-out")
    else:
        tag = "error" if result.verdict is Verdict.UNKNOWN else "failure"
        detail = ElementTree.Element(tag, message=headline(claim, result))
    detail.text = full_text(claim, result)
    return detail
