"""A membership file: one row a member, with nothing that says who they are."""

import re
from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import partial
from itertools import islice
from typing import Any

from funds.names import fold
from submissions.findings import ERROR, Finding, Refused, errors_first
from submissions.reading.cells import Cell, Sheet, label_of, text_of
from submissions.reading.formats import read_sheets
from submissions.reading.limits import MB, Budget, Limits
from submissions.reading.tables.bulk import Bulk
from submissions.reading.tables.headed import FOOTNOTE, SEARCHED_ROWS, TOTAL, find_table
from submissions.reading.tables.thousands_points import check_thousands
from submissions.reading.units import POUNDS
from submissions.reading.values import NOT_APPLICABLE, Problem, Value, read_value
from submissions.spec.items import ANSWER, BIRTH, Kind

Columns = dict[str, list[Any]]

MOST_MEMBERS = 1_000_000
MEMBER_LIMITS = Limits(
    file_bytes=100 * MB,
    unpacked_bytes=1024 * MB,
    cells=15_000_000,
    seconds=300,
    memory_bytes=4096 * MB,
)
STATUSES = ("active", "deferred", "pensioner", "dependant")
_ACTIVE, _DEFERRED, _PENSIONER, _DEPENDANT = range(len(STATUSES))
# Every month counts as 31 days, so that an age is a whole number on each birthday.
DAYS = 12 * 31
UNANSWERED = -1
# The remedy period ran from 2015 to 2022, or from 2014 in the LGPS in England and Wales.
_REMEDY_SERVICE = Kind("other", (0, 8))
# How far a member's Rule of 85 protection reaches. Each takes in those before it.
COVERS = {"80ths": 0, "60ths": 1, "all": 2}
SECTION_PENSIONS = ("pension_80ths", "pension_60ths")

_HEADINGS = {
    "id": ["member id", "reference", "member reference"],
    "status": [],
    "sex": ["gender"],
    "date_of_birth": ["dob", "born"],
    "pension": ["care pension"],
    "pay": ["salary", "pensionable pay"],
    "pension_age": ["normal pension age", "npa"],
    **{key: [] for key in ("final_salary_pension", "lump_sum", "remedy_pension")},
    "fifty_fifty": ["50/50"],
    "pension_80ths": ["80ths pension"],
    "pension_60ths": ["60ths pension"],
    "rule_of_85_age": ["critical retirement age", "cra"],
    "rule_of_85_covers": [],
}
_AMOUNTS = (
    "pension",
    "pay",
    "final_salary_pension",
    "lump_sum",
    "remedy_pension",
    *SECTION_PENSIONS,
)
_REQUIRED = ("status", "sex", "date_of_birth", "pension")
_MONEY = Kind("£m", (0, 5))
_SERVICE = Kind("other", (0, 60))
_AGE = Kind("count", (50, 75))
_RULE_OF_85_AGE = Kind("count", (60, 65))
_SERVICE_HEADING = re.compile(r"(remedy_)?service_[a-z0-9_]{1,30}")
_PERSONAL = re.compile(
    r"(sur|fore|first|last|full|member|given|family|middle)?names?|initials|ni(no|number|num)?|nationalinsurance.*"
)
# A National Insurance number.
_NI_NUMBER = re.compile(r"(?<![A-Z0-9])[A-Z]{2} ?\d\d ?\d\d ?\d\d ?[A-D](?![A-Z0-9])", re.I)
# A line with two words or initials together, and no digit.
_NAME = re.compile(r"^(?=[^\d\n]*+$).*?[^\W\d_][,.]? +[^\W\d_]", re.M)
_MONTH_FIRST = re.compile(
    r"(0?[1-9]|1[0-2])[/.-](1[3-9]|2\d|3[01])[/.-](\d\d){1,2}( [\d:]+( ?[AP]M)?)?"
)
IDENTIFYING = Refused(
    "personal-data",
    "The file has names or National Insurance numbers, so it was not kept: take them out, and "
    "send it again.",
)
_WORDS = {
    "status": {
        "active": _ACTIVE,
        "employee": _ACTIVE,
        "deferred": _DEFERRED,
        "pensioner": _PENSIONER,
        "retired": _PENSIONER,
        "dependant": _DEPENDANT,
        "dependent": _DEPENDANT,
    },
    "sex": {"m": 0, "male": 0, "f": 1, "female": 1},
    "rule_of_85_covers": COVERS,
}
_WANTED = {
    "status": f"The status is unknown: give one of {', '.join(STATUSES)}.",
    "sex": "The sex is unknown: give M or F.",
    "rule_of_85_covers": "What the Rule of 85 covers is unknown: give 80ths, 60ths or all.",
}


def day_number(day: date) -> int:
    return DAYS * day.year + 31 * (day.month - 1) + day.day - 1


@dataclass
class MemberReading:
    findings: list[Finding]
    # Compact, and with no reference that leads back to a person. Money is in pounds.
    columns: dict[str, "array[Any]"] = field(default_factory=dict)


