"""The asset-liability model, beside numpy drawing normal numbers."""

import subprocess
import sys
import tempfile
import time

import numpy as np

from benchmarks.timing import median_seconds, show
from metrics.case import figures_of
from modelling.projection.engine import running
from modelling.projection.engine.plan import STRATEGIES, Choices, Plan
from modelling.projection.engine.start import starts_of, whole_of
from tests.figures import EW, cases
from tests.servers import wait_for
from tests.stack import Stack


def project(scenarios: int, strategies: tuple[str, ...] = ("none",)) -> None:
    funds = {case.name: (figures_of(case.fund_return), case.reference) for case in cases("ew-2022")}
    starts, _ = starts_of(funds, EW)
    choices = Choices(scenarios, strategies=strategies)
    running.run(Plan.of(whole_of([*starts.values()]), choices, EW))


def peak_megabytes(code: str) -> float:
    """The most memory used by a new process that runs only this code."""
    report = "print(next(line for line in open('/proc/self/status') if 'VmHWM' in line).split()[1])"
    done = subprocess.run(
        [sys.executable, "-c", f"{code}; {report}"], capture_output=True, check=True
    )
    return int(done.stdout.split()[-1]) / 1024


def workers() -> None:
    with tempfile.TemporaryDirectory() as folder, Stack(folder) as stack:
        reviewer = stack.script("reviewer")
        times, results = [], []
        for runners in (1, 2):
            if runners == 2:
                stack.start("runner", "second")
                wait_for((stack.folder / "second.alive").exists)
            reviewer.finished(reviewer.project(200_000))
            start = time.perf_counter()
            run = reviewer.project(2_000_000)
            results.append(reviewer.finished(run))
            times.append(time.perf_counter() - start)
    show(
        "2,000,000 scenarios and four strategies: one worker, two",
        "{:.1f} s, {:.1f} s".format(*times),
    )
    ratio = times[0] / times[1]
    show(
        "One worker over two",
        f"{ratio:.2f} times",
        "at least 1.6, same result",
        ratio >= 1.6 and results[0] == results[1],
    )


def against_numpy() -> None:
    """In processor time, which a busy machine disturbs less."""
    one, four, peer = median_seconds(
        lambda: project(100_000),
        lambda: project(100_000, tuple(STRATEGIES)),
        lambda: np.random.default_rng(1).standard_normal((100_000, 20, 8)),
        runs=9,
        clock=time.process_time,
    )
    show("numpy draws 100,000 × 20 × 8 normal numbers", f"{peer:.2f} s")
    show("100,000 scenarios: one strategy, all four", f"{one:.2f} s, {four:.2f} s")
    show("One strategy over numpy", f"{one / peer:.1f} times", "at most 3", one / peer <= 3)
    show("All four over numpy", f"{four / peer:.1f} times", "at most 2.5", four / peer <= 2.5)


def main() -> None:
    against_numpy()
    for count in (100_000, 1_000_000):
        peak = peak_megabytes(f"from benchmarks.projection import project; project({count})")
        show(f"Peak memory, {count:,} scenarios", f"{peak:.0f} MB", "under 500", peak < 500)
    workers()
