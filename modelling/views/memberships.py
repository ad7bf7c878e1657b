"""A fund's membership files, or an unfunded scheme's, and valuing them."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from core.exhibits.exhibit import Exhibit
from core.responses import attachment, refreshing
from funds.lookup import find_entry
from funds.models import Entry
from modelling.lookup import find_membership
from modelling.models import Membership, Run
from modelling.valuation import exhibits as shown
from modelling.valuation import memberships, valuations
from modelling.valuation.forms import MembersForm, ValuationForm
from submissions.checks.plausibility import members as stated
from submissions.models import Submission

# For fictional members, where the return gives no average age.
_USUAL_AGES = {"active": 46, "deferred": 48, "pensioner": 72, "dependant": 76}
_MOST_INVENTED = 250_000

_FOR_A_FUND = 'benefits = "lgps"\npayments = "monthly"\ndefaults = "illustrative"\n'
_FOR_A_SCHEME = """# An example only: replace these figures with the scheme's own.
valuation_date = 2020-03-31
discount_rate = 3.7
pension_increases = 2.0
earnings_growth = 3.8
benefits = "firefighters"
defaults = "illustrative"
mortality = { pensioner_male = 21, pensioner_female = 23, future_male = 22.5, future_female = 24.5 }
"""


def _submit(request: Request, entry: Entry | None, form: forms.Form) -> HttpResponse | None:
    if not form.is_valid():
        return None
    given = form.cleaned_data
    try:
        if isinstance(form, MembersForm):
            memberships.receive(request.user, entry, given["file"])
            return redirect(request.path)
        files = list(given["files"])
        run = valuations.start(request.user, entry, files, given["basis"], given["mortality"])
        return redirect(run)
    except ValidationError as error:
        form.add_error(None, error)
    return None


def _forms(request: Request, entry: Entry | None, usable: Any) -> tuple[MembersForm, ValuationForm]:
    """The page's two forms. Only the one that was posted is bound."""
    from modelling.valuation.engine.assumptions import ILLUSTRATIVE_TEXT

    example = _FOR_A_FUND if entry else _FOR_A_SCHEME
    initial = {"basis": f"{example}\n{ILLUSTRATIVE_TEXT}", "files": usable}
    posted = (request.POST or None, request.FILES or None)
    if "basis" in request.POST:
        return MembersForm(), ValuationForm(usable, *posted, initial=initial)
    return MembersForm(*posted), ValuationForm(usable, initial=initial)


def _summary_exhibits(
    summary: dict[str, dict[str, float]], version: Submission | None
) -> list[Exhibit]:
    if not summary:
        return []
    reconciliation = memberships.reconciled(summary, version.fund_return) if version else []
    return list(shown.members(summary, reconciliation))


@allow(ACTUARY, REVIEWER)
def members(request: Request, slug: str = "", fund: str = "") -> HttpResponse:
    entry = find_entry(request.user, slug, fund) if fund else None
    files = Membership.objects.visible_to(request.user).filter(entry=entry)
    upload, valuation = _forms(request, entry, files.usable())
    form = valuation if valuation.is_bound else upload
    response = _submit(request, entry, form)
    if response:
        return response
    version = None
    day = timezone.localdate()
    if entry:
        version = entry.submissions.in_force().first()
        day = entry.round.rules.valuation_date
    summary = memberships.summed(files.usable(), day)
    earlier_runs = Run.objects.visible_to(request.user).filter(entry=entry, kind=Run.Kind.VALUATION)
    context = {
        "round": entry and entry.round,
        "entry": entry,
        "files": files[:50],
        "runs": earlier_runs.defer("results")[:30],
        "form": form,
        "upload": upload,
        "valuation": valuation if summary else None,
        "exhibits": _summary_exhibits(summary, version),
        "can_invent": version and entry and entry.fund.fictional,
    }
    waiting = not form.is_bound and files.filter(state=Membership.State.WAITING).exists()
    return refreshing(render(request, "modelling/members.html", context), waiting)


@allow(ACTUARY, REVIEWER)
def membership(request: Request, pk: int) -> HttpResponse:
    sent = find_membership(request.user, pk)
    if "delete" in request.POST:
        memberships.delete(request.user, sent)
        done(request, "The members are deleted. Their summary and any results stay.")
        return redirect(sent.entry.url("members") if sent.entry else "scheme-members")
    return render(
        request,
        "modelling/membership.html",
        {"round": sent.entry and sent.entry.round, "entry": sent.entry, "sent": sent},
    )


@allow(ACTUARY, REVIEWER)
def invented(request: Request, slug: str, fund: str) -> HttpResponseBase:
    """Only for a fictional fund, so that earlier_runs-up members never stand under a real name."""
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
