import statistics
import time
from collections.abc import Callable, Sequence


def median_seconds(
    *works: Callable[[], object], runs: int = 5, clock: Callable[[], float] = time.perf_counter
) -> list[float]:
    """Each work's median time, after a warm-up. They take turns, to share any busy moment."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(runs + 1):
        for work, taken in zip(works, times, strict=True):
            start = clock()
            work()
            taken.append(clock() - start)
    return [statistics.median(taken[1:]) for taken in times]


def percentile_95(values: Sequence[float]) -> float:
    return statistics.quantiles(values, n=20, method="inclusive")[-1]


def show(what: str, figure: str, target: str = "", met: bool = True) -> None:
    verdict = ""
    if target:
        verdict = f"  ({target}: {'met' if met else 'MISSED'})"
    print(f"  {what:<62}{figure:>12}{verdict}", flush=True)
