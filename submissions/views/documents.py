"""The checklist of a fund's supporting documents, and their downloads."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.forms import BoundField
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from core.responses import attachment
from core.words import listed
from funds.lookup import find_entry
from funds.models import Entry
from submissions.forms import DocumentForm
from submissions.models import Document
from submissions.services.documents import OPTIONAL, add_document, missing_documents
from submissions.spec.fuller import DOCUMENTS

_HINTS = {
    "valuation_report": "The actuary's report, with its rates and adjustments certificate.",
    "related_reports": "Any other report that the valuation relies on.",
    "compliance_extract": "The extract that shows how the valuation meets the regulations.",
    "investment_strategy": "How the fund invests its assets.",
    "funding_strategy": "How the fund sets contributions to meet its liabilities.",
    "other": "Anything else that would help the reviewers.",
}


class ChecklistRow(NamedTuple):
    name: str
    hint: str
    is_optional: bool
    held: list[Document]
    field: BoundField


def _store_each(request: Request, entry: Entry, form: DocumentForm) -> None:
    """One refused file does not stop the others, since a browser would forget them all."""
    stored = []
    for kind, file in form.chosen():
        try:
            stored.append(add_document(request.user, entry, kind, file).name)
        except ValidationError as error:
            form.add_error(kind, f"{file.name} was not stored. {' '.join(error.messages)}")
    if stored:
        done(request, f"{listed(stored)} {'is' if len(stored) == 1 else 'are'} stored.")


@allow(ACTUARY, REVIEWER)
def documents(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    form = DocumentForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        _store_each(request, entry, form)
        if not form.errors:
            return redirect(request.path)
    held = list(entry.documents.all())
    checklist = [
        ChecklistRow(
            name,
            _HINTS.get(kind, ""),
            kind in OPTIONAL,
            [document for document in held if document.kind == kind],
            form[kind],
        )
        for kind, name in DOCUMENTS.items()
    ]
    missing = missing_documents({document.kind for document in held})
    context = {
        "round": entry.round,
        "entry": entry,
        "form": form,
        "checklist": checklist,
        "held": held,
        "missing": listed(f"the {name.lower()}" for name in missing),
        "missing_count": len(missing),
        "can_add": request.user.is_actuary and not entry.round.is_published,
    }
    return render(request, "submissions/documents.html", context)


@allow(ACTUARY, REVIEWER)
def document(request: Request, pk: int) -> HttpResponseBase:
    document = get_object_or_404(Document, pk=pk, entry__in=Entry.objects.visible_to(request.user))
    return attachment(document.file.open("rb"), document.name)
