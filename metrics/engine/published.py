"""Flags for measures that GAD has printed, through the same thresholds as computed ones."""

from collections.abc import Mapping
from dataclasses import replace

from funds.reference import Reference
from funds.rulebook import RuleBook
from metrics.engine.outcome import SURPLUS, Flag, Outcome, Reading
from metrics.engine.position import on_pay
from metrics.engine.ranks import LEVEL, Outcomes, rank_round
from metrics.engine.thresholds import GREEN_IN_SURPLUS, initial_flag

Row = Mapping[str, str]

_STATUS_COLUMNS = {
    "asset_shock": "asset_shock_status",
    "employer_default": "employer_default_status",
    "deficit_period": "best_estimate_status",
    "repayment_shortfall": "best_estimate_status",
}
FINAL_FLAG = "deficit_reconciliation_final_flag"


def printed_decimals(measure: str) -> int:
    return 0 if measure == "deficit_period" else 1


def reference_of(row: Row) -> Reference:
    return Reference(
        open=row["open"] == "yes",
        guarantee=row["guarantee"] == "yes",
        ranked=row["ranked"] == "yes",
        shock_base=row["shock_base"] or "pay",
        exempt=tuple(filter(None, row["exempt"].split(";"))),
    )


def _reading(measure: str, row: Row, reference: Reference) -> Reading | None:
    if measure == "open_fund":
        word = "open" if reference.open else "closed"
        return Reading(status=word, passed=reference.open or reference.guarantee)
    if measure == "deficit_reconciliation":
        # GAD revises only an amber to white, so a white failed the test.
        return Reading(passed=row[FINAL_FLAG] == Flag.GREEN) if row[FINAL_FLAG] else None
    status = row[_STATUS_COLUMNS[measure]] if measure in _STATUS_COLUMNS else None
    if row[measure]:
        return Reading(float(row[measure]), status)
    return Reading(status=status) if status == SURPLUS and measure in GREEN_IN_SURPLUS else None


def _outcome(measure: str, row: Row, reference: Reference, rules: RuleBook) -> Outcome:
    reading = _reading(measure, row, reference)
    if reading is None:
        return Outcome(Flag.NOT_APPLICABLE, reason="GAD's report prints N/A.")
    pay = on_pay(reference, rules)
    flag = initial_flag(measure, reading, rules, pay)
    half = 0.5 * 10 ** -printed_decimals(measure)
    near = () if reading.value is None else (reading.value - half, reading.value + half)
    close = any(initial_flag(measure, replace(reading, value=v), rules, pay) != flag for v in near)
    rank = row.get(f"{measure}_rank")
    return Outcome(flag, reading.value, reading.status, int(rank) if rank else None, close)


def assess_published(rows: list[Row], rules: RuleBook) -> dict[str, Outcomes]:
    """Printed ranks are kept, since rounding would make false ties. Table C2 prints none."""
    references = {row["fund"]: reference_of(row) for row in rows}
    printed = [measure for measure in rules.measures if not rules.is_proposed(measure)]
    funds = {
        row["fund"]: {m: _outcome(m, row, references[row["fund"]], rules) for m in printed}
        for row in rows
    }
    ranked = rank_round(funds, references, rules, intake_closed=True)
    return {fund: outcomes | {LEVEL: ranked[fund][LEVEL]} for fund, outcomes in funds.items()}
