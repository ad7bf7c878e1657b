"""The template workbook, made from the data specification."""

from datetime import date
from decimal import Decimal
from typing import Any

from core.exhibits.spreadsheets.workbook import HEADING, TITLE, WRAPPED, Book, fit_row, new_book
from funds.rulebook import RuleBook
from submissions.parts import NAMES
from submissions.reading.cells import column_name
from submissions.reading.values import span
from submissions.returns import Figure, FundReturn
from submissions.spec import CURRENT, PERIODS, PREVIOUS, Item, Kind
from submissions.spec.rounds import specification_for
from submissions.typed_figures import decimals_of

_WIDTHS = (78, 18, 18, 11, 52)
_DATE_FORMAT = "d mmmm yyyy"
_ASKED = {"bg_color": "#fff9d9", "border": 1, "border_color": "#b1b4b6"}
_GUIDANCE = [
    "Use this workbook to send a fund's valuation results to the Government Actuary's Department "
    "(GAD).",
    "Fill in the shaded cells. You may send the dashboard alone, but some flags can be worked out "
    "only from the fuller return.",
    "Amounts are in millions of pounds. Type a percentage as 4.4%, and never as a fraction.",
    "Leave a cell blank where you have no figure, and type n/a where the item does not apply.",
    "Any item may have a figure for the previous valuation too, shaded or not.",
    "Keep the labels and headings as they are. You may add sheets of your own and use formulas.",
    "SAB is the Scheme Advisory Board, CPI is the Consumer Prices Index, and CIPFA is the "
    "Chartered Institute of Public Finance and Accountancy.",
]


def as_previous(fund_return: FundReturn) -> FundReturn:
    """Last round's figures, moved to the previous valuation's column."""
    figures = {
        (key, PREVIOUS): figure
        for (key, period), figure in fund_return.figures.items()
        if period == CURRENT
    }
    return FundReturn(figures)


def _validation(item: Item, cell: str) -> dict[str, Any] | None:
    kind = item.kind
    if kind.unit == "yes/no":
        return {"validate": "list", "source": ["yes", "no", "n/a"]}
    if kind.possible is None:
        return None
    low, high = kind.possible
    if kind.is_percent:
        low, high = low / 100, high / 100
    return {
        "validate": "custom",
        "value": f'=OR({cell}="n/a",AND(ISNUMBER({cell}),{cell}>={low},{cell}<={high}))',
        "error_title": "Check this figure",
        "error_message": f"Give a figure from {span(kind.possible, kind)}, or n/a.",
    }


def _format_when_empty(kind: Kind) -> str:
    if kind.is_percent:
        return "0.0#%"
    return {"text": "@", "date": _DATE_FORMAT}.get(kind.unit, "General")


def _number_format(kind: Kind, figure: Figure) -> str:
    """Shows the figure to the precision that it was given in."""
    decimals = -Decimal(repr(figure.step)).adjusted() if figure.step else decimals_of(figure)
    digits = "0" if kind.unit == "year" else "#,##0"
    if decimals > 0:
        digits += "." + "0" * decimals
    return digits


def _content(kind: Kind, figure: Figure | None) -> tuple[Any, str]:
    """A cell's value and its number format."""
    if figure is None:
        return "", _format_when_empty(kind)
    if figure.unreadable:
        return figure.seen, _format_when_empty(kind)
    if figure.value is None:
        return "n/a", _format_when_empty(kind)
    if kind.unit == "date":
        return date.fromisoformat(str(figure.value)), _DATE_FORMAT
    if isinstance(figure.value, str):
        return figure.value, "@"
    if kind.is_percent:
        fraction = float(Decimal(repr(figure.value)).scaleb(-2))
        return fraction, f"{_number_format(kind, figure)}%"
    return figure.value, _number_format(kind, figure)


def _write_item(book: Book, sheet: Any, row: int, item: Item, fund_return: FundReturn) -> None:
    sheet.write(row, 0, item.label, book.style(WRAPPED))
    sheet.write_row(row, 3, [item.kind.unit, item.guidance], book.style(WRAPPED))
    values = []
    for column, period in enumerate(PERIODS, 1):
        value, number_format = _content(item.kind, fund_return.get(item.key, period))
        values.append(value)
        shading = _ASKED if period == CURRENT or item.asks_previous else {}
        sheet.write(row, column, value, book.style(WRAPPED, shading, {"num_format": number_format}))
        validation = _validation(item, f"{column_name(column)}{row + 1}")
        if validation:
            sheet.data_validation(row, column, row, column, validation)
    fit_row(sheet, row, [item.label, *values, item.kind.unit, item.guidance], _WIDTHS)


def _write_part(book: Book, part: str, rules: RuleBook, fund: str, fund_return: FundReturn) -> None:
    sheet = book.sheet(NAMES[part].capitalize(), *_WIDTHS)
    sheet.write(0, 0, "Fund", book.style(TITLE))
    sheet.merge_range(0, 1, 0, 4, "", book.style(TITLE, _ASKED))
    sheet.write(0, 1, fund, book.style(TITLE, _ASKED))
    years = [f"{year} Valuation" for year in (rules.year, rules.previous_year)]
    sheet.write_row(1, 0, ["Item", *years, "Unit", "Guidance"], book.style(HEADING))
    sheet.freeze_panes(2, 1)
    sheet.repeat_rows(0, 1)
    row = 2
    for section in specification_for(rules).sections:
        if section.part != part:
            continue
        sheet.write(row + 1, 0, section.title, book.style({"bold": True}))
        row += 2
        for item in section.items:
            _write_item(book, sheet, row, item, fund_return)
            row += 1


def write_template(rules: RuleBook, fund: str, fund_return: FundReturn, notice: str = "") -> bytes:
    with new_book() as book:
        book.notes("Guidance", "Section 13 return", [notice, *_GUIDANCE])
        for part in NAMES:
            _write_part(book, part, rules, fund, fund_return)
    return book.data
