from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import ACTUARY, REVIEWER, NotNow, Request, allow, done
from core.responses import attachment
from funds.lookup import find_entry, find_round, whole_number
from funds.models import Round
from submissions.forms import SigningForm
from submissions.lookup import find_version
from submissions.models import Submission, Upload
from submissions.returns import FundReturn
from submissions.services import signing
from submissions.services.uploads import fileable
from submissions.services.versions import last_round_return, may_file
from submissions.spec import PERIODS, SECTIONS, name_of
from submissions.writing.template import as_previous, write_template


@allow(ACTUARY, REVIEWER)
def history(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    context = {
        "round": entry.round,
        "entry": entry,
        "versions": entry.submissions.select_related("by").defer("part_data"),
        "in_force": entry.submissions.in_force().first(),
        "can_file": request.user.is_actuary and may_file(entry.round, entry),
    }
    return render(request, "submissions/history.html", context)


@allow(ACTUARY, REVIEWER)
def compare(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    first, second = (
        get_object_or_404(entry.submissions, number=whole_number(request.GET.get(name)))
        for name in ("first", "second")
    )
    pairs = (
        (
            item.key,
            period,
            first.fund_return.get(item.key, period),
            second.fund_return.get(item.key, period),
        )
        for section in SECTIONS
        for item in section.items
        for period in PERIODS
    )
    changes = [
        (key, name_of(key, period), old, new)
        for key, period, old, new in pairs
        if (old and (old.value, old.not_applicable)) != (new and (new.value, new.not_applicable))
    ]
    context = {
        "round": entry.round,
        "entry": entry,
        "first": first,
        "second": second,
        "changes": changes,
    }
    return render(request, "submissions/compare.html", context)


def _signing_page(request: Request, round: Round, versions: list[Submission]) -> HttpResponse:
    user = request.user
    last = (
        Submission.objects.filter(signed_by=user)
        .order_by("signed_at")
        .values("qualification")
        .last()
    )
    initial = {"signer": user.get_full_name(), **(last or {})}
    form = SigningForm(versions, request.POST or None, initial=initial)
    if form.is_valid():
        chosen, data = form.explanations(), form.cleaned_data
        signing.sign(user, round, chosen, data["signer"], data["qualification"])
        single = len(versions) == 1
        done(
            request,
            "Signed and submitted: "
            f"{versions[0] if single else f'{len(chosen)} of {len(versions)} returns'}.",
        )
        return redirect(versions[0] if single else round)
    entry = versions[0].entry if len(versions) == 1 else None
    return render(request, "submissions/sign.html", {"round": round, "entry": entry, "form": form})


@allow(ACTUARY)
def sign(request: Request, pk: int) -> HttpResponse:
    version = find_version(request.user, pk)
    if version.signed_at:
        return redirect(version)
    if request.method == "GET":
        signing.check_signable(version.entry.round, version)
    return _signing_page(request, version.entry.round, [version])


@allow(ACTUARY)
def sign_together(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    versions = Submission.objects.visible_to(request.user).filter(entry__round=round)
    if request.method == "POST":
        # The versions that the page showed, and not any that have arrived since.
        versions = versions.filter(pk__in=map(whole_number, request.POST.getlist("shown")))
    else:
        versions = versions.signable().filter(entry__in=fileable(request.user, round))
        if "upload" in request.GET:
            uploads = Upload.objects.visible_to(request.user)
            upload = get_object_or_404(uploads, pk=whole_number(request.GET["upload"]))
            versions = versions.latest_from(upload.with_its_batch())
    found = sorted(versions, key=lambda v: (bool(v.warnings_to_explain), v.entry.fund.name))
    if not found:
        raise NotNow("No return is waiting to be signed.")
    return _signing_page(request, round, found)


@allow(ACTUARY, REVIEWER)
def blank_template(request: Request, slug: str) -> HttpResponseBase:
    round = find_round(request.user, slug)
    data = write_template(round.rules, "", FundReturn(), round.notice)
    return attachment(data, f"{round.slug}-template.xlsx")


@allow(ACTUARY, REVIEWER)
def fund_template(request: Request, slug: str, fund: str) -> HttpResponseBase:
    entry = find_entry(request.user, slug, fund)
    last = last_round_return(entry.round, entry)
    found = as_previous(last.fund_return) if last else FundReturn()
    data = write_template(entry.round.rules, entry.fund.name, found, entry.round.notice)
    return attachment(data, f"{slug}-{fund}-template.xlsx")


@allow(ACTUARY, REVIEWER)
def version_workbook(request: Request, pk: int) -> HttpResponseBase:
    version = find_version(request.user, pk)
    entry, round = version.entry, version.entry.round
    data = write_template(round.rules, entry.fund.name, version.fund_return, round.notice)
    return attachment(data, f"{round.slug}-{entry.fund.slug}-version-{version.number}.xlsx")
