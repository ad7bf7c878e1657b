from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import PARTICIPANTS, Request, allow
from submissions.reading.values import span
from submissions.spec import SECTIONS


@allow(*PARTICIPANTS)
def specification(request: Request) -> HttpResponse:
    sections = [
        (
            section,
            [(i, span(i.kind.possible, i.kind), span(i.kind.usual, i.kind)) for i in section.items],
        )
        for section in SECTIONS
    ]
    return render(request, "submissions/specification.html", {"sections": sections})
