"""`nlcodes verify` and `nlcodes distance`, and their results on a terminal."""

import shutil
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, redirect_stdout
from dataclasses import replace
from itertools import islice
from os.path import realpath
from pathlib import Path
from typing import Annotated, cast

from typer import Option

from nlcodes._arguments import counted, integer, printable
from nlcodes._cli import options
from nlcodes._cli.claims.dask_executor import dask_executor
from nlcodes._cli.claims.flags import AllowImports, Given, with_given
from nlcodes._cli.claims.subject import claims_by_file, limits_of, named_code
from nlcodes._cli.console import Status, progress_bar, say, say_json
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes._files import as_path, refuse_input, write_file
from nlcodes._limits import MAX_JOBS
from nlcodes.verify import (
    Claim,
    Decoder,
    Distance,
    LiuXing,
    Method,
    Result,
    Verdict,
    verify_claims,
    verify_distance,
)
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, watching
from nlcodes.verify._checking.file import stored
from nlcodes.verify._claims import claim_of
from nlcodes.verify._kinds.base import ClaimOrigin, Keys, after_reading
from nlcodes.verify._parallel import splitting
from nlcodes.verify._properties.base import implied_by
from nlcodes.verify._properties.distance import Measurement, certifiable
from nlcodes.verify._result import Checking
from nlcodes.verify._run import reports
from nlcodes.verify._run.reports import distance_json
from nlcodes.verify._text import explain
from nlcodes.verify._worker import started_early

ByFile = dict[str, tuple[Claim, ...]]
_INDENT = " " * 5


@with_given
def verify(
    given: Given,
    distance: Annotated[
        int | None,
        Option(
            metavar="D",
            help="Any two words differ in at least D positions. "
            "A codec or a Liu-Xing code claims its own d by default.",
        ),
    ] = None,
    detects: Annotated[
        str | None,
        Option(
            metavar="ERROR",
            help="Every swap, twin, jump-swap, jump-twin, drop, insert or double is noticed.",
        ),
    ] = None,
    corrects: Annotated[
        int | None, Option(metavar="T", help="The decoder repairs any T errors or fewer.")
    ] = None,
    flags: Annotated[
        int | None, Option(metavar="F", help="It also flags more than T errors, up to F.")
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="Choose auto, theorem, algebra, search or smt.")
    ] = "auto",
    confirm: Annotated[
        bool, Option("--confirm", help="Count a proof only if a second method agrees.")
    ] = False,
    check: Annotated[
        str,
        Option(
            metavar="auto|require|off",
            help="Have a proved checker repeat each proof "
            "if that is quick (auto), always (require) or never (off).",
        ),
    ] = "auto",
    certificate: Annotated[
        str | None,
        Option(metavar="FILE", help="Check this certificate, and run no search."),
    ] = None,
    write_certificate: Annotated[
        str | None, Option(metavar="FILE", help="Save a proof for a binary linear or CSS code.")
    ] = None,
    allow_imports: AllowImports = False,
    timeout: options.Timeout = DEFAULT_TIMEOUT,
    memory: options.Memory = DEFAULT_MEMORY >> 20,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    junit: Annotated[
        str | None, Option(metavar="OUT.xml", help="Also write a JUnit report.")
    ] = None,
    as_json: options.Json = False,
) -> Status:
    """Prove or refute claims about a code.

    \b
    nlcodes verify --function cards:is_valid --pattern '[0-9]{16}' --distance 2
    nlcodes verify --encoder ecc:encode --data-bits 32 --distance 4
    nlcodes verify --verilog ecc.sv --top ecc --corrects 1 --flags 2
    nlcodes verify --hx hx.txt --hz hz.txt --distance 12
    nlcodes verify --crc CRC-32/ISCSI --data-bits 5243 --distance 6
    nlcodes verify --generator matrix.txt -q 4 --distance 4
    nlcodes verify --scheme luhn -n 16 --detects swap
    nlcodes verify --sample-sheet SampleSheet.csv
    nlcodes verify --codebook barcodes.csv --distance 3
    nlcodes verify -q 4 -n 87 -d 3 --modulus 87
    nlcodes verify ours.claims.toml --jobs 2 --junit out.xml
    """
    stated = {"distance": distance, "detects": detects and detects.lower()}
    stated |= {"corrects": corrects, "flags": flags}
    keys = {key: value for key, value in stated.items() if value is not None}
    for key in keys if given.files else ():
        raise InputError(f"--{key} does not go with a claims file, whose claims have their own")
    if write_certificate is not None:
        _check_writing(write_certificate, junit, scheduler is None and jobs == 1)
    report = None if junit is None else _junit_path(junit)
    limits = limits_of(timeout, memory, allow_imports)
    with ExitStack() as stack:
        stack.enter_context(_only_json(as_json))
        stack.enter_context(started_early(jobs))
        by_file = claims_by_file(given, limits) or {"nlcodes": (_claim(given, limits, keys),)}
        by_file = _with_certificate(by_file, method, limits, certificate, write_certificate)
        claims = [claim for some in by_file.values() for claim in some]
        if report is not None:
            refuse_input(report)
        executor = stack.enter_context(dask_executor(scheduler, jobs))
        advance = stack.enter_context(progress_bar(len(claims), stack.enter_context(watching())))
        heard = (lambda *_: advance([])) if as_json else _in_order(claims, advance)
        results: tuple[Result, ...]
        if write_certificate is None:
            results = verify_claims(
                claims,
                method=cast(Method, method.lower()),
                timeout=timeout,
                memory=options.memory_bytes(memory),
                confirm=confirm,
                check=cast(Checking, check.lower()),
                jobs=jobs,
                executor=executor,
                progress=heard,
            )
        else:
            (claim,) = claims  # It runs in this process, so that the file is on this machine.
            result = verify_distance(
                claim.code,
                claim.distance,
                timeout=claim.timeout or timeout,
                memory=options.memory_bytes(memory),
                confirm=confirm or claim.confirm,
                check=cast(Checking, check.lower()),
                write_certificate=write_certificate,
            )
            heard(claim, result)
            results = (result,)
    outcomes = list(zip(claims, results, strict=True))
    against, unknown = reports.tally(outcomes)
    if as_json:
        say_json({"results": [reports.result_json(*outcome) for outcome in outcomes]})
    elif len(claims) > 1:
        say(
            f"{counted(len(claims), 'claim')}: {len(claims) - against - unknown:,} as expected, "
            f"{against:,} against expectation, {unknown:,} unknown"
        )
    if report is not None:
        rest = iter(outcomes)
        grouped = {file: list(islice(rest, len(some))) for file, some in by_file.items()}
        write_file(report, reports.junit(grouped), overwrite=True)
    return Status.FAILED if against else Status.UNKNOWN if unknown else Status.OK


