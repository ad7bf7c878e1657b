"""Checking an employer schedule, beside two validators, and the 87-fund file."""

import csv
import io
import random
import tempfile
from functools import partial
from pathlib import Path

import frictionless
import pandas as pd
import pandera.pandas as pa
import xlsxwriter

from benchmarks.timing import median_seconds, show
from funds.rulebook import load_rules
from submissions.checks import check_return
from submissions.reading.child_process import run_in_child
from submissions.reading.returns.files import read_returns
from submissions.reading.tables.schedule import read_schedule
from tests.figures import DEMO, as_csv, cases, expecting

ROWS = 50_000
# Each heading, with the type and range that the peers are asked to check too.
COLUMNS = {
    "Employer": ("string", None),
    "Code": ("string", None),
    "Group": ("integer", (1, 4)),
    "Statutory backing": ("string", None),
    "Members": ("integer", (0, 5_000_000)),
    "Payroll (£000)": ("number", (0, 5_000_000)),
    "Primary rate (%)": ("number", (0, 100)),
    **{f"Secondary year {year} (£000)": ("number", (-1e6, 1e6)) for year in "123"},
    **{f"Secondary year {year} (%)": ("number", (-100, 200)) for year in "12"},
}
ERROR_ROWS = (1_000, 20_000, 40_000)


def rows(count: int) -> list[list[object]]:
    draw = random.Random(13)
    return [
        [
            f"Employer number {number}",
            f"E{number:07}",
            draw.randint(1, 4),
            draw.choice(["yes", "no"]),
            draw.randint(1, 9),
            round(draw.uniform(10, 90), 1),
            round(draw.uniform(15, 25), 1),
            *(round(draw.uniform(0, 9), 2) for _ in range(3)),
            *(round(draw.uniform(1, 5), 1) for _ in range(2)),
        ]
        for number in range(count)
    ]


def workbook() -> bytes:
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([list(COLUMNS), *rows(ROWS)]):
            sheet.write_row(number, 0, row)
        for number in ERROR_ROWS:
            sheet.write_formula(number, 5, "=1/0", None, "#DIV/0!")
    return buffer.getvalue()


def with_pandera(data: bytes) -> int:
    types = {"string": str, "integer": int, "number": float}
    columns = {
        name: pa.Column(
            types[kind],
            pa.Check.in_range(*span) if span else None,
            nullable=kind == "number",
            unique=name == "Code",
            coerce=True,
        )
        for name, (kind, span) in COLUMNS.items()
    }
    try:
        pa.DataFrameSchema(columns).validate(
            pd.read_excel(io.BytesIO(data), engine="calamine"), lazy=True
        )
    except pa.errors.SchemaErrors as errors:
        return len(errors.failure_cases)
    return 0


def with_frictionless(path: Path) -> int:
    fields = []
    for name, (kind, span) in COLUMNS.items():
        if span:
            constraints = {"minimum": span[0], "maximum": span[1]}
        else:
            constraints = {"unique": name == "Code"}
        fields.append({"name": name, "type": kind, "constraints": constraints})
    schema = frictionless.Schema.from_descriptor({"fields": fields})
    resource = frictionless.Resource(path.name, basepath=str(path.parent), schema=schema)
    return int(resource.validate().stats["errors"])


def schedule() -> None:
    data = workbook()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "employers.xlsx")
        path.write_bytes(data)
        works = {
            "section13": lambda: len(read_schedule(data, "s").findings),
            "section13 in its child process": lambda: len(
                run_in_child(read_schedule, data, "s").findings
            ),
            "pandera on calamine": lambda: with_pandera(data),
            "frictionless": lambda: with_frictionless(path),
        }
        times = median_seconds(*works.values(), runs=3)
        ours, _, pandera, peer = times
        for (name, work), seconds in zip(works.items(), times, strict=True):
            show(f"{name}: finds {work()} of {len(ERROR_ROWS)} error cells", f"{seconds:.2f} s")
    show("frictionless over section13", f"{peer / ours:.1f} times", "at least 5", peer / ours >= 5)
    show(
        "section13 over pandera",
        f"{ours / pandera:.2f} times",
        "at most 1.5",
        ours / pandera <= 1.5,
    )


def scaling() -> None:
    """In the child process, as the site reads. The larger file is just inside the limits."""
    small, large = (as_csv([list(COLUMNS), *rows(count)]) for count in (30_000, 300_000))
    assert not read_schedule(large, "s").findings
    once, tenfold = median_seconds(
        *(partial(run_in_child, read_schedule, data, "s") for data in (small, large)), runs=3
    )
    show("CSV of 30,000 rows", f"{once:.2f} s")
    show("CSV of 300,000 rows", f"{tenfold:.2f} s")
    show("Ten times the rows", f"{tenfold / once:.1f} times", "at most 12", tenfold / once <= 12)


def whole_round() -> None:
    data = (DEMO / "practice" / "returns.csv").read_bytes()
    rules = load_rules("ew-2022")
    expected = expecting(*(case.name for case in cases("ew-2022")))

    def check() -> None:
        for fund_return in run_in_child(read_returns, data, "returns.csv", expected).funds.values():
            check_return(fund_return, rules)

    ours, bare = median_seconds(check, lambda: list(csv.reader(data.decode().splitlines())))
    show("The 87-fund file, split into cells by Python's csv", f"{bare:.3f} s")
    show(
        "The 87-fund file, read in its child process and checked",
        f"{ours:.2f} s",
        "under 1",
        ours < 1,
    )


def main() -> None:
    schedule()
    scaling()
    whole_round()
