"""Reading a file of AVC cases, or of factors."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from calculators import avc
from calculators.fields import Impossible, pence
from submissions.findings import ERROR, Finding, Place, Refused, errors_first, has_errors
from submissions.reading.cells import Cell, filled, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.headed import NO_HEADING, Table, find_table
from submissions.reading.tables.hidden import (
    HIDDEN_FIGURE,
    cell_message,
    hidden_cells,
    hidden_columns,
)
from submissions.reading.tables.thousands_points import check_thousands
from submissions.reading.units import POUNDS
from submissions.spec.items import ANSWER, BIRTH, COUNT, DATE, Kind

MOST_CASES = 20_000
_CASES = {
    "reference": ["case", "id"],
    "born": ["date of birth", "dob"],
    "on": ["date of election", "election date"],
    "fund": ["avc fund", "amount"],
    "ill_health": [],
    "member_only": [],
    "notes": ["note", "remarks", "comment", "comments"],
}
_KINDS = {
    "born": BIRTH,
    "on": DATE,
    "fund": Kind("£m", (0, 10)),
    "ill_health": ANSWER,
    "member_only": ANSWER,
}
_FACTOR = Kind("other", (1, 30))
_FACTORS = {
    "age_years": COUNT,
    "from_month": COUNT,
    "to_month": COUNT,
    "with_dependants": _FACTOR,
    "member_only": _FACTOR,
}


def _values(
    table: Table, number: int, record: dict[str, Cell], kinds: dict[str, Kind]
) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, kind in kinds.items():
        values[key] = None
        already_reported = False
        if key in record:
            read = table.read(number, key, record[key], kind)
            values[key] = read.value
            already_reported = read.failed
        if values[key] is None and kind is not ANSWER and not already_reported:
            seen = text_of(record.get(key, ""))
            table.report_missing(f"“{key}” is empty: fill it in.", number, key, seen)
    return values


def _case(
    table: Table, number: int, record: dict[str, Cell], editions: Sequence[avc.Factors]
) -> dict[str, Any]:
    table.findings = []
    given = _values(table, number, record, _KINDS)
    check_thousands(table, "fund", _KINDS["fund"], [(number, record.get("fund", ""))])
    # Pounds are a slip in a return, but the usual unit here.
    messages = [
        f"{finding.place.cell}: {finding.message}"
        for finding in table.findings
        if finding.code != "read-as-pounds"
    ]
    result = {}
    stray = filled(table.sheet.rows[number]).keys() - table.columns.values()
    if stray:
        cell = table.sheet.place(number, min(stray)).cell
        messages.append(f"{cell}: This column has no heading: give it one, or clear the cell.")
    elif not has_errors(table.findings):
        try:
            bought = avc.purchase(
                born=date.fromisoformat(given["born"]),
                on=date.fromisoformat(given["on"]),
                # The reader gives money in £m.
                fund=pence(Decimal(repr(given["fund"])).scaleb(6)),
                ill_health=given["ill_health"] == "yes",
                member_only=given["member_only"] == "yes",
                later_editions=editions,
            )
        except Impossible as refusal:
            messages.append(str(refusal))
        else:
            result = bought.to_data()
    return {
        "row": number + 1,
        "reference": text_of(record.get("reference", "")),
        "message": " ".join(messages),
        **result,
    }


def _hidden_case(table: Table, number: int, record: dict[str, Cell], key: str) -> dict[str, Any]:
    """An unseen “yes” to ill health would change the price, so the case is not worked."""
    column = table.columns[key]
    message = cell_message(table.sheet.unseen[number, column])
    return {
        "row": number + 1,
        "reference": text_of(record.get("reference", "")),
        "message": f"{table.sheet.place(number, column).cell}: {message}",
    }


def work_cases(data: bytes, file: str, editions: Sequence[avc.Factors]) -> list[dict[str, Any]]:
    """Each row stands alone: a faulty one has a message and no result."""
    table = find_table(read_sheets(data, file, Budget()), _CASES, ("born", "on", "fund"))
    faults = [
        finding for finding in table.findings if finding.code not in (NO_HEADING, HIDDEN_FIGURE)
    ]
    faults += hidden_columns(table.sheet, table.heading_row)
    if faults:
        # A misspelt “ill health” would otherwise price every case in normal health.
        raise Refused(faults[0].code, faults[0].message)
    table.money_unit = table.money_unit or POUNDS
    records = {number: row for number, row in table.records() if row.keys() != {"notes"}}
    priced_on = {key: column for key, column in table.columns.items() if key in _KINDS}
    hidden = hidden_cells(table.sheet, table.heading_row, priced_on)
    numbers = sorted(records.keys() | hidden.keys())
    if not 0 < len(numbers) <= MOST_CASES:
        raise Refused("no-rows", f"The file has {len(numbers):,} cases: give 1 to {MOST_CASES:,}.")
    cases = []
    for number in numbers:
        if number in hidden:
            cases.append(_hidden_case(table, number, records.get(number, {}), hidden[number][0]))
        else:
            cases.append(_case(table, number, records[number], editions))
    return cases


def read_factors(data: bytes, file: str) -> tuple[list[avc.Band], list[Finding]]:
    headings: dict[str, list[str]] = {key: [] for key in ("health", *_FACTORS)}
    table = find_table(read_sheets(data, file, Budget()), headings, list(headings))
    bands, rows = [], []
    for number, record in table.records():
        health = text_of(record.get("health", "")).casefold().removesuffix(" health")
        if health not in avc.YOUNGEST:
            table.report(ERROR, "unreadable", "Give normal or ill.", number, "health", health)
        values = _values(table, number, record, _FACTORS)
        if None not in values.values():
            bands.append(avc.band_of(values | {"health": health}))
            rows.append(number)
    if not has_errors(table.findings):
        for index, message in avc.faults_in(bands):
            place = Place(file)
            if index is not None:
                place = table.sheet.place(rows[index], table.columns["age_years"])
            table.findings.append(Finding(ERROR, "factors", message, place))
    return bands, errors_first(table.findings)[:100]
