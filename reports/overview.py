"""The scheme as a whole: totals, averages, counts of flags, and movement since the last round."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from core.exhibits.table import Column, Table, Value
from funds.reference import Reference
from measures.outcome import Flag
from measures.position import Figures
from metrics.engine.position import position
from metrics.wording import FLAG_WORDS
from reports.flag_data import measure_title
from reports.round_figures import RoundFigures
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


ASSETS = Line("Market value of assets (£m)", _total, ("sab.assets",))
LOCAL_LEVEL = Line(
    "Funding level, local bases (%)", _funding_level, ("local.assets", "local.liabilities")
)
SAB_LEVEL = Line("Funding level, SAB basis (%)", _funding_level, ("sab.assets", "sab.liabilities"))
BEST_ESTIMATE_LEVEL = Line(
    "Funding level, best estimate (%)", _funding_level, ("sab.assets", "best_estimate")
)
EMPLOYER_RATE = Line(
    "Employer rate (% of pay)", _weighted_by_pay, ("contributions.average_employer_rate", "pay")
)
LINES = (
    ASSETS,
    Line("Liabilities, local bases (£m)", _total, ("local.liabilities",)),
    Line("Liabilities, SAB basis (£m)", _total, ("sab.liabilities",)),
    Line("Liabilities, best estimate (£m)", _total, ("best_estimate",)),
    LOCAL_LEVEL,
    SAB_LEVEL,
    BEST_ESTIMATE_LEVEL,
    Line("Pay (£m a year)", _total, ("pay",)),
    Line("Primary rate (% of pay)", _weighted_by_pay, ("contributions.primary_rate", "pay")),
    EMPLOYER_RATE,
    Line("Employee rate (% of pay)", _weighted_by_pay, ("contributions.employee_rate", "pay")),
)


class Total(NamedTuple):
    """A line over all the funds that give it, and over those that gave it at both valuations."""

    figure: float | None
    funds: int
    funds_compared: int
    # Both are None unless the funds compared hold most of the assets.
    before: float | None
    after: float | None

    @property
    def change(self) -> float | None:
        if self.before is None or self.after is None:
            return None
        return self.after - self.before


def _current_figures(figures: RoundFigures) -> dict[str, FundFigures]:
    return {
        fund.slug: case.fund_return.values()
        | {"best_estimate": fund.liabilities, "pay": case.position.pay.value}
        for fund, case in figures.with_returns()
    }


def _previous_figures(figures: RoundFigures) -> dict[str, FundFigures]:
    """From the last round's published edition, or else from this return's previous column."""
    published = _current_figures(figures.previous) if figures.previous else {}
    for fund, case in figures.with_returns():
        if fund.slug not in published:
            values = case.fund_return.values(PREVIOUS)
            pay = position(Figures(values), Reference(), case.rules).pay.value
            published[fund.slug] = values | {"best_estimate": None, "pay": pay}
    return published


def _assets_of(fund: FundFigures) -> float:
    return float(fund.get("sab.assets") or fund.get("local.assets") or 0)


def hold_most_of_the_assets(slugs: Collection[str], figures: RoundFigures) -> bool:
    """Whether their movement can stand for the scheme's. With no returns, funds are counted."""
    assets = {slug: _assets_of(fund) for slug, fund in _current_figures(figures).items()}
    if not assets:
        return 2 * len(slugs) > len(figures.snapshot.with_results())
    return _hold_most(slugs, assets)


def _hold_most(slugs: Collection[str], assets: Mapping[str, float]) -> bool:
    return 2 * sum(assets.get(slug, 0) for slug in slugs) > sum(assets.values())


def scheme_totals(figures: RoundFigures) -> dict[Line, Total]:
    """Each line that at least one fund gives."""
    current = _current_figures(figures)
    previous = _previous_figures(figures)
    assets = {slug: _assets_of(fund) for slug, fund in current.items()}
    by_line = {}
    for line in LINES:
        given = [slug for slug, fund in current.items() if line.is_given_by(fund)]
        compared = [slug for slug in given if line.is_given_by(previous[slug])]
        before = after = None
        if _hold_most(compared, assets):
            before = line.over([previous[slug] for slug in compared])
            after = line.over([current[slug] for slug in compared])
        if given:
            figure = line.over([current[slug] for slug in given])
            by_line[line] = Total(figure, len(given), len(compared), before, after)
    return by_line


def totals(figures: RoundFigures) -> Table:
    rules = figures.snapshot.rules
    rows: list[list[Value]] = [
        [
            line.name,
            total.figure,
            total.funds,
            total.funds_compared or None,
            total.before,
            total.after,
            total.change,
        ]
        for line, total in scheme_totals(figures).items()
    ]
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
        "The last three columns cover the funds that have both valuations' figures, from the last "
        "round's published edition or else from this return. They are blank unless those funds "
        "hold more than half of the assets.",
        "Best estimate liabilities are restated by an assumed method, except where GAD has entered "
        "its own.",
    ]
    return Table("Totals", columns, rows, notes)


def _counts(snapshot: Snapshot, measure: str, slugs: set[str]) -> Counter[Flag]:
    funds = (fund for fund in snapshot.funds if fund.slug in slugs and measure in fund.verdicts)
    return Counter(fund.verdicts[measure].flag for fund in funds)


def flag_counts(figures: RoundFigures) -> Table:
    snapshot, previous = figures.snapshot, figures.previous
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
