"""Reading whole valuation reports, beside pdfplumber's search for tables."""

import io
import time
from concurrent.futures import ThreadPoolExecutor

import pdfplumber

from benchmarks.timing import median_seconds, show
from config.demo.sample_report import write_sample_report
from funds.rulebook import load_rules
from submissions.reading.child_process import run_in_child
from submissions.reading.returns.files import read_returns
from tests.figures import cases, expecting

PAGES = 80
CORES = 2


def with_pdfplumber(data: bytes) -> int:
    with pdfplumber.open(io.BytesIO(data)) as document:
        return sum(len(page.extract_tables()) for page in document.pages)


def main() -> None:
    funds, rules = cases("ew-2022"), load_rules("ew-2022")
    expected = expecting(*(case.name for case in funds))
    reports = [write_sample_report(case.name, case.fund_return, rules, PAGES) for case in funds]

    def read(data: bytes) -> int:
        (fund,) = run_in_child(read_returns, data, "report.pdf", expected).funds.values()
        return len(fund.slots)

    first = reports[0]
    alone, ours, peer = median_seconds(
        lambda: read_returns(first, "report.pdf", expected),
        lambda: read(first),
        lambda: with_pdfplumber(first),
        runs=3,
    )
    show(f"An {PAGES}-page report: pdfplumber's extract_tables", f"{peer:.2f} s")
    show(f"The same: section13 finds {read(first)} figures", f"{alone:.2f} s")
    show("The same, in its child process", f"{ours:.2f} s", "under 1.5", ours < 1.5)
    show(
        "pdfplumber over section13", f"{peer / alone:.1f} times", "at least 10", peer >= 10 * alone
    )
    show("pdfplumber over section13 in its child process", f"{peer / ours:.1f} times")

    started = time.perf_counter()
    with ThreadPoolExecutor(CORES) as pool:
        figures = sum(pool.map(read, reports))
    seconds = time.perf_counter() - started
    work = f"{len(reports)} such reports, {CORES} at a time: {figures:,} figures"
    show(work, f"{seconds:.0f} s", "under 90", seconds < 90)
