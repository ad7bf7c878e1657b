"""The engine, beside LibreOffice recalculating the same funds' workings."""

import subprocess
import tempfile
from pathlib import Path

from benchmarks.timing import median_seconds, show
from metrics.case import figures_of
from metrics.engine import assess_round
from metrics.workings.workbook import write_workings
from tests.figures import EW, cases


def main() -> None:
    funds = cases("ew-2022")
    read = [(case, figures_of(case.fund_return)) for case in funds]

    def assess(copies: int) -> object:
        returns = {(copy, case.name): figures for copy in range(copies) for case, figures in read}
        references = {(copy, case.name): case.reference for copy in range(copies) for case in funds}
        return assess_round(returns, references, EW)

    with tempfile.TemporaryDirectory() as folder:

        def recalculate(name: str) -> None:
            profile = f"-env:UserInstallation=file://{folder}"
            command = ["soffice", profile, "--convert-to", "xlsx", "--outdir", "out", name]
            subprocess.run(command, cwd=folder, capture_output=True, check=True)

        Path(folder, "all.xlsx").write_bytes(write_workings(funds, EW))
        Path(folder, "one.xlsx").write_bytes(write_workings(funds[:1], EW))
        ours, many, peer, start_up = median_seconds(
            lambda: sum(bool(assess(1)) for _ in range(100)),
            lambda: assess(100),
            lambda: recalculate("all.xlsx"),
            lambda: recalculate("one.xlsx"),
            runs=9,
        )
    # One assessment is too quick to time alone, so a hundred were timed together.
    ours /= 100
    show("The engine, 87 funds", f"{1000 * ours:.1f} ms")
    show("LibreOffice: start, recalculate 87 funds and save", f"{peer:.2f} s")
    show("The same for one fund, which is mostly starting", f"{start_up:.2f} s")
    show(
        "LibreOffice over the engine",
        f"{peer / ours:.0f} times",
        "at least 100",
        peer / ours >= 100,
    )
    show("100 times the funds", f"{many / ours:.0f} times", "at most 120", many / ours <= 120)
