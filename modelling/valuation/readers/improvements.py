"""A table of improvements in mortality, with a row for each sex and age and a column a year."""

import re
from typing import Any

from modelling.valuation.readers.members import top_labels
from submissions.findings import ERROR, Refused
from submissions.reading.cells import Cell, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import Budget
from submissions.reading.tables.headed import Table, find_table
from submissions.reading.values import Value
from submissions.spec.items import Kind

_HEADINGS: dict[str, list[str]] = {"sex": ["gender"], "age": ["x"]}
_YEAR = re.compile(r"(19[5-9]|2[01]\d)\d")
_SEXES = {"m": "male", "male": "male", "f": "female", "female": "female"}
_AGE = Kind("count", (0, 130))
_RATE = Kind("%", (-30, 30))


def _refusal(code: str, place: object, message: str) -> Refused:
    return Refused(code, f"The table of improvements, at {place}: {message}")


def _figure(table: Table, number: int, record: dict[str, Cell], key: str, kind: Kind) -> Any:
    place = table.sheet.place(number, table.columns[key])
    value, _, problem = table.read(number, key, record[key], kind) if key in record else Value()
    if problem and problem.severity == ERROR:
        raise _refusal(problem.code, place, problem.message.replace(", or n/a.", "."))
    if value is None:
        raise _refusal("gap", place, "The cell has no figure: give one, or 0.")
    return value


def _sex(table: Table, number: int, record: dict[str, Cell]) -> str:
    sex = _SEXES.get(text_of(record.get("sex", "")).casefold())
    if sex is None:
        place = table.sheet.place(number, table.columns["sex"])
        raise _refusal("unreadable", place, "The sex is unknown: give M or F.")
    return sex


def read_improvements(data: bytes, file: str) -> dict[str, Any]:
    """Percentages by sex, year and age, as a basis gives them."""
    sheets = read_sheets(data, file, Budget())
    labels = filter(_YEAR.fullmatch, top_labels(sheets))
    table = find_table(sheets, _HEADINGS | {year: [] for year in labels}, list(_HEADINGS))
    # A column that was not read would be filled in from its neighbours without a word.
    for finding in table.findings:
        raise _refusal(finding.code, finding.place, finding.message)
    years = [key for key in table.columns if key not in _HEADINGS]
    rates: dict[str, dict[str, Any]] = {"male": {}, "female": {}}
    for number, record in table.records():
        by_year = rates[_sex(table, number, record)]
        age = f"{_figure(table, number, record, 'age', _AGE):.0f}"
        for year in years:
            if age in by_year.setdefault(year, {}):
                place = table.sheet.place(number, table.columns["age"])
                raise _refusal("conflict", place, "This sex and age are given twice: keep one.")
            by_year[year][age] = _figure(table, number, record, year, _RATE)
    if not all(rates.values()):
        raise Refused(
            "gap",
            "The table of improvements needs rows for both M and F, and columns headed by years.",
        )
    return {**rates, "source": file}
