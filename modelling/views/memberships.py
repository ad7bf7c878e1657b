"""A fund's membership files, or an unfunded scheme's, and valuing them."""

from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from core.responses import attachment, refreshing
from funds.lookup import find_entry
from funds.models import Entry
from modelling.lookup import find_membership
from modelling.models import Membership, Run
from modelling.valuation import exhibits as shown
from modelling.valuation import memberships, valuations
from modelling.valuation.basis_fields import LABELS, LIVES
from modelling.valuation.forms import MembersForm, ValuationForm
from modelling.valuation.member_layout import FURTHER_COLUMNS, MEMBERS, STATUSES
from submissions.checks.plausibility import members as stated
from submissions.findings import ERROR
from submissions.models import Submission

# For fictional members, where the return gives no average age.
_USUAL_AGES = {"active": 46, "deferred": 48, "pensioner": 72, "dependant": 76}
_MOST_INVENTED = 250_000


def _upload(request: Request, entry: Entry | None, form: MembersForm) -> HttpResponse | None:
    if not form.is_valid():
        return None
    try:
        memberships.receive(request.user, entry, form.cleaned_data["file"])
    except ValidationError as error:
        form.add_error("file", error)
        return None
    return redirect(request.path)


def _value(request: Request, entry: Entry | None, form: ValuationForm) -> HttpResponse | None:
    if not form.is_valid():
        return None
    files = list(form.cleaned_data["files"])
    tables = map(form.cleaned_data.get, ("mortality", "improvements", "sab_improvements"))
    try:
        return redirect(valuations.start(request.user, entry, files, form.basis_text(), *tables))
    except ValidationError as error:
        form.show_refusal(error)
        return None


def _lives_in_return(
    entry: Entry | None, version: Submission | None
) -> dict[str, float | None] | None:
    if entry is None:
        return None
    if version is None:
        return {}
    return {name: version.fund_return.number(f"life.{name}") for name in LIVES}


def _forms(
    request: Request, usable: Any, lives: dict[str, float | None] | None
) -> tuple[MembersForm, ValuationForm]:
    """The page's two forms. Only the one that was posted is bound."""
    posted = (request.POST or None, request.FILES or None)
    if "basis" in request.POST or "files" in request.POST:
        return MembersForm(), ValuationForm(usable, lives, *posted)
    return MembersForm(*posted), ValuationForm(usable, lives)


def _rates_in_rule_book(entry: Entry | None) -> list[tuple[str, list[float]]]:
    """Each financial assumption, on the best estimate basis and then the standard one."""
    if entry is None:
        return []
    rules = entry.round.rules
    return [
        (LABELS[rate], [rules.number(f"{basis}.{rate}") for basis in ("best_estimate", "sab")])
        for rate in valuations.RATES
    ]


@allow(ACTUARY, REVIEWER)
def members(request: Request, slug: str = "", fund: str = "") -> HttpResponse:
    entry = find_entry(request.user, slug, fund) if fund else None
    files = Membership.objects.visible_to(request.user).filter(entry=entry)
    version = None
    day = timezone.localdate()
    if entry:
        version = entry.submissions.in_force().first()
        day = entry.round.rules.valuation_date
    upload, valuation = _forms(request, files.usable(), _lives_in_return(entry, version))
    response = _upload(request, entry, upload) or _value(request, entry, valuation)
    if response:
        return response
    form = valuation if valuation.is_bound else upload
    summary = memberships.summed(files.usable(), day)
    reconciliation = []
    if summary and version:
        reconciliation = memberships.reconciled(summary, version.fund_return)
    earlier_runs = Run.objects.visible_to(request.user).filter(entry=entry, kind=Run.Kind.VALUATION)
    context = {
        "round": entry and entry.round,
        "entry": entry,
        "files": files[:50],
        "runs": earlier_runs.defer("results")[:30],
        "form": form,
        "upload": upload,
        "valuation": valuation if summary else None,
        "exhibits": list(shown.members(summary, reconciliation)) if summary else [],
        "is_far_apart": any(line.verdict == ERROR for line in reconciliation),
        "can_invent": version and entry and entry.fund.fictional,
        "needs_return": entry and not version,
        "count": sum(status["number"] for status in summary.values()),
        "rates": _rates_in_rule_book(entry),
        "layout": MEMBERS,
        "further_columns": FURTHER_COLUMNS,
        "statuses": STATUSES,
    }
    waiting = not form.is_bound and files.filter(state=Membership.State.WAITING).exists()
    return refreshing(render(request, "modelling/members.html", context), waiting)


@allow(ACTUARY, REVIEWER)
def member_template(request: Request, format: str) -> HttpResponseBase:
    return MEMBERS.download(format)


@allow(ACTUARY, REVIEWER)
def membership(request: Request, pk: int) -> HttpResponse:
    sent = find_membership(request.user, pk)
    if "delete" in request.POST:
        memberships.delete(request.user, sent)
        done(request, "The members are deleted. Their summary and any results are kept.")
        return redirect(sent.entry.url("members") if sent.entry else "scheme-members")
    return render(
        request,
        "modelling/membership.html",
        {"round": sent.entry and sent.entry.round, "entry": sent.entry, "sent": sent},
    )


@allow(ACTUARY, REVIEWER)
def invented(request: Request, slug: str, fund: str) -> HttpResponseBase:
    """Only for a fictional fund, so that made-up members never stand under a real name."""
    from modelling.valuation.engine.fictional import Summary, fictional_members

    entry = find_entry(request.user, slug, fund)
    version = entry.submissions.in_force().first()
    if not entry.fund.fictional or not version:
        raise Http404
    fund_return = version.fund_return
    summaries = {}
    for status, usual_age in _USUAL_AGES.items():
        number = stated(fund_return, status, "number") or 0
        amount = stated(fund_return, status, "amount") or 0
        average_age = (
            fund_return.number(f"members.{status}.all.average_age")
            or fund_return.number(f"members.{status}.female.average_age")
            or usual_age
        )
        summaries[status] = Summary(min(int(number), _MOST_INVENTED), average_age, amount * 1e6)
    return attachment(
        fictional_members(summaries, entry.round.rules.valuation_date, entry.pk),
        f"{fund}-fictional-members.csv",
    )
