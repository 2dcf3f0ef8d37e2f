"""One search in parts. A lost part runs again or leaves the claim unknown."""

import json
import multiprocessing
import os
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import psutil
import pytest

from benchmarks.linear_codes import extended_qr
from benchmarks.sparse_codes import BICYCLES, bicycle, tanner
from nlcodes._errors import Undecided
from nlcodes.verify import Claim, Crc, Css, Linear, _parallel, verify_claims
from nlcodes.verify._budget import Budget, OutOfTime
from nlcodes.verify._engines.base import Role
from nlcodes.verify._engines.linear import connected_clusters, row_sums
from nlcodes.verify._engines.linear.connected_clusters import ConnectedClusters
from nlcodes.verify._engines.linear.information_sets import BrouwerZimmermann
from nlcodes.verify._kinds.linear import LinearSubject
from nlcodes.verify._parallel import splitting
from tests.helpers import ROOT, subject
from tests.verify.brute_css import kernel, shor

pytestmark = pytest.mark.slow

BUDGET = Budget.start(3600)
TANNER = Linear(2, parity_check=tanner())
GROSS = Css(*bicycle(*BICYCLES[144, 12, 12]))


class Inline(Executor):
    """It runs each part at once, and loses the first few results that hold a word."""

    def __init__(self, losses=0):
        self.losses, self.calls = losses, 0

    def submit(self, call):
        future, result = Future(), call()
        self.calls += 1
        if self.losses and any(result):
            self.losses -= 1
            future.set_exception(OSError("the line went dead"))
        else:
            future.set_result(result)
        return future


@pytest.fixture
def eager(monkeypatch):
    """Even the smallest search is cut up."""
    monkeypatch.setattr(_parallel, "_LEAST_SECONDS", 0)
    monkeypatch.setattr(_parallel, "_BUNDLE_SECONDS", -1)
    monkeypatch.setattr(connected_clusters, "_NODES_A_PART", 1)


def only(kind, monkeypatch):
    real = LinearSubject.engines
    monkeypatch.setattr(LinearSubject, "engines", lambda s: (e for e in real(s) if type(e) is kind))


@pytest.mark.parametrize("small", [0, 2**17])
def test_the_parts_cover_the_search(small, eager, monkeypatch):
    monkeypatch.setattr(row_sums, "_SMALL_BYTES", small)
    chance, executor = np.random.default_rng(small), Inline()
    codes = [(Css(*shor(4, 3)), 3), (Css(*shor(4, 5)), 4)]
    for _ in range(20):
        matrix = chance.permuted(np.repeat(np.arange(9)[:, None] < 3, 14, 1), axis=0).astype(int)
        codes.append((Linear(2, parity_check=matrix), kernel(matrix)[1:].sum(axis=1).min()))
    with splitting(1, executor):
        for code, distance in codes:
            engines = subject(code).engines()
            for engine in (e for e in engines if e.name.startswith(("information", "connected"))):
                if engine.role is Role.EXACT:
                    assert max(f.lower for f in engine.run(0, 15, BUDGET)) == distance
    assert executor.calls > 200


def test_each_message_is_in_just_one_part(monkeypatch):
    monkeypatch.setattr(row_sums, "_SMALL_BYTES", 0)
    chance = np.random.default_rng(0)
    for _ in range(30):
        parity, rows = chance.integers(0, 2, (12, 40)), chance.choice(12, 5, replace=False)
        parity[rows[0]] = parity[rows[1:]].sum(axis=0) % 2
        code = Linear(2, generator=np.hstack([np.eye(12, dtype=int), parity]))
        sums = row_sums.RowSums(subject(code).span().form(BUDGET))
        assert sum(len(list(sums.lighter(5, 6, BUDGET, i, 7))) for i in range(7)) == 1


@pytest.mark.parametrize(
    ("engine", "code", "distance"),
    [
        (ConnectedClusters, Linear(2, parity_check=bicycle(*BICYCLES[72, 12, 6])[0]), 6),
        (BrouwerZimmermann, Linear(2, generator=extended_qr(2, 47)), 12),
    ],
)
def test_a_lost_part_never_counts_as_searched(engine, code, distance, eager, monkeypatch):
    only(engine, monkeypatch)
    true, false = ([Claim("a", code, d)] for d in (distance, distance + 1))
    assert verify_claims(true, executor=Inline(10**6))[0].verdict == "proved"
    assert verify_claims(false, executor=Inline(2))[0].verdict == "refuted"
    (result,) = verify_claims(false, executor=Inline(10**6))
    assert result.verdict == "unknown"
    assert result.reason == "a part of the search was lost 3 times: OSError('the line went dead')"


