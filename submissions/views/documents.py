"""The checklist of a fund's supporting documents, and their downloads."""

from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from core.responses import attachment
from funds.lookup import find_entry
from funds.models import Entry
from submissions.forms import DocumentForm
from submissions.models import Document
from submissions.services.documents import OPTIONAL, add_document
from submissions.spec.fuller import DOCUMENTS


@allow(ACTUARY, REVIEWER)
def documents(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    form = DocumentForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        try:
            added = add_document(request.user, entry, **form.cleaned_data)
        except ValidationError as error:
            form.add_error("file", error)
        else:
            done(request, f"Stored {added.name}.")
            return redirect(request.path)
    held = list(entry.documents.all())
    checklist = [
        (name, kind in OPTIONAL, [document for document in held if document.kind == kind])
        for kind, name in DOCUMENTS.items()
    ]
    context = {"round": entry.round, "entry": entry, "form": form, "checklist": checklist}
    return render(request, "submissions/documents.html", context)


@allow(ACTUARY, REVIEWER)
def document(request: Request, pk: int) -> HttpResponseBase:
    document = get_object_or_404(Document, pk=pk, entry__in=Entry.objects.visible_to(request.user))
    return attachment(document.file.open("rb"), document.name)
