"""A fund's versions: listing, comparing and signing them, and the template workbook."""

from collections.abc import Iterator

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import ACTUARY, REVIEWER, NotNow, Request, allow, done
from core.responses import attachment
from funds.lookup import find_entry, find_round, whole_number
from funds.models import Round
from submissions.forms import SigningForm
from submissions.lookup import find_version
from submissions.models import Submission, Upload
from submissions.returns import Figure, FundReturn
from submissions.services import signing
from submissions.services.uploads import fileable
from submissions.services.versions import last_round_return, may_file
from submissions.spec import ITEMS, PERIODS, name_of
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


def _stated(figure: Figure | None) -> tuple[object, bool] | None:
    """What a figure says, apart from where it came from."""
    if figure is None:
        return None
    return figure.value, figure.not_applicable


def _changes(
    first: FundReturn, second: FundReturn
) -> Iterator[tuple[str, str, Figure | None, Figure | None]]:
    """The key, name, old figure and new figure of each item that differs."""
    for key in ITEMS:
        for period in PERIODS:
            old = first.get(key, period)
            new = second.get(key, period)
            if _stated(old) != _stated(new):
                yield key, name_of(key, period), old, new


@allow(ACTUARY, REVIEWER)
def compare(request: Request, slug: str, fund: str) -> HttpResponse:
    entry = find_entry(request.user, slug, fund)
    first = get_object_or_404(entry.submissions, number=whole_number(request.GET.get("first")))
    second = get_object_or_404(entry.submissions, number=whole_number(request.GET.get("second")))
    context = {
        "round": entry.round,
        "entry": entry,
        "first": first,
        "second": second,
        "changes": list(_changes(first.fund_return, second.fund_return)),
    }
    return render(request, "submissions/compare.html", context)


def _signing_page(request: Request, round: Round, versions: list[Submission]) -> HttpResponse:
    user = request.user
    initial = {"signer": user.get_full_name()}
    signed_before = Submission.objects.filter(signed_by=user).order_by("signed_at")
    qualification = signed_before.values_list("qualification", flat=True).last()
    if qualification:
        initial["qualification"] = qualification
    form = SigningForm(versions, request.POST or None, initial=initial)
    if form.is_valid():
        chosen = form.explanations()
        data = form.cleaned_data
        signing.sign(user, round, chosen, data["signer"], data["qualification"])
        if len(versions) == 1:
            done(request, f"You have signed and submitted {versions[0]}.")
            return redirect(versions[0])
        done(
            request, f"You have signed and submitted {len(chosen)} of the {len(versions)} returns."
        )
        return redirect(round)
    entry = versions[0].entry if len(versions) == 1 else None
    return render(request, "submissions/sign.html", {"round": round, "entry": entry, "form": form})


def _unexplained_last(version: Submission) -> tuple[bool, str]:
    return bool(version.warnings_to_explain), version.entry.fund.name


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
    to_sign = sorted(versions, key=_unexplained_last)
    if not to_sign:
        raise NotNow("No return is waiting to be signed.")
    return _signing_page(request, round, to_sign)


@allow(ACTUARY, REVIEWER)
def blank_template(request: Request, slug: str) -> HttpResponseBase:
    round = find_round(request.user, slug)
    data = write_template(round.rules, "", FundReturn(), round.notice)
    return attachment(data, f"{round.slug}-template.xlsx")


@allow(ACTUARY, REVIEWER)
def fund_template(request: Request, slug: str, fund: str) -> HttpResponseBase:
    entry = find_entry(request.user, slug, fund)
    last = last_round_return(entry.round, entry)
    prefilled = as_previous(last.fund_return) if last else FundReturn()
    data = write_template(entry.round.rules, entry.fund.name, prefilled, entry.round.notice)
    return attachment(data, f"{slug}-{fund}-template.xlsx")


@allow(ACTUARY, REVIEWER)
def version_workbook(request: Request, pk: int) -> HttpResponseBase:
    version = find_version(request.user, pk)
    entry, round = version.entry, version.entry.round
    data = write_template(round.rules, entry.fund.name, version.fund_return, round.notice)
    return attachment(data, f"{round.slug}-{entry.fund.slug}-version-{version.number}.xlsx")