def top_labels(sheets: list[Sheet]) -> list[str]:
    """The text of each visible cell in the rows that might hold the headings."""
    labels: list[str] = []
    for sheet in sheets:
        for _, row in islice(sheet.filled_rows(), SEARCHED_ROWS):
            labels += map(label_of, row.values())
    return labels


def _refuse_personal_data(sheets: list[Sheet], labels: list[str]) -> None:
    # A hidden column of names is in the file as much as any other.
    unseen = [
        label_of(cell.text)
        for sheet in sheets
        for (number, _), cell in sheet.unseen.items()
        if number < SEARCHED_ROWS
    ]
    for text in (*labels, *unseen):
        if _PERSONAL.fullmatch(fold(text[:60])) or _NI_NUMBER.search(text):
            raise IDENTIFYING


def _service_headings(labels: list[str]) -> list[str]:
    names = (re.sub(r"\W+", "_", text[:60].casefold()) for text in labels)
    return list(dict.fromkeys(filter(_SERVICE_HEADING.fullmatch, names)))


def _word(key: str, cell: Cell) -> Value:
    code = _WORDS[key].get(text_of(cell).casefold())
    if code is not None:
        return Value(code)
    if key not in _REQUIRED and text_of(cell).casefold() in NOT_APPLICABLE:
        return Value()
    return Value(None, problem=Problem(ERROR, "unreadable", _WANTED[key]))


def _born(cell: Cell) -> Value:
    """Dates are read day first. One that can only be month first is an error."""
    read = read_value(cell, BIRTH)
    if read.value is not None:
        return Value(day_number(date.fromisoformat(str(read.value))))
    if _MONTH_FIRST.fullmatch(text_of(cell)):
        message = (
            "The date has its month first, so others in the column may too: give every one with "
            "its day first, or as year-month-day."
        )
        return Value(problem=Problem(ERROR, "month-first", message))
    return read


def _is_not_a_member(bulk: Bulk, index: int) -> bool:
    """A blank row, a total or a note. Anything with a date of birth may be a member."""
    texts = {key: text_of(cells[index]) for key, cells in bulk.cells.items()}
    label = next(filter(None, texts.values()), "")
    if not label or TOTAL.fullmatch(label) or FOOTNOTE.match(label):
        return texts["date_of_birth"] in ("", label)
    return False


def _drop_other_rows(bulk: Bulk) -> None:
    sexes = bulk.cells["sex"]
    unknown = {cell for cell in set(sexes) if text_of(cell).casefold() not in _WORDS["sex"]}
    doubtful = (index for index, cell in enumerate(sexes) if cell in unknown)
    bulk.drop({index for index in doubtful if _is_not_a_member(bulk, index)})


def _check_ids(bulk: Bulk) -> None:
    ids = list(map(text_of, bulk.cells.get("id", ())))
    joined = "\n".join(ids)
    if _NI_NUMBER.search(joined) or _NAME.search(joined):
        raise IDENTIFYING
    if len(set(ids)) < len(ids):
        first: dict[str, int] = {}
        for index, text in enumerate(ids):
            if text and first.setdefault(text, index) != index:
                bulk.report(
                    ERROR,
                    "conflict",
                    f"Line {bulk.numbers[first[text]] + 1} has this id too: keep one.",
                    index,
                    "id",
                )


def _rows_with(values: list[Any]) -> list[int]:
    return [index for index, value in enumerate(values) if value]


def _need(bulk: Bulk, columns: Columns, key: str, rows: list[int], message: str) -> None:
    """Report each of the rows that lacks this column, unless its cell is reported already."""
    reported_at = key if key in bulk.cells else "status"
    for index in rows:
        if columns[key][index] is None and (key, index) not in bulk.failed:
            bulk.report_missing(message, index, reported_at)


def _check_not_being_paid(bulk: Bulk, columns: Columns, key: str, rows: list[int]) -> None:
    message = "A pensioner or dependant has only the “pension” column: clear this cell."
    statuses = columns["status"]
    for index in rows:
        if statuses[index] in (_PENSIONER, _DEPENDANT):
            bulk.report(ERROR, "not-used", message, index, key)


def _check_service_has_pay(bulk: Bulk, columns: Columns, key: str, rows: list[int]) -> None:
    message = "Service needs the pay that it is based on: give it."
    reported_at = "pay" if "pay" in bulk.cells else key
    statuses, pay = columns["status"], columns["pay"]
    for index in rows:
        lacks_pay = not pay[index] and ("pay", index) not in bulk.failed
        if lacks_pay and statuses[index] in (_ACTIVE, _DEFERRED):
            bulk.report_missing(message, index, reported_at)