def on_crew(jobs, executor, pieces, budget=BUDGET):
    with splitting(jobs, executor):
        return list(_parallel.in_parts(dict, dict.get, pieces, budget))


@pytest.mark.parametrize("losses", [None, 0, 2])
def test_every_piece_is_searched_once_in_bundles_too(losses):
    executor = None if losses is None else Inline(losses)
    with splitting(1, executor):
        found = _parallel.in_parts(int, lambda _, piece, budget: piece, range(5000), BUDGET)
        assert sorted(found) == list(range(5000))
    assert executor is None or executor.calls < 2500


class Deadly:
    """A part that ends the process that receives it."""

    def __reduce__(self):
        return os._exit, (9,)


@pytest.mark.parametrize("pool", [False, True])
def test_a_part_that_kills_every_worker(pool):
    message = r"lost 3 times: the worker process died \(status 9\)"
    executor = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
    with executor, pytest.raises(Undecided, match=message):
        on_crew(*((1, executor) if pool else (2, None)), [bool, Deadly(), bool])


def test_a_killed_worker_is_replaced(eager, monkeypatch):
    only(ConnectedClusters, monkeypatch)
    before, killed = set(psutil.Process().children()), []

    def killing_all(results):
        for result in results:
            if not killed:
                killed.extend(set(psutil.Process().children()) - before)
                for worker in killed:
                    worker.kill()
            yield result

    with splitting(2, None):
        crew = _parallel._crew.get()
        monkeypatch.setattr(crew, "outcomes", lambda *a, real=crew.outcomes: killing_all(real(*a)))
        (engine,) = subject(TANNER).engines()
        found = list(engine.run(18, 21, BUDGET))
    assert (found[-1].lower, len(killed)) == (20, 2)
    assert set(psutil.Process().children()) <= before


def test_the_time_limit_holds_while_parts_wait():
    class Silent(Executor):
        def submit(self, call):
            futures.append(Future())
            return futures[-1]

    futures = []
    with pytest.raises(OutOfTime):
        on_crew(1, Silent(), [bool] * 3, Budget.start(0.05))
    assert [future.cancelled() for future in futures] == [True] * 3


def test_claims_are_split_only_if_workers_would_be_idle(eager):
    hard, easy = Claim("a", GROSS, 12), Claim("b", Crc(3, 3, 4), 3)
    for claims, size, is_split in [
        ([hard], 2, True),
        ([hard, easy], 3, True),
        ([hard] * 2, 2, False),
    ]:
        executor = Inline()
        executor._max_workers = size
        assert all(verify_claims(claims, executor=executor, timeout=600))
        assert (executor.calls > len(claims)) == is_split


def test_threads_share_no_tables(eager):
    claim = Claim("a", Linear(2, generator=extended_qr(2, 47)), 12)
    with ThreadPoolExecutor(4) as threads:
        assert all(verify_claims([claim], executor=threads, timeout=600))


def test_the_commands_on_processes_and_on_dask(eager, cli):
    from distributed import LocalCluster

    code = ["--css", str(ROOT / "proofs/codes/bicycle_144.json"), "--timeout=600", "--json"]
    options = {"host": "127.0.0.1", "dashboard_address": None, "silence_logs": 50}
    options |= {"protocol": "tcp://", "processes": False}
    with LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        for flag in ("--jobs=2", f"--scheduler={cluster.scheduler_address}"):
            (found,) = json.loads(cli(["distance", *code, flag]).stdout)["results"]
            assert found["distance"] == 12
        assert (tasks := cluster.scheduler.n_tasks) > 4
        assert cli(["verify", *code, flag, "--distance=12"]).exit_code == 0
        assert cluster.scheduler.n_tasks > tasks + 4
    assert "do not go together" in cli(["distance", *code, flag, "--jobs=2"]).stderr
    assert "jobs must be" in cli(["distance", *code, "--jobs=0"]).stderr
