"""The scheme as a whole: totals, averages, counts of flags, and movement since the last round."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from core.exhibits.table import Column, Table, Value
from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.outcome import Flag
from measures.position import Figures
from measures.register import MEASURES
from metrics.engine.position import position
from metrics.wording import FLAG_WORDS
from reports.flag_data import proposed
from reports.material import Material
from reviews.snapshot import Snapshot
from submissions.spec import PREVIOUS

Held = Mapping[str, float | str | None]
COUNTED = (Flag.RED, Flag.AMBER, Flag.WHITE, Flag.GREEN, Flag.NOT_ASSESSED)


def _total(rows: Sequence[Sequence[float]]) -> float | None:
    return sum(amount for (amount,) in rows)


def _level(rows: Sequence[Sequence[float]]) -> float | None:
    liabilities = sum(row[1] for row in rows)
    return 100 * sum(row[0] for row in rows) / liabilities if liabilities else None


def _weighted(rows: Sequence[Sequence[float]]) -> float | None:
    pay = sum(row[1] for row in rows)
    return sum(rate * weight for rate, weight in rows) / pay if pay else None


class Line(NamedTuple):
    name: str
    combine: Callable[[Sequence[Sequence[float]]], float | None]
    keys: tuple[str, ...]

    def has(self, held: Held) -> bool:
        return all(held.get(key) is not None for key in self.keys)

    def over(self, funds: Sequence[Held]) -> float | None:
        rows = [[float(held[key] or 0) for key in self.keys] for held in funds]
        return self.combine(rows) if rows else None


LINES = (
    Line("Market value of assets (£m)", _total, ("sab.assets",)),
    Line("Liabilities, local bases (£m)", _total, ("local.liabilities",)),
    Line("Liabilities, SAB basis (£m)", _total, ("sab.liabilities",)),
    Line("Liabilities, best estimate (£m)", _total, ("best",)),
    Line("Funding level, local bases (%)", _level, ("local.assets", "local.liabilities")),
    Line("Funding level, SAB basis (%)", _level, ("sab.assets", "sab.liabilities")),
    Line("Funding level, best estimate (%)", _level, ("sab.assets", "best")),
    Line("Pay (£m a year)", _total, ("pay",)),
    Line("Primary rate (% of pay)", _weighted, ("contributions.primary_rate", "pay")),
    Line("Employer rate (% of pay)", _weighted, ("contributions.average_employer_rate", "pay")),
    Line("Employee rate (% of pay)", _weighted, ("contributions.employee_rate", "pay")),
)


def _held(values: Mapping[str, float | str], best: float | None, rules: RuleBook) -> Held:
    return {**values, "best": best, "pay": position(Figures(values), Reference(), rules).pay.value}


def _now(material: Material) -> dict[str, Held]:
    rules = material.snapshot.rules
    return {
        f.slug: _held(d.fund_return.values(), f.liabilities, rules) for f, d in material.returns()
    }


def totals(material: Material) -> Table:
    now, rules = _now(material), material.snapshot.rules
    then = {
        f.slug: _held(d.fund_return.values(PREVIOUS), None, rules) for f, d in material.returns()
    }
    then |= _now(material.previous) if material.previous else {}
    rows: list[list[Value]] = []
    for line in LINES:
        if given := [slug for slug, held in now.items() if line.has(held)]:
            both = [slug for slug in given if line.has(then[slug])]
            before, after = (line.over([side[slug] for slug in both]) for side in (then, now))
            change = None if before is None or after is None else after - before
            figure = line.over([now[slug] for slug in given])
            rows.append([line.name, figure, len(given), len(both) or None, before, after, change])
    columns = [
        *(Column("Figure"), Column(str(rules.year), 1), Column("Funds", 0)),
        Column("Funds compared", 0),
        *(Column(f"Those in {year}", 1) for year in (rules.previous_year, rules.year)),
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
    funds = (f for f in snapshot.funds if f.slug in slugs and measure in f.verdicts)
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
        row: list[Value] = [MEASURES[measure].name + proposed(snapshot, measure)]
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
        caveat = previous.snapshot.notice * previous.snapshot.from_report
        notes.append(
            f"The last column counts the same funds in {previous.snapshot.name}. {caveat}".strip()
        )
    return Table("Counts of flags", columns, rows, notes)
