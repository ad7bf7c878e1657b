"""The page that lists the return's items, with their keys, units and ranges."""

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import PARTICIPANTS, Request, allow
from funds.lookup import find_round
from submissions.reading.values import span
from submissions.spec import SECTIONS, Item
from submissions.spec.rounds import specification_for


def _with_ranges(item: Item) -> tuple[Item, str, str]:
    return item, span(item.kind.possible, item.kind), span(item.kind.usual, item.kind)


@allow(*PARTICIPANTS)
def specification(request: Request, slug: str | None = None) -> HttpResponse:
    """One round's items and ranges, or with no round every item and the default ranges."""
    round = find_round(request.user, slug) if slug else None
    sections = specification_for(round.rules).sections if round else SECTIONS
    rows = [(section, [_with_ranges(item) for item in section.items]) for section in sections]
    return render(request, "submissions/specification.html", {"round": round, "sections": rows})
