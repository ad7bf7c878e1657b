"""The figures behind the charts, one row a fund."""

from collections.abc import Callable, Mapping
from statistics import fmean

from core.exhibits.table import Column, Table, Value
from metrics.case import Case
from reports.material import Material

SAB = "SAB funding level (%)"
LOCAL = "Local funding level (%)"
GAP = "SAB less local (points)"
RELATIVE = "SAB level less the average (points)"
RATE = "Employer rate (% of pay)"
MARGIN = "Discount rate less risk-free rate (%)"
SEEKING = "Return-seeking assets (%)"
NET = "Discount rate less CPI (%)"
LIFE = {
    "Men now 65": "life.pensioner_male",
    "Men now 45": "life.future_male",
    "Women now 65": "life.pensioner_female",
    "Women now 45": "life.future_female",
}
COMMUTATION = {
    "Earlier benefits": "commutation.pre_2008",
    "Later benefits": "commutation.post_2008",
}
SCENARIOS = {"Paris aligned": "paris", "High temperature": "high_temperature"}

Row = Mapping[str, float | None]


def _less(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else first - second


def _percent(part: float | None, whole: float | None) -> float | None:
    return 100 * part / whole if part is not None and whole else None


def _table(
    name: str, material: Material, rows: Mapping[int, Row], note: str, decimals: int = 1
) -> Table:
    """Funds and columns with nothing in them are left out."""
    given = {pk: {k: v for k, v in row.items() if v is not None} for pk, row in rows.items()}
    headings = [h for h in next(iter(rows.values()), {}) if any(h in r for r in given.values())]
    lines: list[list[Value]] = [
        [fund.name, fund.firm, *map(given[fund.entry_id].get, headings)]
        for fund in material.snapshot.funds
        if given.get(fund.entry_id)
    ]
    columns = [Column("Fund"), Column("Firm"), *(Column(h, decimals) for h in headings)]
    return Table(name, columns, lines, [note])


def _each(material: Material, row: Callable[[Case], Row]) -> dict[int, Row]:
    return {pk: row(case) for pk, case in material.cases.items()}


def funding(material: Material) -> Table:
    funds = material.snapshot.funds
    levels = {
        fund.entry_id: verdict.outcome.value
        for fund in funds
        if (verdict := fund.verdicts.get("sab_funding_level"))
    }
    ranked = [level for f in funds if f.ranked and (level := levels.get(f.entry_id)) is not None]
    average = fmean(ranked) if ranked else None
    rows: dict[int, Row] = {}
    for pk in (fund.entry_id for fund in funds):
        number = case.fund_return.number if (case := material.cases.get(pk)) else lambda _: None
        sab, local = levels.get(pk), _percent(number("local.assets"), number("local.liabilities"))
        rows[pk] = {
            SAB: sab,
            LOCAL: local,
            GAP: _less(sab, local),
            RELATIVE: _less(sab, average),
            RATE: number("contributions.average_employer_rate"),
        }
    note = "The average is the mean of the ranked funds shown here, which is our choice."
    return _table("Funding and contributions", material, rows, note)


def discount_rates(material: Material) -> Table:
    risk_free = material.snapshot.rules.limit("returns.risk_free")

    def row(case: Case) -> Row:
        rate = case.fund_return.number("local.discount_rate_past")
        return {
            "Discount rate (%)": rate,
            MARGIN: _less(rate, risk_free),
            NET: _less(rate, case.fund_return.number("local.pension_increases")),
            SEEKING: _percent(case.position.return_seeking_share.value, 1),
        }

    note = "Each fund's own discount rate for past service, from its return."
    return _table("Discount rates", material, _each(material, row), note, 2)


def items(material: Material, name: str, keys: Mapping[str, str], note: str) -> Table:
    rows = _each(
        material, lambda case: {h: case.fund_return.number(key) for h, key in keys.items()}
    )
    return _table(name, material, rows, note)


def climate(material: Material, name: str, what: str) -> Table:
    def row(case: Case) -> Row:
        base = case.fund_return.number(f"climate.base.{what}")
        return {"Base case (%)": base} | {
            heading: _percent(case.fund_return.number(f"climate.{scenario}.{what}"), base)
            for heading, scenario in SCENARIOS.items()
        }

    note = "Each scenario is shown as a percentage of the fund's own base case."
    return _table(name, material, _each(material, row), note)
