"""The pages with the solvency and cost efficiency tables."""

from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import PARTICIPANTS, Request, allow
from measures.measure import Aim
from measures.register import MEASURES, keys_for
from metrics.wording import FLAG_WORDS
from reviews.flag_tables import Selection, measures_of
from reviews.snapshot import Snapshot
from reviews.table_rows import flag_table_row
from reviews.viewing import Viewing


class _Heading(NamedTuple):
    name: str
    # The order that a click on it asks for.
    next_sort: str
    # Set only on the column that the table is sorted by.
    direction: str | None


def _column_names(snapshot: Snapshot, measures: list[str], with_maturity: bool) -> dict[str, str]:
    names = {"fund": "Fund"}
    if with_maturity:
        names["maturity"] = "Maturity"
    for measure in measures:
        names[measure] = MEASURES[measure].name
        if snapshot.rules.is_proposed(measure):
            names[measure] += " (proposed)"
    return names


def _heading(key: str, name: str, sort: str) -> _Heading:
    if sort == key:
        return _Heading(name, f"-{key}", "ascending")
    if sort == f"-{key}":
        return _Heading(name, key, "descending")
    return _Heading(name, key, None)


@allow(*PARTICIPANTS)
def flag_table(request: Request, slug: str, aim: Aim) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot(keys_for(aim))
    selection = Selection.of(request.GET)
    measures = measures_of(aim, snapshot)
    with_maturity = aim is Aim.COST_EFFICIENCY and not snapshot.from_report
    names = _column_names(snapshot, measures, with_maturity)
    funds_address = f"{reverse('round', args=[slug])}funds/"
    rows = [
        flag_table_row(
            fund, measures, with_maturity, funds_address, viewing.query, viewing.last_round
        )
        for fund in selection.rows(snapshot, measures)
    ]
    verdicts = [verdict for verdict in snapshot.verdicts() if verdict.measure in measures]
    context = {
        "title": aim.heading,
        "aim": aim,
        "snapshot": snapshot,
        "selection": selection,
        "columns": [_heading(key, name, selection.sort) for key, name in names.items()],
        "rows": rows,
        "firms": snapshot.firm_names(),
        "flags": FLAG_WORDS,
        "undecided": sum(verdict.undecided for verdict in verdicts),
    }
    return render(request, "reviews/flag_table.html", viewing.context() | context)
