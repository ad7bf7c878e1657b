"""The template workbook, made from the data specification."""

from datetime import date
from decimal import Decimal
from typing import Any

from core.exhibits.spreadsheets.workbook import HEADING, TITLE, WRAPPED, Book, fit_row, new_book
from funds.rulebook import RuleBook
from submissions.parts import NAMES
from submissions.reading.values import span
from submissions.returns import Figure, FundReturn
from submissions.spec import CURRENT, PERIODS, PREVIOUS, Item
from submissions.spec.rounds import specification_for
from submissions.typed_figures import decimals_of

_WIDTHS = (78, 18, 18, 11, 52)
_ASKED = {"bg_color": "#fff9d9", "border": 1, "border_color": "#b1b4b6"}
_GUIDANCE = [
    "Fill in the shaded cells. A dashboard alone is a valid submission, and the fuller return "
    "gives the remaining flags.",
    "Amounts are in millions of pounds. Type a percentage as 4.4%, and never as a fraction.",
    "Leave a cell blank where you have no figure, and type n/a where the item does not apply.",
    "Any item may have a figure for the previous valuation too, shaded or not.",
    "Keep the labels and headings as they are. You may add sheets of your own and use formulas.",
]


def as_previous(fund_return: FundReturn) -> FundReturn:
    """Last round's figures, moved to the previous valuation's column."""
    figures = fund_return.figures.items()
    return FundReturn({(key, PREVIOUS): f for (key, period), f in figures if period == CURRENT})


def _validation(item: Item, cell: str) -> dict[str, Any] | None:
    kind = item.kind
    if kind.unit == "yes/no":
        return {"validate": "list", "source": ["yes", "no", "n/a"]}
    if kind.possible is None:
        return None
    low, high = (bound / 100 if kind.is_percent else bound for bound in kind.possible)
    return {
        "validate": "custom",
        "value": f'=OR({cell}="n/a",AND(ISNUMBER({cell}),{cell}>={low},{cell}<={high}))',
        "error_title": "Check this figure",
        "error_message": f"Give a figure from {span(kind.possible, kind)}, or n/a.",
    }


def _content(item: Item, figure: Figure | None) -> tuple[Any, dict[str, Any]]:
    """A cell's value, and the format that shows it to the precision that it was given in."""
    kind = item.kind
    if figure is None or figure.value is None:
        text = "" if figure is None else "n/a" if figure.not_applicable else figure.seen
        formats = {"text": "@", "date": "d mmmm yyyy"}
        return text, {
            "num_format": "0.0#%" if kind.is_percent else formats.get(kind.unit, "General")
        }
    if kind.unit == "date":
        return date.fromisoformat(str(figure.value)), {"num_format": "d mmmm yyyy"}
    if isinstance(figure.value, str):
        return figure.value, {"num_format": "@"}
    given = -Decimal(repr(figure.step)).adjusted() if figure.step else decimals_of(figure)
    digits = ("0" if kind.unit == "year" else "#,##0") + ("." + "0" * given if given > 0 else "")
    if kind.is_percent:
        return float(Decimal(repr(figure.value)).scaleb(-2)), {"num_format": f"{digits}%"}
    return figure.value, {"num_format": digits}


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
    sections = specification_for(rules).sections
    for section in (section for section in sections if section.part == part):
        sheet.write(row + 1, 0, section.title, book.style({"bold": True}))
        row += 2
        for item in section.items:
            sheet.write(row, 0, item.label, book.style(WRAPPED))
            sheet.write_row(row, 3, [item.kind.unit, item.guidance], book.style(WRAPPED))
            values = []
            for column, period in enumerate(PERIODS, 1):
                value, style = _content(item, fund_return.get(item.key, period))
                values.append(value)
                asked = _ASKED if period == CURRENT or item.asks_previous else {}
                sheet.write(row, column, value, book.style(WRAPPED, asked, style))
                if validation := _validation(item, f"{'BC'[column - 1]}{row + 1}"):
                    sheet.data_validation(row, column, row, column, validation)
            fit_row(sheet, row, [item.label, *values, item.kind.unit, item.guidance], _WIDTHS)
            row += 1


def write_template(rules: RuleBook, fund: str, fund_return: FundReturn, notice: str = "") -> bytes:
    with new_book() as book:
        book.notes("Guidance", "Section 13 return", [notice, *_GUIDANCE])
        for part in NAMES:
            _write_part(book, part, rules, fund, fund_return)
    return book.data
