"""A membership file: one row a member, with nothing that says who they are."""

import re
from array import array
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
from submissions.reading.units import POUNDS
from submissions.reading.values import Problem, Value, read_value
from submissions.spec.items import ANSWER, BIRTH, Kind

MOST_MEMBERS = 1_000_000
MEMBER_LIMITS = Limits(100 * MB, 1024 * MB, 15_000_000, seconds=300, memory_bytes=4096 * MB)
STATUSES = ("active", "deferred", "pensioner", "dependant")
# Every month counts as 31 days, so that an age is a whole number on each birthday.
DAYS = 12 * 31
UNANSWERED = -1
# The remedy period ran from 2015 to 2022, or from 2014 in the LGPS in England and Wales.
_REMEDY_SERVICE = Kind("other", (0, 8))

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
}
_AMOUNTS = ("pension", "pay", "final_salary_pension", "lump_sum", "remedy_pension")
_MONEY, _SERVICE, _AGE = Kind("£m", (0, 5)), Kind("other", (0, 60)), Kind("count", (50, 75))
_SERVICE_HEADING = re.compile(r"(remedy_)?service_[a-z0-9_]{1,30}")
_PERSONAL = re.compile(
    r"(sur|fore|first|last|full|member|given|family|middle)?names?|initials|ni(no|number|num)?|nationalinsurance.*"
)
_NI_NUMBER = re.compile(r"(?<![A-Z0-9])[A-Z]{2} ?\d\d ?\d\d ?\d\d ?[A-D](?![A-Z0-9])", re.I)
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
        word: code
        for code, words in enumerate(
            ("active employee", "deferred", "pensioner retired", "dependant dependent")
        )
        for word in words.split()
    },
    "sex": {"m": 0, "male": 0, "f": 1, "female": 1},
}


def day_number(day: date) -> int:
    return DAYS * day.year + 31 * (day.month - 1) + day.day - 1


@dataclass
class MemberReading:
    findings: list[Finding]
    # Compact, and with no reference that leads back to a person. Money is in pounds.
    columns: dict[str, "array[Any]"] = field(default_factory=dict)


def _service_headings(sheets: list[Sheet]) -> list[str]:
    texts = [
        label_of(c)
        for sheet in sheets
        for _, row in islice(sheet.filled_rows(), SEARCHED_ROWS)
        for c in row.values()
    ]
    # A hidden column of names is in the file as much as any other.
    unseen = [
        label_of(cell.text)
        for sheet in sheets
        for (number, _), cell in sheet.unseen.items()
        if number < SEARCHED_ROWS
    ]
    for text in (*texts, *unseen):
        if _PERSONAL.fullmatch(fold(text[:60])) or _NI_NUMBER.search(text):
            raise IDENTIFYING
    names = (re.sub(r"\W+", "_", text[:60].casefold()) for text in texts)
    return list(dict.fromkeys(filter(_SERVICE_HEADING.fullmatch, names)))


def _word(key: str, cell: Cell) -> Value:
    code = _WORDS[key].get(text_of(cell).casefold())
    if code is not None:
        return Value(code)
    wanted = "M or F" if key == "sex" else f"one of {', '.join(STATUSES)}"
    return Value(
        None, problem=Problem(ERROR, "unreadable", f"The {key} is unknown: give {wanted}.")
    )


def _born(cell: Cell) -> Value:
    """Day comes before month, which a file of many members bears out or is refused for."""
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