def _only_json(as_json: bool) -> AbstractContextManager[object]:
    """Keep out of a JSON report what the user's function prints when a witness is re-checked."""
    return redirect_stdout(sys.stderr if as_json else sys.stdout)


def _claim(given: Given, limits: ClaimOrigin, keys: Keys) -> Claim:
    """The one claim that the flags make. A code that was designed for a distance claims that."""
    name, code = named_code(given, replace(limits, claimed=keys))
    if not keys and isinstance(code, LiuXing | TextCodec):
        keys = {"distance": code.d}
    if not keys and implied_by(code) is None:
        other = ", or give --corrects" * isinstance(code, Decoder)
        raise InputError(f"--distance is missing: say which distance is claimed{other}")
    return claim_of(name, code, keys)


def _with_certificate(
    by_file: ByFile, method: str, limits: ClaimOrigin, checked: str | None, written: str | None
) -> ByFile:
    """The claims, the only one of which gains the certificate that is to be checked."""
    if checked is None and written is None:
        return by_file
    if checked is not None and written is not None:
        raise InputError("--certificate and --write-certificate do not go together")
    flag = "--write-certificate" if checked is None else "--certificate"
    claim, *others = (claim for some in by_file.values() for claim in some)
    if others:
        raise InputError(f'{flag} is for one claim; a claim in a file takes certificate = "FILE"')
    if claim.certificate is not None:
        raise InputError(f"{flag} does not go with a claim that names a certificate of its own")
    if claim.expect is Verdict.REFUTED:
        raise InputError(f'{flag} does not go with expect = "refuted"')
    certifiable(claim.code, claim.distance or None, method.lower())
    given = (
        None if checked is None else stored(checked, claim.timeout or limits.timeout, limits.memory)
    )
    return {file: (replace(claim, certificate=given),) for file in by_file}


