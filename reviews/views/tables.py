"""The pages with the solvency and cost efficiency tables."""

from collections.abc import Iterator
from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import PARTICIPANTS, Request, allow
from core.words import counted
from measures.measure import Aim
from measures.outcome import Flag
from metrics.wording import FLAG_WORDS
from reviews.flag_tables import (
    Selection,
    is_marked_as_on_pay,
    measures_of,
    rules_in_brief,
    usual_yardstick,
)
from reviews.snapshot import FundRecord, Snapshot
from reviews.table_rows import flag_table_row
from reviews.viewing import Viewing

# So many funds with no red or amber flag are shown, and the rest are folded away.
_CALM_FUNDS_SHOWN = 25


class _Column(NamedTuple):
    name: str
    # What a click on its heading sorts by. A column with no key cannot be sorted.
    key: str = ""
    unit: str = ""
    rules: tuple[str, ...] = ()
    is_number: bool = True


def _columns(snapshot: Snapshot, measures: list[str], with_maturity: bool) -> Iterator[_Column]:
    yield _Column("Fund", "fund", rules=("When it is flagged",), is_number=False)
    yield _Column("Firm", "firm", is_number=False)
    if with_maturity:
        yield _Column("Maturity", "maturity", "times pay")
    for measure in measures:
        yardstick = usual_yardstick(snapshot, measure)
        rules = tuple(rules_in_brief(snapshot, measure))
        yield _Column(yardstick.title, measure, yardstick.unit, rules)
        if yardstick.measure.is_after_shock:
            yield _Column("After the shock", is_number=False)


def _sorting(column: _Column, sort: str) -> tuple[str, str]:
    """The order that a click on it asks for, and its present direction if it has one."""
    if sort and sort == column.key:
        return f"-{column.key}", "ascending"
    return column.key, "descending" if sort == f"-{column.key}" else ""


class _Group(NamedTuple):
    name: str
    note: str
    rows: list[str]
    is_folded: bool = False


def _is_flagged(fund: FundRecord, measures: list[str]) -> bool:
    return bool({Flag.RED, Flag.AMBER} & set(fund.flags(measures)))


def _groups(
    funds: list[FundRecord], measures: list[str], rows: dict[int, str], selection: Selection
) -> list[_Group]:
    """In an order or under a filter that the reader has chosen, they are one plain list."""
    if selection.sort or selection.narrows:
        return [_Group("", "", [rows[fund.entry_id] for fund in funds])]
    flagged = [rows[fund.entry_id] for fund in funds if _is_flagged(fund, measures)]
    signed = [fund for fund in funds if fund.verdicts]
    calm = [rows[fund.entry_id] for fund in signed if not _is_flagged(fund, measures)]
    unsigned = [rows[fund.entry_id] for fund in funds if not fund.verdicts]
    return [
        _Group("Red or amber flags", f"{counted(len(flagged), 'fund')}, worst first", flagged),
        _Group("No signed return", counted(len(unsigned), "fund"), unsigned),
        _Group("No red or amber flag", counted(len(calm), "fund"), calm[:_CALM_FUNDS_SHOWN]),
        _Group("", "", calm[_CALM_FUNDS_SHOWN:], is_folded=True),
    ]


def _counts(snapshot: Snapshot, measures: list[str]) -> dict[str, int]:
    flags = [fund.flags(measures) for fund in snapshot.with_results()]
    verdicts = [verdict for verdict in snapshot.verdicts() if verdict.measure in measures]
    return {
        "assessed": len(flags),
        "red": len([own for own in flags if Flag.RED in own]),
        "amber": len([own for own in flags if Flag.AMBER in own and Flag.RED not in own]),
        "undecided": len([verdict for verdict in verdicts if verdict.undecided]),
        "on_pay": len([f for f in snapshot.funds if is_marked_as_on_pay(f, snapshot.rules)]),
    }


@allow(*PARTICIPANTS)
def flag_table(request: Request, slug: str, aim: Aim) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot()
    selection = Selection.of(request.GET)
    measures = measures_of(aim, snapshot)
    with_maturity = aim is Aim.COST_EFFICIENCY and not snapshot.from_report
    columns = list(_columns(snapshot, measures, with_maturity))

    def every_row() -> dict[int, str]:
        return {
            fund.entry_id: flag_table_row(fund, measures, with_maturity, len(columns) - 2, viewing)
            for fund in viewing.whole_round.snapshot.funds
        }

    funds = selection.rows(snapshot, measures)
    groups = _groups(funds, measures, viewing.remember(("table", aim), every_row), selection)
    yardsticks = [usual_yardstick(snapshot, measure) for measure in measures]
    context = {
        "title": aim.heading,
        "aim": aim,
        "snapshot": snapshot,
        "selection": selection,
        "columns": [(column, *_sorting(column, selection.sort)) for column in columns],
        "funds": funds,
        "groups": [group for group in groups if group.rows],
        "folded": sum(len(group.rows) for group in groups if group.is_folded),
        "counts": _counts(snapshot, measures),
        "yardsticks": yardsticks,
        "has_shocks": any(yardstick.measure.is_a_shock for yardstick in yardsticks),
        "firms": snapshot.firm_names(),
        "flags": FLAG_WORDS,
    }
    return render(request, "reviews/flag_table.html", viewing.context() | context)