def _check_remedy(
    bulk: Bulk, columns: Columns, key: str, rows: list[int], in_other_sections: set[int]
) -> None:
    message = "Remedy service needs the career average pension for the same period: give it."
    _need(bulk, columns, "remedy_pension", rows, message)
    for index in sorted(in_other_sections.intersection(rows)):
        message = "The remedy period is under another section too: keep one."
        bulk.report(ERROR, "conflict", message, index, key)


def _check_rows(bulk: Bulk, columns: Columns, services: list[str]) -> None:
    """Check that each member has the figures that their status needs, and no others."""
    statuses = columns["status"]
    active = [index for index, status in enumerate(statuses) if status == _ACTIVE]
    _need(bulk, columns, "pay", active, "An active member needs pay: give it.")
    not_retired = [index for index, status in enumerate(statuses) if status in (_ACTIVE, _DEFERRED)]
    _need(bulk, columns, "pension_age", not_retired, "The member needs a pension age: give it.")

    with_remedy_service: set[int] = set()
    for key in (*_AMOUNTS, *services):
        if key == "pension" or key not in bulk.cells:
            continue
        rows = _rows_with(columns[key])
        _check_not_being_paid(bulk, columns, key, rows)
        if key in services:
            _check_service_has_pay(bulk, columns, key, rows)
        if key.startswith("remedy_service"):
            _check_remedy(bulk, columns, key, rows, with_remedy_service)
            with_remedy_service.update(rows)


def _unquoted(finding: Finding) -> Finding:
    """Findings are kept, so they repeat nothing from a row."""
    message = re.sub("(?s)^“.*”", "This", finding.message)
    return replace(finding, severity=ERROR, message=message, seen="")


def _read_columns(bulk: Bulk, services: list[str]) -> Columns:
    columns = {key: bulk.each(key, partial(_word, key)) for key in _WORDS if key in bulk.cells}
    columns["date_of_birth"] = bulk.each("date_of_birth", _born)
    for key in _AMOUNTS:
        columns[key] = bulk.read(key, _MONEY)
        check_thousands(
            bulk.table, key, _MONEY, zip(bulk.numbers, bulk.cells.get(key, ()), strict=False)
        )
    for key in services:
        columns[key] = bulk.read(key, _REMEDY_SERVICE if key.startswith("remedy") else _SERVICE)
    columns["pension_age"] = bulk.read("pension_age", _AGE)
    columns["rule_of_85_age"] = bulk.read("rule_of_85_age", _RULE_OF_85_AGE)
    columns["fifty_fifty"] = bulk.read("fifty_fifty", ANSWER)
    for key in ("status", "sex", "date_of_birth"):
        bulk.require(key, columns[key], "The cell is empty: fill it in.")
    bulk.require("pension", columns["pension"], "The cell is empty: fill it in, with 0 if need be.")
    return columns


def _packed(columns: Columns, services: list[str], rows: Iterable[int]) -> dict[str, "array[Any]"]:
    """As compact arrays, with money in pounds. Optional columns that are empty are left out."""
    packed: dict[str, array[Any]] = {}
    for key in ("status", "sex", "pension_age"):
        packed[key] = array("b", (code or 0 for code in columns[key]))
    for key in ("rule_of_85_age", "rule_of_85_covers"):
        if any(columns.get(key, ())):
            packed[key] = array("b", (code or 0 for code in columns[key]))
    packed["born"] = array("i", columns["date_of_birth"])
    packed["row"] = array("i", (number + 1 for number in rows))
    for key in (*_AMOUNTS, *services):
        if any(columns[key]):
            scale = 1 if key in services else 1e6
            packed[key] = array("d", [scale * amount if amount else 0 for amount in columns[key]])
    if any(columns["fifty_fifty"]):
        codes = {"no": 0, "yes": 1, None: UNANSWERED}
        packed["fifty_fifty"] = array("b", [codes[answer] for answer in columns["fifty_fifty"]])
    return packed


def read_members(data: bytes, file: str) -> MemberReading:
    sheets = read_sheets(data, file, Budget(MEMBER_LIMITS), tabular=True)
    labels = top_labels(sheets)
    _refuse_personal_data(sheets, labels)
    services = _service_headings(labels)
    table = find_table(sheets, _HEADINGS | {name: [] for name in services}, _REQUIRED)
    table.money_unit = table.money_unit or POUNDS
    table.required = (*table.required, "pay", "pension_age", "remedy_pension")
    bulk = Bulk(table)
    _drop_other_rows(bulk)
    if not 0 < len(bulk.numbers) <= MOST_MEMBERS:
        raise Refused(
            "no-rows", f"The file has {len(bulk.numbers):,} members: give 1 to {MOST_MEMBERS:,}."
        )
    _check_ids(bulk)
    columns = _read_columns(bulk, services)
    _check_rows(bulk, columns, services)
    # An unread column may hold a benefit, so it stops the file as a faulty row does.
    findings = errors_first(map(_unquoted, bulk.findings()))
    if findings:
        return MemberReading(findings)
    return MemberReading([], _packed(columns, services, bulk.numbers))