def _check_writing(written: str, junit: str | None, is_local: bool) -> None:
    if not is_local:
        raise InputError("--write-certificate does not go with --jobs or --scheduler")
    if junit is not None and realpath(as_path(junit)) == realpath(as_path(written)):
        raise InputError("--write-certificate and --junit name the same file")


def _junit_path(text: str) -> Path:
    # `--junit *.claims.toml` would take the first claims file for the report.
    if text.lower().endswith(".toml"):
        raise InputError(f"--junit would overwrite {text}: name an XML file")
    return options.output_path(text)


def _in_order(
    claims: list[Claim], advance: Callable[[list[str]], None]
) -> Callable[[Claim, Result], None]:
    """Print each result as soon as those before it are out, so that Ctrl-C loses the least."""
    waiting, arrived = claims[::-1], {}

    def heard(claim: Claim, result: Result) -> None:
        arrived[id(claim)] = _lines(claim, result)
        lines = []
        while waiting and id(waiting[-1]) in arrived:
            lines += arrived.pop(id(waiting.pop()))
        advance(lines)

    return heard


def _lines(claim: Claim, result: Result) -> list[str]:
    missed = "???" if result.verdict is Verdict.UNKNOWN else "FAIL"
    mark = "ok" if result.verdict is claim.expect else missed
    confirmed = f", confirmed by {result.confirmed_by}" if result.confirmed_by else ""
    how = ", ".join(
        [result.method + confirmed, *reports.standing(result), f"{result.seconds:.2f} s"]
    )
    first = f"{mark:<5}{claim.name}: {reports.headline(claim, result)} ({how})"
    return _with_details(first, result)


@with_given
def distance(
    given: Given,
    allow_imports: AllowImports = False,
    timeout: options.Timeout = DEFAULT_TIMEOUT,
    memory: options.Memory = DEFAULT_MEMORY >> 20,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    as_json: options.Json = False,
) -> Status:
    """Find a code's exact minimum distance.

    If time runs out, print the bounds that were reached and exit with status 3.
    Ctrl-C prints them too. In a claims file, the distances claimed play no part.

    \b
    nlcodes distance --crc 0x6d9e3 --width 21 --data-bits 106
    nlcodes distance --codebook barcodes.csv
    nlcodes distance --hx hx.mtx --hz hz.mtx --jobs 8 --timeout 3600
    """
    limits = limits_of(timeout, memory, allow_imports)
    integer("jobs", jobs, 1, limit=MAX_JOBS)
    claims = [claim for some in claims_by_file(given, limits).values() for claim in some]
    codes = [(claim.name, claim.code, claim.timeout) for claim in claims]
    codes = codes or [(*named_code(given, limits), None)]
    results, interrupted = [], False
    with (
        _only_json(as_json),
        dask_executor(scheduler, jobs) as executor,
        splitting(jobs, executor),
        watching() as standing,
        progress_bar(len(codes), standing) as advance,
    ):
        for name, code, own_timeout in codes:
            budget = replace(limits, timeout=own_timeout or timeout).budget()
            measurement = Measurement(code, after_reading(code, budget))
            try:
                measurement.run()
            except KeyboardInterrupt:
                interrupted = True
            found = measurement.so_far()
            if interrupted and found.reason:
                found = replace(found, reason="interrupted")
            results.append((name, found))
            first = f"{name}: {_headline(found)} ({found.seconds:.2f} s)"
            advance([] if as_json else _with_details(first, found))
            if interrupted:
                break
    if as_json:
        say_json({"results": [distance_json(*result) for result in results]})
    if interrupted:
        return Status.INTERRUPTED
    return Status.UNKNOWN if any(found.reason for _, found in results) else Status.OK


def _headline(found: Distance) -> str:
    if found.distance is not None:
        return f"the distance is {found.distance}"
    if found.reason is None:
        return "there is no distance"
    at_most = "" if found.upper is None else f" and at most {found.upper}"
    return f"the distance is at least {found.lower}{at_most}"


def _with_details(headline: str, result: Result | Distance) -> list[str]:
    """The headline, and below it a witness that fits the terminal, the reason and the notes."""
    columns = shutil.get_terminal_size().columns if sys.stdout.isatty() else 80
    encoding = sys.stdout.encoding or "utf-8"

    def as_printed(text: str) -> str:
        return printable(text).encode(encoding, "backslashreplace").decode(encoding)

    details = explain(result, columns - len(_INDENT) - 1, as_printed)
    return [headline, *(f"{_INDENT}{line}".rstrip() for line in details)]
