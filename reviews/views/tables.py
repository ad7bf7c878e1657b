from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.access import PARTICIPANTS, Request, allow
from measures.measure import Aim
from measures.register import MEASURES, keys_for
from metrics.wording import FLAG_WORDS
from reviews.cells import row_html
from reviews.flag_tables import Selection, measures_of
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def flag_table(request: Request, slug: str, aim: Aim) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot, selection = viewing.snapshot(keys_for(aim)), Selection.of(request.GET)
    measures = measures_of(aim, snapshot)
    funds = selection.rows(snapshot, measures)
    with_maturity = aim == "cost-efficiency" and not snapshot.from_report
    columns = {"fund": "Fund"} | ({"maturity": "Maturity"} if with_maturity else {})
    columns |= {
        m: MEASURES[m].name + " (proposed)" * snapshot.rules.is_proposed(m) for m in measures
    }
    address = f"{reverse('round', args=[slug])}funds/"
    context = {
        "title": aim.heading,
        "aim": aim,
        "snapshot": snapshot,
        "selection": selection,
        "columns": [
            (
                name,
                f"-{key}" if selection.sort == key else key,
                {key: "ascending", f"-{key}": "descending"}.get(selection.sort),
            )
            for key, name in columns.items()
        ],
        "rows": [row_html(fund, measures, with_maturity, address, viewing.query) for fund in funds],
        "firms": sorted({fund.firm for fund in snapshot.funds} - {""}),
        "flags": FLAG_WORDS,
        "undecided": sum(v.undecided for v in snapshot.verdicts() if v.measure in measures),
    }
    return render(request, "reviews/flag_table.html", viewing.context() | context)
