"""Sending files, following their progress, and downloading them again."""

from datetime import timedelta

from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, NotNow, Request, allow
from core.responses import attachment, refreshing
from funds.lookup import find_round, whole_number
from submissions.findings import Finding, Refused
from submissions.forms import UploadForm
from submissions.models import Submission, Upload
from submissions.reading.child_process import run_in_child
from submissions.reading.limits import LIMITS
from submissions.services import naming
from submissions.services.uploads import fileable, receive_together
from submissions.summaries import funds_read_in_words
from submissions.writing.marked import mark

_SLOW = timedelta(seconds=20)


@allow(ACTUARY)
def new_upload(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    entries = fileable(request.user, round)
    chosen = entries.filter(fund__slug=request.GET.get("fund", "").replace("\0", "")).first()
    form = UploadForm(
        entries, request.POST or None, request.FILES or None, initial={"fund": chosen}
    )
    if form.is_valid():
        data = form.cleaned_data
        sent = receive_together(request.user, round, data["file"], data["fund"], data["afresh"])
        return redirect(sent[0])
    recent = Upload.objects.visible_to(request.user).filter(round=round)[:10]
    context = {"round": round, "form": form, "entries": entries, "limits": LIMITS, "recent": recent}
    return render(request, "submissions/new_upload.html", context)


def _find(request: Request, pk: int) -> Upload:
    return get_object_or_404(Upload.objects.visible_to(request.user), pk=pk)


def _versions(request: Request, uploads: QuerySet[Upload]) -> list[Submission]:
    versions = Submission.objects.visible_to(request.user).latest_from(uploads)
    return list(versions.defer("part_data").order_by("-has_errors", "entry__fund__name"))


def _progress_of(versions: list[Submission], findings: list[Finding]) -> dict[str, object]:
    to_confirm = [version for version in versions if version.awaits_confirming]
    faulty = [version for version in versions if version.has_errors and version not in to_confirm]
    ids = [version.pk for version in versions]
    return {
        "to_confirm": to_confirm,
        "summary": funds_read_in_words(len(versions), len(faulty), len(to_confirm), findings),
        "signable": Submission.objects.signable().filter(pk__in=ids).exists(),
    }


def _upload_again_url(upload: Upload) -> str:
    if upload.kind == Upload.Kind.SCHEDULE and upload.chosen:
        return upload.chosen.url("employers")
    return reverse("new-upload", args=[upload.round.slug])


@allow(ACTUARY, REVIEWER)
def upload(request: Request, pk: int) -> HttpResponse:
    upload = _find(request, pk)
    if request.method == "POST":
        return redirect(naming.answer(request.user, upload, whole_number(request.POST.get("fund"))))
    if hasattr(upload, "schedule") and upload.schedule.entry.firm_id == upload.firm_id:
        return redirect(upload.schedule)
    together = list(upload.with_its_batch().select_related("round").defer("reading").reverse())
    versions = _versions(request, upload.with_its_batch())
    being_read = len([each for each in together if each.is_checking])
    findings = [finding for each in together for finding in each.findings]
    if len(versions) == 1 and not being_read and not findings:
        return redirect(versions[0])
    context = {
        "round": upload.round,
        "upload": upload,
        "title": f"{len(together)} files" if upload.batch else str(upload),
        "upload_again_url": _upload_again_url(upload),
        "together": together,
        "being_read": being_read,
        "findings": findings,
        "questions": list(
            filter(None, (naming.question_about(request.user, each) for each in together))
        ),
        "versions": versions,
        **_progress_of(versions, findings),
        "slow": timezone.now() - upload.at > _SLOW * len(together),
    }
    return refreshing(render(request, "submissions/upload.html", context), being_read > 0)


@allow(ACTUARY, REVIEWER)
def original(request: Request, pk: int) -> HttpResponseBase:
    upload = _find(request, pk)
    if not upload.file:
        raise Http404
    return attachment(upload.file.open("rb"), upload.name)


@allow(ACTUARY, REVIEWER)
def marked(request: Request, pk: int) -> HttpResponseBase:
    upload = _find(request, pk)
    if not upload.file:
        raise Http404
    versions = _versions(request, Upload.objects.filter(pk=pk))
    findings = [*upload.findings, *(each for version in versions for each in version.findings)]
    problem = "it could not be read."
    # A workbook that is too large to mark in place may still have its tables copied and marked.
    for in_place in (True, False):
        try:
            name, data = run_in_child(mark, upload.contents(), upload.name, findings, in_place)
        except Refused as refusal:
            problem = refusal.message
        except ChildProcessError:
            continue
        else:
            return attachment(data, name)
    raise NotNow(f"The file cannot be marked: {problem}")
