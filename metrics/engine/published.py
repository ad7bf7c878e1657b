"""Flags for measures that GAD has printed, through the same thresholds as computed ones."""

from collections.abc import Mapping
from dataclasses import replace

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.cost_efficiency.deficit_reconciliation import DEFICIT_RECONCILIATION
from measures.flagging import initial_flag
from measures.measure import Measure
from measures.outcome import SURPLUS, Flag, Outcome, Reading
from measures.register import MEASURES
from measures.solvency.open_fund import OPEN_FUND, open_or_guaranteed
from metrics.engine.position import on_pay
from metrics.engine.ranks import LEVEL, Outcomes, rank_round

# One fund's row of the published tables, with a column named for each measure.
Row = Mapping[str, str]

FINAL_FLAG = "deficit_reconciliation_final_flag"


def reference_of(row: Row) -> Reference:
    return Reference(
        open=row["open"] == "yes",
        guarantee=row["guarantee"] == "yes",
        ranked=row["ranked"] == "yes",
        shock_base=row["shock_base"] or "pay",
        exempt=tuple(filter(None, row["exempt"].split(";"))),
    )


def _reading(measure: Measure, row: Row, reference: Reference) -> Reading | None:
    """None where the report prints N/A."""
    if measure is OPEN_FUND:
        return open_or_guaranteed(reference.open, reference.guarantee)
    if measure is DEFICIT_RECONCILIATION:
        if not row[FINAL_FLAG]:
            return None
        # GAD revises only an amber to white, so a white failed the test.
        return Reading(passed=row[FINAL_FLAG] == Flag.GREEN)
    status = None
    if measure.is_green_in_surplus:
        # Only the shocks have a status column of their own.
        status = row.get(f"{measure.key}_status", row["best_estimate_status"])
    if row[measure.key]:
        return Reading(float(row[measure.key]), status)
    if status == SURPLUS:
        return Reading(status=status)
    return None


def _could_round_to_another_flag(
    measure: Measure, reading: Reading, rules: RuleBook, is_on_pay: bool
) -> bool:
    if reading.value is None:
        return False
    half_a_digit = 0.5 * 10**-measure.printed_decimals
    values = (reading.value - half_a_digit, reading.value, reading.value + half_a_digit)
    readings = [replace(reading, value=value) for value in values]
    return len({initial_flag(measure, each, rules, is_on_pay) for each in readings}) > 1


def _outcome(measure: Measure, row: Row, reference: Reference, rules: RuleBook) -> Outcome:
    reading = _reading(measure, row, reference)
    if reading is None:
        return Outcome(Flag.NOT_APPLICABLE, reason="GAD's report prints N/A.")
    is_on_pay = on_pay(reference, rules)
    rank = row.get(f"{measure.key}_rank")
    return Outcome(
        flag=initial_flag(measure, reading, rules, is_on_pay),
        value=reading.value,
        status=reading.status,
        rank=int(rank) if rank else None,
        close=_could_round_to_another_flag(measure, reading, rules, is_on_pay),
    )


def assess_published(rows: list[Row], rules: RuleBook) -> dict[str, Outcomes]:
    """Printed ranks are kept, since rounding would make false ties. Table C2 prints none."""
    printed = [MEASURES[key] for key in rules.measures if not rules.is_proposed(key)]
    references = {row["fund"]: reference_of(row) for row in rows}
    funds = {}
    for row in rows:
        reference = references[row["fund"]]
        funds[row["fund"]] = {each.key: _outcome(each, row, reference, rules) for each in printed}
    ranked = rank_round(funds, references, rules, intake_closed=True)
    return {fund: outcomes | {LEVEL: ranked[fund][LEVEL]} for fund, outcomes in funds.items()}
