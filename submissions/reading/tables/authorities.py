"""A table of local authorities, each with the fund that it is an employer in."""

from typing import NamedTuple

from submissions.findings import Finding, Place, Refused
from submissions.reading.cells import Cell, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.headed import Table, find_table
from submissions.spec.items import Kind

_DATE = Kind("date", (1800, 2150))
_HEADINGS = {
    "authority": ["local authority", "council", "authority name"],
    "fund": ["pension fund", "fund name"],
    "code": ["ons code", "gss code", "authority code"],
    "start": ["start date"],
    "end": ["end date"],
}


class Authority(NamedTuple):
    name: str
    code: str
    fund: str
    # Its first and last days as ISO dates, or blank.
    start: str
    end: str
    place: Place


def _date(table: Table, number: int, key: str, record: dict[str, Cell]) -> str:
    if key not in record:
        return ""
    return str(table.read(number, key, record[key], _DATE).value or "")


def read_authorities(data: bytes, file: str) -> tuple[list[Authority], list[Finding]]:
    table = find_table(read_sheets(data, file, Budget()), _HEADINGS, ("authority", "fund"))
    authorities = []
    for number, record in table.records():
        name, code, fund = (text_of(record.get(key, "")) for key in ("authority", "code", "fund"))
        if not name:
            table.report_missing("This row names no authority: give its name.", number, "authority")
            continue
        start, end = (_date(table, number, key, record) for key in ("start", "end"))
        place = table.sheet.place(number, table.columns["authority"])
        authorities.append(Authority(name[:300], code[:50], fund, start, end, place))
    if not authorities and not table.findings:
        raise Refused("no-rows", "The table has headings but no authorities: add a row for each.")
    return authorities, table.findings
