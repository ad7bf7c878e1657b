"""The scheme as a whole: totals, averages, counts of flags, and movement since the last round."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from core.exhibits.table import Column, Table, Value
from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.outcome import Flag
from measures.position import Figures
from metrics.engine.position import position
from metrics.wording import FLAG_WORDS
from reports.flag_data import measure_title
from reports.material import Material
from reviews.snapshot import Snapshot
from submissions.spec import PREVIOUS

# One fund's figures at one valuation: its return's items, with "best_estimate" and "pay".
FundFigures = Mapping[str, float | str | None]
COUNTED = (Flag.RED, Flag.AMBER, Flag.WHITE, Flag.GREEN, Flag.NOT_ASSESSED)


def _total(rows: Sequence[Sequence[float]]) -> float | None:
    return sum(amount for (amount,) in rows)


def _funding_level(rows: Sequence[Sequence[float]]) -> float | None:
    total_assets = sum(assets for assets, _ in rows)
    total_liabilities = sum(liabilities for _, liabilities in rows)
    if not total_liabilities:
        return None
    return 100 * total_assets / total_liabilities


def _weighted_by_pay(rows: Sequence[Sequence[float]]) -> float | None:
    total_pay = sum(pay for _, pay in rows)
    if not total_pay:
        return None
    return sum(rate * pay for rate, pay in rows) / total_pay


class Line(NamedTuple):
    """A line of the totals. `combine` is given each fund's figures for `keys`, in that order."""

    name: str
    combine: Callable[[Sequence[Sequence[float]]], float | None]
    keys: tuple[str, ...]

    def is_given_by(self, fund: FundFigures) -> bool:
        return all(fund.get(key) is not None for key in self.keys)

    def over(self, funds: Sequence[FundFigures]) -> float | None:
        if not funds:
            return None
        return self.combine([[float(fund[key] or 0) for key in self.keys] for fund in funds])


LINES = (
    Line("Market value of assets (£m)", _total, ("sab.assets",)),
    Line("Liabilities, local bases (£m)", _total, ("local.liabilities",)),
    Line("Liabilities, SAB basis (£m)", _total, ("sab.liabilities",)),
    Line("Liabilities, best estimate (£m)", _total, ("best_estimate",)),
    Line("Funding level, local bases (%)", _funding_level, ("local.assets", "local.liabilities")),
    Line("Funding level, SAB basis (%)", _funding_level, ("sab.assets", "sab.liabilities")),
    Line("Funding level, best estimate (%)", _funding_level, ("sab.assets", "best_estimate")),
    Line("Pay (£m a year)", _total, ("pay",)),
    Line("Primary rate (% of pay)", _weighted_by_pay, ("contributions.primary_rate", "pay")),
    Line(
        "Employer rate (% of pay)", _weighted_by_pay, ("contributions.average_employer_rate", "pay")
    ),
    Line("Employee rate (% of pay)", _weighted_by_pay, ("contributions.employee_rate", "pay")),
)


def _fund_figures(
    values: Mapping[str, float | str], best_estimate: float | None, rules: RuleBook
) -> FundFigures:
    pay = position(Figures(values), Reference(), rules).pay.value
    return {**values, "best_estimate": best_estimate, "pay": pay}


def _current_figures(material: Material) -> dict[str, FundFigures]:
    rules = material.snapshot.rules
    return {
        fund.slug: _fund_figures(detail.fund_return.values(), fund.liabilities, rules)
        for fund, detail in material.returns()
    }


def _previous_figures(material: Material) -> dict[str, FundFigures]:
    """From the last round's published edition, or else from this return's previous column."""
    rules = material.snapshot.rules
    figures = {
        fund.slug: _fund_figures(detail.fund_return.values(PREVIOUS), None, rules)
        for fund, detail in material.returns()
    }
    if material.previous:
        figures |= _current_figures(material.previous)
    return figures


def _totals_row(
    line: Line, current: Mapping[str, FundFigures], previous: Mapping[str, FundFigures]
) -> list[Value] | None:
    """The line over all funds that give it, and its change over those that gave it both times."""
    given = [slug for slug, fund in current.items() if line.is_given_by(fund)]
    if not given:
        return None
    compared = [slug for slug in given if line.is_given_by(previous[slug])]
    figure = line.over([current[slug] for slug in given])
    before = line.over([previous[slug] for slug in compared])
    after = line.over([current[slug] for slug in compared])
    change = None
    if before is not None and after is not None:
        change = after - before
    return [line.name, figure, len(given), len(compared) or None, before, after, change]


def totals(material: Material) -> Table:
    rules = material.snapshot.rules
    current = _current_figures(material)
    previous = _previous_figures(material)
    rows = []
    for line in LINES:
        row = _totals_row(line, current, previous)
        if row:
            rows.append(row)
    columns = [
        Column("Figure"),
        Column(str(rules.year), 1),
        Column("Funds", 0),
        Column("Funds compared", 0),
        Column(f"Those in {rules.previous_year}", 1),
        Column(f"Those in {rules.year}", 1),
        Column("Change", 1),
    ]
    notes = [
        "Funding levels are total assets over total liabilities, and rates are weighted by pay. "
        "Each line covers the funds that gave its figures.",
        "The last three columns cover only the funds that have both valuations' figures, "
        "from the last round's published edition or else from this return.",
        "Best estimate liabilities are our restatement, except where GAD has entered its own.",
    ]
    return Table("Totals", columns, rows, notes)


def _counts(snapshot: Snapshot, measure: str, slugs: set[str]) -> Counter[Flag]:
    funds = (fund for fund in snapshot.funds if fund.slug in slugs and measure in fund.verdicts)
    return Counter(fund.verdicts[measure].flag for fund in funds)


def flag_counts(material: Material) -> Table:
    snapshot, previous = material.snapshot, material.previous
    slugs = {fund.slug for fund in snapshot.funds if fund.verdicts}
    columns = [Column("Measure"), *(Column(FLAG_WORDS[flag], 0) for flag in COUNTED)]
    columns.append(Column("No flag or not applicable", 0))
    if previous:
        columns.append(Column(f"Red or amber in {snapshot.rules.previous_year}", 0))
    rows: list[list[Value]] = []
    for measure in snapshot.measures:
        counts = _counts(snapshot, measure, slugs)
        row: list[Value] = [measure_title(snapshot, measure)]
        row += [
            *(counts[flag] for flag in COUNTED),
            counts[Flag.NONE] + counts[Flag.NOT_APPLICABLE],
        ]
        if previous:
            before = _counts(previous.snapshot, measure, slugs)
            row.append(before[Flag.RED] + before[Flag.AMBER] if before else None)
        rows.append(row)
    notes = []
    if previous:
        note = f"The last column counts the same funds in {previous.snapshot.name}."
        if previous.snapshot.from_report:
            note += f" {previous.snapshot.notice}"
        notes.append(note.strip())
    return Table("Counts of flags", columns, rows, notes)
