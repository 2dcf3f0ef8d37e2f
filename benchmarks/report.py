"""Timing, tables, and the tally of targets."""

import time
from collections import Counter
from collections.abc import Callable
from typing import Any

Run = tuple[Callable[[], Any], Callable[[Any], object]]  # What is timed, and the check of it.

_tally: Counter[str] = Counter()


def best_times(*runs: Run, rounds: int = 5) -> list[float]:
    """The least time of each. They take turns, so that noise falls on all alike."""
    best = [float("inf")] * len(runs)
    for _ in range(rounds):
        for i, (run, is_right) in enumerate(runs):
            start = time.perf_counter()
            result = run()
            best[i] = min(best[i], time.perf_counter() - start)
            if not is_right(result):
                raise SystemExit(f"WRONG RESULT from contender {i}: its time means nothing")
    return best


def table(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def target(figure: str, met: bool) -> str:
    _tally["met" if met else "MISSED"] += 1
    return figure if met else f"{figure} MISSED"


def missing(peer: str, how: str) -> None:
    _tally["peers missing"] += 1
    print(f"\nMISSING PEER: {peer} ({how}). Its comparison was NOT measured.")


def summary() -> int:
    print("\nTargets: " + ", ".join(f"{count} {what}" for what, count in _tally.items()))
    return 1 if _tally["MISSED"] else 0
