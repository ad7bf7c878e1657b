"""The workings as a workbook of live formulas, with a column for each fund."""

import re
from collections.abc import Sequence
from typing import Any

from core.exhibits.spreadsheets.workbook import HEADING, WRAPPED, Book, new_book
from funds.parameters import PARAMETERS, title_of
from funds.reference import LABELS
from funds.rulebook import RuleBook
from measures.measure import Measure
from measures.outcome import Outcome
from measures.register import MEASURES
from metrics.case import Case
from metrics.engine.assess import assess_position
from metrics.engine.ranks import LEVEL
from metrics.workings import formulas
from metrics.workings.inputs import place_words, reference_origin
from submissions.reading.cells import column_name
from submissions.spec import CURRENT, ITEMS, PREVIOUS, name_of

MISSING = "missing"
_NAME = re.compile(r"\{([\w.:]+)\}")
_INPUT = {"font_color": "#1d70b8", "align": "right"}
_NOTES = [
    "Inputs holds the figures as they were read, and Rules the rule book. Every cell of Workings "
    "and Results is a formula on those, except the rows headed “from the site”, so you can "
    "change an input and see the effect.",
    "If the formulas show nothing, enable editing so that they are calculated.",
    "Amounts are in £m. In Inputs, Rules and Results, 4.8 means 4.8%.",
    "A row marked (ours) is our assumption and not GAD's method, as is each fallback from one "
    "source to another.",
    "Ranks, and the flag for the SAB funding level, rest on other funds' figures and are not "
    "worked out here.",
]


def _as_cell(value: Any) -> Any:
    if value is None:
        return MISSING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ";".join(value) or "none"
    return value


def _input_label(key: str, period: str) -> str:
    if key not in ITEMS:
        return LABELS[key]
    return f"{name_of(key, period)} ({ITEMS[key].kind.unit})"


def _value_and_origin(case: Case, key: str, period: str) -> tuple[Any, str]:
    if key not in ITEMS:
        return getattr(case.reference, key), reference_origin(case, key).where
    figure = case.fund_return.get(key, period)
    if figure is None:
        return None, ""
    return figure.value, place_words(figure.place)


class _Writer:
    """Writes formulas, adding a row to Inputs or Rules when a formula first names it."""

    def __init__(self, book: Book, cases: Sequence[Case], rules: RuleBook) -> None:
        self.book = book
        self.cases = cases
        self.rules = rules
        self.sheets = {
            name: book.sheet(name, 62) for name in ("Results", "Workings", "Inputs", "Rules")
        }
        # Each sheet's next free row.
        self.rows = dict.fromkeys(self.sheets, 1)
        # Each name's cell, with {} where the fund's column goes.
        self.cells: dict[str, str] = {}
        for name in self.sheets:
            self._write_headings(name)

    def _write_headings(self, name: str) -> None:
        columns = [case.name for case in self.cases]
        if name == "Rules":
            columns = ["Value", "Unit", "Source"]
        headings = [name, *columns]
        if name == "Inputs" and len(self.cases) == 1:
            headings.append("Where it came from")
        sheet = self.sheets[name]
        sheet.write_row(0, 0, headings, self.book.style(HEADING))
        sheet.set_column(1, len(columns), 24)
        sheet.set_column(len(columns) + 1, len(columns) + 1, 60)
        sheet.freeze_panes(1, 1)

    def line(self, sheet: str, name: str, label: str, column: str = "{}") -> tuple[Any, int]:
        """Label a sheet's next row, and note its cell under `name`. Returns the sheet and row."""
        row = self.rows[sheet]
        self.rows[sheet] += 1
        self.cells[name] = f"{sheet}!{column}${row + 1}"
        self.sheets[sheet].write(row, 0, label, self.book.style(WRAPPED))
        return self.sheets[sheet], row

    def parameter(self, key: str) -> None:
        parameter = PARAMETERS[key]
        sheet, row = self.line("Rules", f"rule:{key}", title_of(key), "$B")
        sheet.write(row, 1, self.rules.values[key], self.book.style(_INPUT))
        sheet.write_row(row, 2, [parameter.unit, self.rules.sources[key]], self.book.style(WRAPPED))

    def figure(self, name: str) -> None:
        key = name.removeprefix("previous:")
        period = CURRENT if key == name else PREVIOUS
        sheet, row = self.line("Inputs", name, _input_label(key, period))
        for column, case in enumerate(self.cases, 1):
            value, origin = _value_and_origin(case, key, period)
            sheet.write(row, column, _as_cell(value), self.book.style(_INPUT))
            if len(self.cases) == 1 and value is not None:
                sheet.write(row, 2, origin)

    def formula(self, sheet_name: str, row: formulas.Row, shared: bool = False) -> None:
        for name in _NAME.findall(row.formula):
            if name in self.cells:
                continue
            if name.startswith("rule:"):
                self.parameter(name.removeprefix("rule:"))
            else:
                self.figure(name)
        cells = _NAME.sub(
            lambda name: self.cells[name[1]].removeprefix(f"{sheet_name}!"), row.formula
        )
        if shared:
            sheet, row_number = self.line(sheet_name, row.name, row.label, "$B")
            last_column = 1
        else:
            sheet, row_number = self.line(sheet_name, row.name, row.label)
            last_column = len(self.cases)
        style = self.book.style({"num_format": row.digits, "align": "right"})
        for column in range(1, last_column + 1):
            formula = f'=IFERROR({cells.replace("{}", column_name(column))},"{MISSING}")'
            # With no stored result, whatever opens the file has to calculate it.
            sheet.write_formula(row_number, column, formula, style, "")

    def measure(self, measure: Measure, outcomes: list[Outcome]) -> None:
        """A measure that has no formula here is listed with the site's results alone."""
        key, name = measure.key, measure.name
        from_site: dict[str, list[Any]] = {"value": [outcome.value for outcome in outcomes]}
        if key != LEVEL:
            from_site["flag"] = [outcome.flag.value for outcome in outcomes]
        if key in formulas.VALUES:
            value = formulas.value_formula(measure)
            self.formula("Results", formulas.Row(key, f"{name}: value", value))
            if key != LEVEL:
                flag = formulas.flag_formula(measure, self.rules)
                self.formula("Results", formulas.Row(f"{key}_flag", f"{name}: flag", flag))
        else:
            self.line("Results", "", f"{name}: this workbook has no formula to check it with")
        style = self.book.style({"num_format": "#,##0.0000", "align": "right", "italic": True})
        for what, values in from_site.items():
            sheet, row = self.line("Results", "", f"{name}: {what}, from the site")
            sheet.write_row(row, 1, values, style)
        self.rows["Results"] += 1


def write_workings(cases: Sequence[Case], rules: RuleBook, notice: str = "") -> bytes:
    assessed = [assess_position(case.position, case.reference, rules).measures for case in cases]
    with new_book() as book:
        book.notes("Notes", f"Workings under the rule book {rules.name}", [notice, *_NOTES])
        writer = _Writer(book, cases, rules)
        for row in formulas.SHARED:
            writer.formula("Workings", row, shared=True)
        for row in formulas.INPUTS:
            writer.formula("Workings", row)
        for measure in rules.measures:
            writer.measure(MEASURES[measure], [outcomes[measure] for outcomes in assessed])
    return book.data
