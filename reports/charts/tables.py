"""The figures behind the charts, one row a fund."""

from collections.abc import Callable, Mapping
from statistics import fmean

from core.exhibits.table import Column, Table, Value
from metrics.case import Case
from reports.round_figures import RoundFigures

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
    name: str, figures: RoundFigures, rows: Mapping[int, Row], note: str, decimals: int = 1
) -> Table:
    """Funds and columns with nothing in them are left out."""
    all_headings = next(iter(rows.values()), {})
    headings = [
        heading
        for heading in all_headings
        if any(row.get(heading) is not None for row in rows.values())
    ]
    lines: list[list[Value]] = []
    for fund in figures.snapshot.funds:
        row = rows.get(fund.entry_id, {})
        values = [row.get(heading) for heading in headings]
        if any(value is not None for value in values):
            lines.append([fund.name, fund.firm, *values])
    columns = [Column("Fund"), Column("Firm")]
    columns += [Column(heading, decimals) for heading in headings]
    return Table(name, columns, lines, [note])


def _rows_by_entry(figures: RoundFigures, row: Callable[[Case], Row]) -> dict[int, Row]:
    return {pk: row(case) for pk, case in figures.cases.items()}


def _funding_row(sab: float | None, average: float | None, case: Case | None) -> Row:
    local = rate = None
    if case:
        number = case.fund_return.number
        local = _percent(number("local.assets"), number("local.liabilities"))
        rate = number("contributions.average_employer_rate")
    return {
        SAB: sab,
        LOCAL: local,
        GAP: _less(sab, local),
        RELATIVE: _less(sab, average),
        RATE: rate,
    }


def funding(figures: RoundFigures) -> Table:
    levels: dict[int, float | None] = {}
    ranked = []
    for fund in figures.snapshot.funds:
        verdict = fund.verdicts.get("sab_funding_level")
        level = verdict.outcome.value if verdict else None
        levels[fund.entry_id] = level
        if fund.ranked and level is not None:
            ranked.append(level)
    average = fmean(ranked) if ranked else None
    rows = {pk: _funding_row(level, average, figures.cases.get(pk)) for pk, level in levels.items()}
    note = "The average is the mean of the ranked funds that are shown here."
    return _table("Funding and contributions", figures, rows, note)


def discount_rates(figures: RoundFigures) -> Table:
    risk_free = figures.snapshot.rules.limit("returns.risk_free")

    def row(case: Case) -> Row:
        rate = case.fund_return.number("local.discount_rate_past")
        return {
            "Discount rate (%)": rate,
            MARGIN: _less(rate, risk_free),
            NET: _less(rate, case.fund_return.number("local.pension_increases")),
            SEEKING: _percent(case.position.return_seeking_share.value, 1),
        }

    note = "Each fund's own discount rate for past service, from its return."
    return _table("Discount rates", figures, _rows_by_entry(figures, row), note, 2)


def items(figures: RoundFigures, name: str, keys: Mapping[str, str], note: str) -> Table:
    """Items as the returns give them. `keys` has the item's key for each heading."""

    def row(case: Case) -> Row:
        return {heading: case.fund_return.number(key) for heading, key in keys.items()}

    return _table(name, figures, _rows_by_entry(figures, row), note)


def climate(figures: RoundFigures, name: str, item: str) -> Table:
    def row(case: Case) -> Row:
        base = case.fund_return.number(f"climate.base.{item}")
        return {"Base case (%)": base} | {
            heading: _percent(case.fund_return.number(f"climate.{scenario}.{item}"), base)
            for heading, scenario in SCENARIOS.items()
        }

    note = "Each scenario is shown as a percentage of the fund's own base case."
    return _table(name, figures, _rows_by_entry(figures, row), note)
