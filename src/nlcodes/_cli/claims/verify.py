"""`nlcodes verify`."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Annotated, cast

from typer import Option

from nlcodes._arguments import counted
from nlcodes._cli import options
from nlcodes._cli.claims import certificates
from nlcodes._cli.claims.dask_executor import dask_executor
from nlcodes._cli.claims.flags import Given, with_given
from nlcodes._cli.claims.results import with_details
from nlcodes._cli.claims.subject import Limits, claims_by_file, named_code
from nlcodes._cli.console import Status, progress_bar, say, say_json
from nlcodes._codec.text import TextCodec
from nlcodes._errors import InputError
from nlcodes._files import note_input, refuse_input, write_file
from nlcodes.verify import Claim, LiuXing, Method, Result, Typo, Verdict, verify_claims
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, checked_timeout
from nlcodes.verify._distance import checked_distance
from nlcodes.verify._kinds.base import kind_of
from nlcodes.verify._progress import watching
from nlcodes.verify._run import reports
from nlcodes.verify._worker import started_early


@with_given
def verify(
    given: Given,
    distance: Annotated[
        int | None, Option(metavar="D", help="The distance claimed. Default: d.")
    ] = None,
    detects: Annotated[
        str | None,
        Option(metavar="ERROR", help="In place of a distance: swap, twin, jump-swap or jump-twin."),
    ] = None,
    method: Annotated[
        str, Option(metavar="NAME", help="auto, theorem, algebra, search or smt.")
    ] = "auto",
    confirm: Annotated[
        bool, Option("--confirm", help="Count a proof only if a second method agrees.")
    ] = False,
    certificate: certificates.Checked = None,
    write_certificate: certificates.Written = None,
    timeout: options.Timeout = DEFAULT_TIMEOUT,
    memory: options.Memory = DEFAULT_MEMORY >> 20,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    junit: Annotated[str | None, Option(metavar="OUT.xml", help="Also write JUnit XML.")] = None,
    as_json: options.Json = False,
) -> Status:
    """Prove or refute distance claims.

    \b
    nlcodes verify --function cards:is_valid --pattern '[0-9]{16}' --distance 2
    nlcodes verify --encoder ecc:encode --data-bits 32 --distance 4
    nlcodes verify --hx hx.txt --hz hz.txt --distance 12
    nlcodes verify --crc CRC-32/ISCSI --data-bits 5243 --distance 6
    nlcodes verify --generator matrix.txt -q 4 --distance 4
    nlcodes verify --scheme luhn -n 16 --detects swap
    nlcodes verify --sample-sheet SampleSheet.csv
    nlcodes verify --codebook barcodes.csv --distance 3
    nlcodes verify -q 4 -n 87 -d 3 --modulus 87
    nlcodes verify ours.claims.toml --jobs 2 --junit out.xml
    """
    for flag, value in (("--distance", distance), ("--detects", detects)):
        if given.files and value is not None:
            raise InputError(f"{flag} does not go with a claims file, whose claims have their own")
    if write_certificate is not None:
        certificates.check_writing(write_certificate, junit, scheduler is None and jobs == 1)
    report = None if junit is None else _junit_path(junit)
    limits = Limits(checked_timeout(timeout), options.memory_bytes(memory))
    with ExitStack() as stack:
        stack.enter_context(started_early(jobs))
        by_file = claims_by_file(given, limits) or {
            "nlcodes": (_claim(given, limits, distance, detects),)
        }
        by_file = certificates.with_certificate(
            by_file, method, limits, certificate, write_certificate
        )
        claims = [claim for some in by_file.values() for claim in some]
        if report is not None:
            for module in list(sys.modules.values()) if given.function or given.encoder else ():
                if isinstance(source := getattr(module, "__dict__", {}).get("__file__"), str):
                    note_input(Path(source))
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
                memory=limits.memory,
                confirm=confirm,
                jobs=jobs,
                executor=executor,
                progress=heard,
            )
        else:
            results = (certificates.write(claims[0], write_certificate, limits, confirm),)
            heard(claims[0], results[0])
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


def _claim(given: Given, limits: Limits, distance: int | None, detects: str | None) -> Claim:
    if distance is not None and detects is not None:
        raise InputError("--distance and --detects do not go together: ask one at a time")
    name, code = named_code(given, limits)
    if distance is not None:
        return Claim(name, code, checked_distance(distance))
    if detects is not None or kind_of(code).has_own_rule:
        return Claim(name, code, detects=cast(Typo | None, detects and detects.lower()))
    if isinstance(code, LiuXing | TextCodec):
        return Claim(name, code, code.d)
    raise InputError("--distance is missing: say which distance is claimed")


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
    how = f"{result.method}{confirmed}, {result.seconds:.2f} s"
    first = f"{mark:<5}{claim.name}: {reports.headline(claim, result)} ({how})"
    return with_details(first, result)