def _check_rows(bulk: Bulk, columns: dict[str, list[Any]], services: list[str]) -> None:
    status, in_scope = columns["status"], set[int]()

    def need(key: str, rows: list[int], message: str) -> None:
        for index in (i for i in rows if columns[key][i] is None and (key, i) not in bulk.failed):
            bulk.report_missing(message, index, key if key in bulk.cells else "status")

    need(
        "pay",
        [i for i, code in enumerate(status) if code == 0],
        "An active member needs pay: give it.",
    )
    need(
        "pension_age",
        [i for i, code in enumerate(status) if code in (0, 1)],
        "The member needs a pension age: give it.",
    )
    for key in (key for key in (*_AMOUNTS[1:], *services) if key in bulk.cells):
        given = [index for index, amount in enumerate(columns[key]) if amount]
        for index in (i for i in given if status[i] in (2, 3)):
            bulk.report(
                ERROR,
                "not-used",
                "Only “pension” counts for someone who is being paid: clear this.",
                index,
                key,
            )
        if key in services:
            unpaid = (i for i in given if status[i] in (0, 1) and not columns["pay"][i])
            for index in (i for i in unpaid if ("pay", i) not in bulk.failed):
                message = "Service needs the pay that it is based on: give it."
                bulk.report_missing(message, index, "pay" if "pay" in bulk.cells else key)
        if key.startswith("remedy_service"):
            need(
                "remedy_pension",
                given,
                "Remedy service needs the career average pension for the same period: give it.",
            )
            for index in sorted(in_scope.intersection(given)):
                message = "The remedy period is under another section too: keep one."
                bulk.report(ERROR, "conflict", message, index, key)
            in_scope.update(given)


def _unquoted(finding: Finding) -> Finding:
    """Findings are kept, so they repeat nothing from a row."""
    message = re.sub("(?s)^“.*”", "This", finding.message)
    return replace(finding, severity=ERROR, message=message, seen="")


def read_members(data: bytes, file: str) -> MemberReading:
    sheets = read_sheets(data, file, Budget(MEMBER_LIMITS), tabular=True)
    services = _service_headings(sheets)
    table = find_table(
        sheets,
        _HEADINGS | {name: [] for name in services},
        ("status", "sex", "date_of_birth", "pension"),
    )
    table.money_unit = table.money_unit or POUNDS
    table.required = (*table.required, "pay", "pension_age", "remedy_pension")
    bulk = Bulk(table)
    _drop_other_rows(bulk)
    if not 0 < len(bulk.numbers) <= MOST_MEMBERS:
        raise Refused(
            "no-rows", f"The file has {len(bulk.numbers):,} members: give 1 to {MOST_MEMBERS:,}."
        )
    _check_ids(bulk)
    columns = {key: bulk.each(key, partial(_word, key)) for key in _WORDS}
    columns["date_of_birth"] = bulk.each("date_of_birth", _born)
    columns |= {key: bulk.read(key, _MONEY) for key in _AMOUNTS} | {
        key: bulk.read(key, _REMEDY_SERVICE if key.startswith("remedy") else _SERVICE)
        for key in services
    }
    columns |= {
        "pension_age": bulk.read("pension_age", _AGE),
        "fifty_fifty": bulk.read("fifty_fifty", ANSWER),
    }
    for key in ("status", "sex", "date_of_birth", "pension"):
        bulk.require(
            key,
            columns[key],
            "The cell is empty: fill it in" + (", with 0 if need be." if key == "pension" else "."),
        )
    _check_rows(bulk, columns, services)
    # An unread column may hold a benefit, so it stops the file as a faulty row does.
    if findings := errors_first(map(_unquoted, bulk.findings())):
        return MemberReading(findings)
    kept: dict[str, array[Any]] = {
        key: array("b", (v or 0 for v in columns[key])) for key in ("status", "sex", "pension_age")
    }
    kept |= {
        "born": array("i", columns["date_of_birth"]),
        "row": array("i", (n + 1 for n in bulk.numbers)),
    }
    for key in (key for key in (*_AMOUNTS, *services) if any(columns[key])):
        scale = 1 if key in services else 1e6
        kept[key] = array("d", [scale * amount if amount else 0 for amount in columns[key]])
    if any(columns["fifty_fifty"]):
        kept["fifty_fifty"] = array(
            "b", map({"no": 0, "yes": 1, None: UNANSWERED}.__getitem__, columns["fifty_fifty"])
        )
    return MemberReading([], kept)
