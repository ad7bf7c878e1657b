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
    **dict.fromkeys(avc.Band._fields[3:], _FACTOR),
}


def _values(
    table: Table, number: int, record: dict[str, Cell], kinds: dict[str, Kind]
) -> dict[str, Any]:
    values = {}
    for key, kind in kinds.items():
        read = table.read(number, key, record[key], kind) if key in record else None
        values[key] = read.value if read else None
        if values[key] is None and kind is not ANSWER and not (read and read.failed):
            seen = text_of(record.get(key, ""))
            table.report_missing(f"“{key}” is empty: fill it in.", number, key, seen)
    return values


def _case(
    table: Table, number: int, record: dict[str, Cell], editions: Sequence[avc.Factors]
) -> dict[str, Any]:
    table.findings = []
    given = _values(table, number, record, _KINDS)
    # Pounds are a slip in a return, but the usual unit here.
    said = [f"{f.place.cell}: {f.message}" for f in table.findings if f.code != "read-as-pounds"]
    result = {}
    if stray := filled(table.sheet.rows[number]).keys() - table.columns.values():
        cell = table.sheet.place(number, min(stray)).cell
        said.append(f"{cell}: This column has no heading: give it one, or clear the cell.")
    elif not has_errors(table.findings):
        born, on = (date.fromisoformat(given[key]) for key in ("born", "on"))
        fund = pence(Decimal(repr(given["fund"])).scaleb(6))
        try:
            bought = avc.purchase(
                born,
                on,
                fund,
                given["ill_health"] == "yes",
                given["member_only"] == "yes",
                editions,
            )
        except Impossible as refusal:
            said.append(str(refusal))
        else:
            result = bought.to_data()
    return {
        "row": number + 1,
        "reference": text_of(record.get("reference", "")),
        "message": " ".join(said),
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
    faults = [f for f in table.findings if f.code not in (NO_HEADING, HIDDEN_FIGURE)]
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
    table, bands, rows = (
        find_table(read_sheets(data, file, Budget()), headings, list(headings)),
        [],
        [],
    )
    for number, record in table.records():
        health = text_of(record.get("health", "")).casefold().removesuffix(" health")
        if health not in avc.YOUNGEST:
            table.report(ERROR, "unreadable", "Give normal or ill.", number, "health", health)
        values = _values(table, number, record, _FACTORS)
        if None not in values.values():
            bands.append(avc.band_of(values | {"health": health}))
            rows.append(number)
    for place, message in [] if has_errors(table.findings) else avc.faults_in(bands):
        where = (
            Place(file)
            if place is None
            else table.sheet.place(rows[place], table.columns["age_years"])
        )
        table.findings.append(Finding(ERROR, "factors", message, where))
    return bands, errors_first(table.findings)[:100]
