import statistics
import time
from collections.abc import Callable, Sequence


def median_seconds(*works: Callable[[], object], runs: int = 5) -> list[float]:
    """In turns, after a run each to warm up, so that a busy moment falls on all alike."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs + 1):
        for work, taken in zip(works, times, strict=True):
            start = time.perf_counter()
            work()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def percentile_95(values: Sequence[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


def show(what: str, figure: str, target: str = "", met: bool = True) -> None:
    verdict = f"  ({target}: {'met' if met else 'MISSED'})" if target else ""
    print(f"  {what:<62}{figure:>12}{verdict}", flush=True)
