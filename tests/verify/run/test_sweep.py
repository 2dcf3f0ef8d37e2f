import json
import multiprocessing
import os
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial

import psutil
import pytest

from nlcodes import InputError
from nlcodes._errors import Undecided
from nlcodes.verify import Claim, Crc, LiuXing, verify_claims
from nlcodes.verify._budget import OutOfTime
from nlcodes.verify._worker import isolated
from tests.helpers import FALSE_CLAIM, HARD_CLAIM, TRUE_CLAIM, claims_file, has_loaded, wait_until

pytestmark = pytest.mark.slow

CLAIMS = [
    Claim("theorem", LiuXing(4, 23, 3), 3),
    Claim("refuted", LiuXing(4, 87, 3, modulus=87), 3),
    Claim("search", Crc(3, 3, 4), 3),
]
VERDICTS = ["proved", "refuted", "proved"]


class Fatal(Claim):
    """It ends any other process that unpickles it."""

    def __reduce__(self):
        return arrive, (os.getpid(),)


def arrive(home):
    return FATAL if os.getpid() == home else os._exit(9)


FATAL = Fatal("fatal", Crc(3, 3, 4), 3)


def verdicts(claims, **options):
    return [result.verdict for result in verify_claims(claims, **options)]


def processes():
    return ProcessPoolExecutor(2, multiprocessing.get_context("spawn"))


@pytest.mark.parametrize("jobs", [1, 2])
def test_results_come_in_order_and_progress_hears_of_each(jobs):
    heard = {}
    results = verify_claims(iter(CLAIMS), jobs=jobs, progress=heard.__setitem__)
    assert [result.verdict for result in results] == VERDICTS
    assert heard == dict(zip(CLAIMS, results, strict=True))


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, processes])
def test_any_executor(pool):
    with pool() as executor:
        assert verdicts(CLAIMS, executor=executor, method="smt") == VERDICTS
        assert executor.submit(abs, -1).result() == 1


def test_a_worker_that_dies_costs_only_its_own_claim():
    claims, expected = [FATAL, FATAL, *CLAIMS], ["unknown", "unknown", *VERDICTS]
    results = verify_claims(claims, jobs=2)
    assert [result.verdict for result in results] == expected
    assert results[0].reason == "the worker process died (status 9)"
    with processes() as executor:
        assert verdicts(claims, executor=executor) == expected


def test_no_claims_is_no_success():
    with pytest.raises(InputError, match="at least one Claim"):
        verify_claims([])


def test_the_time_limit_is_hard_and_leaves_no_process():
    before = set(psutil.Process().children())
    with pytest.raises(OutOfTime):
        isolated(0.5, time.sleep, 3600)
    with pytest.raises(Undecided, match="died"):
        isolated(60, os.abort)
    assert set(psutil.Process().children()) <= before


@pytest.fixture
def cluster():
    from dask import config
    from distributed import LocalCluster

    # One death is enough to blame a task, and a slow machine may take its time over a restart.
    rules = {"scheduler.allowed-failures": 0, "deploy.lost-worker-timeout": "600s"}
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    with (
        config.set({f"distributed.{key}": value for key, value in rules.items()}),
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as local,
    ):
        yield local


def test_a_real_dask_cluster(cluster, cli, tmp_path):
    (tmp_path / "a.claims.toml").write_text(claims_file(TRUE_CLAIM, FALSE_CLAIM))
    run = cli(f"verify a.claims.toml --method smt --scheduler {cluster.scheduler_address}")
    assert run.exit_code == 1
    assert "2 claims: 1 as expected, 1 against expectation, 0 unknown" in run.stdout
    assert cluster.scheduler.n_tasks == 2


def test_a_dask_worker_that_dies(cluster):
    with cluster.get_client() as client:
        executor = client.get_executor(pure=False)
        assert verdicts([FATAL, *CLAIMS], executor=executor) == ["unknown", *VERDICTS]


def test_a_claim_that_is_blamed_for_anothers_worker_runs_again_alone():
    class Blaming(ThreadPoolExecutor):
        """As Dask may, it fails all that were sent beside the fatal one."""

        def submit(self, task):
            (run,) = task.args[0]
            sent.append(run.func.__self__)
            is_lost = len(sent) <= 4 or sent[-1] is FATAL
            return super().submit(partial(int, "lost") if is_lost else task)

    sent = []
    with Blaming(1) as executor:
        assert verdicts([FATAL, *CLAIMS], executor=executor) == ["unknown", *VERDICTS]
    assert sent == [FATAL, *CLAIMS] * 2 + [FATAL]


def test_bundles_lose_nothing_beside_fatal_claims():
    claims = [FATAL if i % 70 == 69 else CLAIMS[1 + i % 2] for i in range(150)]
    expected = ["unknown" if c is FATAL else VERDICTS[CLAIMS.index(c)] for c in claims]
    assert verdicts(claims, jobs=2) == expected


@pytest.mark.parametrize(
    ("victim", "reason"), [("worker", "has had no worker"), ("scheduler", "scheduler is gone")]
)
def test_a_cluster_that_dies_ends_in_unknown(victim, reason, tmp_path):
    (tmp_path / "a.claims.toml").write_text(claims_file(*[HARD_CLAIM + "; timeout = 600"] * 2))
    with ExitStack() as stack:

        def start(*arguments, **options):
            process = subprocess.Popen([sys.executable, *arguments], cwd=tmp_path, **options)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        local += ["--scheduler-file", "where.json"]
        processes = {
            "scheduler": start("-m", "dask", "scheduler", "--port", "0", *local, **quiet),
            "worker": start(
                "-m", "dask", "worker", "--no-nanny", "--nthreads", "1", *local, **quiet
            ),
        }
        where = tmp_path / "where.json"
        wait_until(lambda: where.exists() and where.read_text().endswith("}"))
        impatient = (
            "from nlcodes._cli import main; from nlcodes._cli.claims import dask_executor; "
            "dask_executor._NEXT_WORKER_SECONDS = 1; main.main()"
        )
        flags = ["--method", "smt", "--scheduler", json.loads(where.read_text())["address"]]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        run = start("-c", impatient, "verify", "a.claims.toml", *flags, **pipes)
        worker = psutil.Process(processes["worker"].pid)
        wait_until(lambda: any(has_loaded(child, "libz3") for child in worker.children()))
        processes[victim].kill()
        output, errors = run.communicate(timeout=300)
    assert (run.returncode, errors, output.count(reason)) == (3, "", 2), output
