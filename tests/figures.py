"""Returns for tests: the case rounds' and a plain one to vary."""

import csv
import io
from functools import cache
from pathlib import Path

from funds import register
from funds.reference import Reference
from funds.rulebook import load_rules
from metrics.case import Case
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import read_returns
from submissions.reading.tables.reference import read_reference

CASES = Path(__file__).parent / "cases"
DEMO = Path(register.__file__).parents[1] / "config" / "demo" / "data"
# The rule books of the first release, under which the cases' expected results were worked.
RELEASED = CASES / "released-rules"
EW, SCOTLAND = load_rules(RELEASED / "ew-2022.toml"), load_rules(RELEASED / "scotland-2020.toml")
ROUNDS = {
    "ew-2022": ("practice", EW),
    "scotland-2020": ("practice-scotland", SCOTLAND),
    "scottish-homes-2020": ("scottish-homes", SCOTLAND),
}


def expecting(*names, chosen=None, rules=EW):
    return Expected(rules.year, rules.previous_year, register.directory(list(names)), chosen)


@cache
def cases(name):
    folder, rules = ROUNDS[name]
    rows, _ = read_reference((DEMO / folder / "reference.csv").read_bytes(), "reference.csv")
    expected = expecting(*(row.fund for row in rows), rules=rules)
    returns = read_returns(
        (DEMO / folder / "returns.csv").read_bytes(), "returns.csv", expected
    ).funds
    return [Case(row.fund, returns[row.fund], Reference(**row.values), {}, rules) for row in rows]


def as_csv(rows, encoding="utf-8", **options):
    csv.writer(text := io.StringIO(), **options).writerows(rows)
    return text.getvalue().encode(encoding)


def full_return(assets=None, rate=None):
    """Aldermarsh's figures, which give no finding, kept consistent under a change."""
    found = cases("ew-2022")[0].fund_return
    current, previous = found.values(), found.values("previous")
    if assets is not None:
        for basis in ("local", "sab"):
            current[f"{basis}.assets"] = assets
            current[f"{basis}.funding_level"] = round(
                100 * assets / current[f"{basis}.liabilities"], 1
            )
        current["local.surplus"] = round(assets - current["local.liabilities"], 1)
    if rate is not None:
        current["contributions.average_employer_rate"] = rate
        for year in "123":
            pay = current[f"contributions.payroll_{year}"]
            current[f"contributions.total_{year}"] = round(rate * pay / 100, 1)
            current[f"contributions.secondary_{year}"] = round(
                (rate - current["contributions.primary_rate"]) * pay / 100, 1
            )
    return {key: (current.get(key, ""), previous.get(key, "")) for key in {**current, **previous}}


def long_file(returns):
    rows = [
        (fund, key, *pair) for fund, figures in returns.items() for key, pair in figures.items()
    ]
    return as_csv([("fund", "item", "current", "previous"), *rows])
