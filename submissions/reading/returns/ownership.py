"""Settling which fund each of a file's tables is for."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from submissions.findings import ERROR, Finding, Place
from submissions.reading.cells import Sheet
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.portions import Portion
from submissions.reading.returns.titles import fund_above, fund_in_title, funds_on_cover
from submissions.spec import CURRENT

# A sheet, and each of its tables divided among the funds that it names.
SheetPortions = tuple[Sheet, list[list[Portion]]]
Owners = dict[Portion, str | None]


def _check_tab(sheet: Sheet, named: list[Portion], expected: Expected) -> None:
    tab = expected.funds.find_in_title(sheet.name)
    if not tab or len(named) != 1:
        return
    name = named[0].fund or ""
    if expected.funds.find(name) not in (None, tab):
        message = f"The tab is named for {tab}, but its title for {name}: make them agree."
        named[0].findings.append(
            Finding(ERROR, "wrong-fund", message, Place(sheet.file, sheet.name))
        )


def _named_by_path(file: str, expected: Expected) -> str | None:
    path = PurePosixPath(file)
    for name in (path.stem, path.parent.name):
        fund = expected.funds.find(name) or expected.funds.find_in_title(name)
        if fund:
            return fund
    return None


def _named_by_title(sheet: Sheet, expected: Expected) -> str | None:
    titles = (fund_in_title(text, expected) for text in (sheet.name, *sheet.captions[-1:]))
    return next(filter(None, titles), None)


def _gives_any_item(tables: list[list[Portion]]) -> bool:
    return any(portion.slots for portions in tables for portion in portions)


def _funds_on_covers(sheets: Sequence[SheetPortions], expected: Expected) -> set[str]:
    covers = [sheet for sheet, tables in sheets if not _gives_any_item(tables)]
    named = {fund for sheet in covers for fund in funds_on_cover(sheet, expected)}
    titles = (fund_in_title(caption, expected) for caption in sheets[0][0].captions)
    return named or set(filter(None, titles))


def _stated_owners(sheets: Sequence[SheetPortions], expected: Expected) -> tuple[Owners, Owners]:
    """The fund that each portion names, and the fund in a heading above each that names none.

    A nameless portion of a table that names several funds could be anyone's, so the second
    dictionary leaves it out.
    """
    owners: Owners = {}
    nameless: Owners = {}
    above = None
    for sheet, tables in sheets:
        above = fund_above(sheet, expected) or above
        for portions in tables:
            named = [portion for portion in portions if portion.fund]
            _check_tab(sheet, named, expected)
            owners |= {portion: portion.fund for portion in portions}
            if len(named) <= 1:
                nameless |= {portion: above for portion in portions if not portion.fund}
            if named:
                above = None
    return owners, nameless


def _funds_with_items(owners: Owners, expected: Expected) -> set[str]:
    names = (name for portion, name in owners.items() if name and portion.slots)
    return {expected.funds.find(name) or name for name in names}


def _fund_of_whole_file(
    in_file: set[str], file: str, expected: Expected, fallback: str | None
) -> str | None:
    if len(in_file) > 1:
        return None
    if in_file:
        return in_file.pop()
    return _named_by_path(file, expected) or expected.chosen or fallback


def owners_of(
    sheets: Sequence[SheetPortions], file: str, expected: Expected, fallback: str | None
) -> Owners:
    """In the file's order. `fallback` is the name to use where nothing else gives one."""
    owners, nameless = _stated_owners(sheets, expected)
    if not nameless:
        return owners
    in_file = _funds_with_items(owners, expected) or _funds_on_covers(sheets, expected)
    for_whole_file = _fund_of_whole_file(in_file, file, expected, fallback)
    with_assets = [portion for portion in nameless if _declares_assets(portion)]
    each_tab_is_a_fund = expected.chosen is None and len(with_assets) > 1
    for portion, above in nameless.items():
        sheet = portion.sheet
        tab = sheet.name if each_tab_is_a_fund and not _is_in_a_document(sheet) else None
        owners[portion] = above or _named_by_title(sheet, expected) or tab or for_whole_file
    return owners


def _is_in_a_document(sheet: Sheet) -> bool:
    return bool(sheet.captions or sheet.positions or sheet.ragged)


def _declares_assets(portion: Portion) -> bool:
    rows = portion.declared_rows
    return any(row.declared.keys == ("local.assets",) and CURRENT in row.periods for row in rows)
