"""The flag tables, as data."""

from core.exhibits.table import Column, Table, Value
from measures.measure import Aim
from measures.register import MEASURES
from metrics.engine.ranks import PERIOD
from metrics.wording import FLAG_WORDS
from reviews.flag_tables import measures_of
from reviews.snapshot import FundRecord, Snapshot, Verdict


def measure_title(snapshot: Snapshot, measure: str) -> str:
    """The measure's name, marked if the round's rule book only proposes it."""
    name = MEASURES[measure].name
    if snapshot.rules.is_proposed(measure):
        return f"{name} (proposed)"
    return name


def _review_state(verdict: Verdict) -> str:
    """A flag copied from a printed report was not reviewed here."""
    return "" if verdict.printed else verdict.state


def unit_of(verdict: Verdict) -> str:
    """A shock's unit says what it is a percentage of, since that differs between funds."""
    measure = verdict.yardstick.measure
    return verdict.yardstick.unit if measure.is_a_shock else measure.unit


def _parts(key: str) -> list[str]:
    """The columns that a measure has."""
    measure = MEASURES[key]
    parts = []
    if measure.unit:
        parts.append(f"value ({measure.unit})")
    if measure.has_status:
        parts.append("status")
    if measure.rank or key == PERIOD:
        parts.append("rank")
    if measure.is_a_shock:
        parts.append("unit")
    return [*parts, "flag", "initial flag", "review"]


def _cells(fund: FundRecord, measure: str) -> list[Value]:
    verdict = fund.verdicts.get(measure)
    if verdict is None:
        return [None] * len(_parts(measure))
    cells: dict[str, Value] = {
        "unit": verdict.yardstick.unit,
        "status": verdict.outcome.status,
        "rank": fund.rank(measure),
        "flag": FLAG_WORDS[verdict.flag],
        "initial flag": FLAG_WORDS[verdict.outcome.flag],
        "review": _review_state(verdict) or None,
    }
    return [cells.get(part, verdict.outcome.value) for part in _parts(measure)]


def flag_table(aim: Aim, snapshot: Snapshot, funds: list[FundRecord]) -> Table:
    measures = measures_of(aim, snapshot)
    with_maturity = aim is Aim.COST_EFFICIENCY and not snapshot.from_report
    columns = [Column("Fund"), Column("Firm")]
    if with_maturity:
        columns.append(Column("Maturity", 1))
    for measure in measures:
        name = measure_title(snapshot, measure)
        columns += [
            Column(f"{name}: {part}", 2 if part.startswith("value") else None)
            for part in _parts(measure)
        ]
    rows = []
    for fund in funds:
        row: list[Value] = [fund.name, fund.firm]
        if with_maturity:
            row.append(fund.maturity)
        for measure in measures:
            row += _cells(fund, measure)
        rows.append(row)
    notes = [
        "4.8 means 4.8%. A flag is the initial one until its review says approved. A fund with "
        "empty cells has no signed return."
    ]
    return Table(aim.heading, columns, rows, notes)


def every_flag(snapshot: Snapshot) -> Table:
    """One row for each fund and measure."""
    columns = [
        *map(Column, ("Fund", "Firm", "Measure")),
        Column("Value", 2),
        *map(Column, ("Unit", "Status", "Rank", "Flag", "Initial flag", "Close", "Review")),
        Column("GAD's reason"),
    ]
    rows: list[list[Value]] = [
        [
            fund.name,
            fund.firm,
            measure_title(snapshot, measure),
            verdict.outcome.value,
            unit_of(verdict),
            verdict.outcome.status,
            fund.rank(measure),
            FLAG_WORDS[verdict.flag],
            FLAG_WORDS[verdict.outcome.flag],
            "Yes" if verdict.outcome.close else "No",
            _review_state(verdict),
            verdict.reason,
        ]
        for fund in snapshot.funds
        for measure, verdict in fund.verdicts.items()
    ]
    return Table("Flags", columns, rows, ["A fund with no signed return has no rows."])
