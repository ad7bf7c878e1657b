"""Choosing a fund's return from among a file's tables, which may repeat its figures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from submissions.findings import WARNING, Finding
from submissions.reading.returns.portions import Portion, return_from
from submissions.returns import FundReturn, Slot
from submissions.spec import CURRENT, SECTION_OF

# Fewer items than this do not show which tables are the dashboard.
_FEWEST_IN_A_DASHBOARD = 8
_FEWEST_TO_LOOK_LIKE_A_RETURN = 3
_LONGEST_RUN = 40
# A run of tables earns 1 for each item that it gives. These are its costs, on the same scale.
_REPEATED = 1.0
_UNPLACED = 0.35
_PAGE_PASSED_OVER = 3.0
_ANOTHER_TABLE = 0.1
# Taken off the cost where the run's first table is called a dashboard.
_NAMED_A_DASHBOARD = 3.0
_DASHBOARD = re.compile(r"dashboard|section 13|\bs13\b", re.IGNORECASE)


class Choice(NamedTuple):
    fund_return: FundReturn
    taken: list[Portion]


def _items(slots: set[Slot]) -> set[str]:
    return {key for key, _ in slots}


def _pages(portion: Portion) -> list[int]:
    return [row.row.place.page for row in portion.rows] or [0]


def _is_named_a_dashboard(portion: Portion) -> bool:
    titles = (portion.sheet.name, *portion.sheet.captions)
    return any(_DASHBOARD.search(title) for title in titles)


def _best_run_from(portions: Sequence[Portion]) -> tuple[float, int]:
    """The merit and length of the best run of tables that starts with the first."""
    slots: set[Slot] = set()
    cost = -_NAMED_A_DASHBOARD if _is_named_a_dashboard(portions[0]) else 0
    best = (float("-inf"), 0)
    for count, portion in enumerate(portions[:_LONGEST_RUN], 1):
        cost += _REPEATED * len(_items(slots & portion.slots)) + _ANOTHER_TABLE
        unplaced = len(portion.rows) - len(portion.matches)
        cost += _UNPLACED * min(unplaced, 2 * len(portion.matches) + 3)
        if count > 1:
            pages_on = min(_pages(portion)) - max(_pages(portions[count - 2]))
            cost += _PAGE_PASSED_OVER * max(pages_on - 1, 0)
        slots |= portion.slots
        merit = len(_items(slots)) + 0.1 * len(slots) - cost
        if merit > best[0]:
            best = merit, count
    return best


def _dashboard_among(portions: Sequence[Portion]) -> Sequence[Portion]:
    """The run of tables that gives the most items with the fewest repeats and stray rows."""
    runs = {
        start: _best_run_from(portions[start:])
        for start, portion in enumerate(portions)
        if portion.slots
    }
    if not runs:
        return ()
    start = max(runs, key=lambda each: runs[each][0])
    run = portions[start : start + runs[start][1]]
    items = {key for portion in run for key in _items(portion.slots)}
    return run if len(items) >= _FEWEST_IN_A_DASHBOARD else ()


def _contradicts(portion: Portion, dashboard: FundReturn) -> bool:
    for slot, figure in return_from([portion]).figures.items():
        held = dashboard.get(*slot)
        if dashboard.is_proposed(*slot) or (held and not held.agrees_with(figure)):
            return True
    return False


def _also_belongs(portion: Portion, dashboard: FundReturn, is_document: bool) -> bool:
    """Whether a table away from the dashboard is part of the return all the same."""
    declared = len(portion.declared_rows)
    if not is_document:
        return declared > 0 or not portion.rows
    return 0 < len(portion.rows) <= 2 * declared and not _contradicts(portion, dashboard)


def _has_a_return(portion: Portion) -> bool:
    if portion.fund and not portion.sheet.positions:
        return True
    return bool(portion.slots) or any(row.declared.keys for row in portion.rows)


def _passed_over(portion: Portion, taken: set[Slot]) -> Finding | None:
    """A table that was not read is worth a warning if it has items that the return lacks."""
    declared = {key for row in portion.declared_rows for key in row.declared.keys}
    lacking = {key for key, period in portion.slots - taken if period == CURRENT}
    # A report's own membership tables resemble the fuller return, but were not sent as one.
    lacking = {key for key in lacking if key in declared or SECTION_OF[key].part == "dashboard"}
    is_a_rival = len(_items(portion.slots)) >= 2 * _FEWEST_IN_A_DASHBOARD
    if len(lacking) < _FEWEST_TO_LOOK_LIKE_A_RETURN and not is_a_rival:
        return None
    message = (
        f"“{portion.sheet.name}” looks like part of a return, but it was not read, because the "
        "dashboard is elsewhere in the file: if its figures are needed, send it by itself."
    )
    return Finding(WARNING, "skipped-table", message, portion.place, seen=portion.sheet.name)


def _warnings_for_skipped(portions: Sequence[Portion], taken: list[Portion]) -> list[Finding]:
    skipped = [portion for portion in portions if portion not in taken]
    if not skipped:
        return []
    slots = {slot for portion in taken for slot in portion.slots}
    warnings = (_passed_over(portion, slots) for portion in skipped)
    return [warning for warning in warnings if warning]


def choose(portions: Sequence[Portion], is_document: bool) -> Choice:
    """`portions` are one fund's. Unlike a workbook, a document has many other tables."""
    run: Sequence[Portion] = ()
    if len(portions) > 1:
        run = _dashboard_among(portions)
    if run:
        whole = return_from(run)
        taken = [
            each for each in portions if each in run or _also_belongs(each, whole, is_document)
        ]
        if len(taken) > len(run):
            whole = return_from(taken)
    else:
        taken = [portion for portion in portions if _has_a_return(portion)]
        whole = return_from(taken)
    whole.findings += _warnings_for_skipped(portions, taken)
    return Choice(whole, taken)
