"""`nlcodes distance`."""

from dataclasses import replace

from nlcodes._arguments import integer
from nlcodes._cli import options
from nlcodes._cli.claims.dask_executor import dask_executor
from nlcodes._cli.claims.flags import AllowImports, Given, with_given
from nlcodes._cli.claims.results import with_details
from nlcodes._cli.claims.subject import claims_by_file, limits_of, named_code
from nlcodes._cli.console import Status, progress_bar, say_json
from nlcodes._limits import MAX_JOBS
from nlcodes.verify import Distance
from nlcodes.verify._budget import DEFAULT_MEMORY, DEFAULT_TIMEOUT, watching
from nlcodes.verify._kinds.base import after_reading
from nlcodes.verify._parallel import splitting
from nlcodes.verify._properties.distance import Measurement
from nlcodes.verify._run.reports import distance_json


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
            advance([] if as_json else with_details(first, found))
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
