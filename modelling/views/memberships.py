"""A fund's membership files, or an unfunded scheme's, and valuing them."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, Request, allow, done
from core.forms import file_field
from core.responses import attachment, refreshing
from funds.lookup import find_entry
from funds.models import Entry
from modelling.lookup import find_membership
from modelling.models import Membership, Run
from modelling.valuation import exhibits as shown
from modelling.valuation import memberships, valuations
from modelling.valuation.readers.members import STATUSES
from submissions.checks.plausibility import members as stated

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


class MembersForm(forms.Form):
    file = file_field(
        "Membership file", "CSV or a spreadsheet, of up to 100 MB and a million members."
    )


class ValuationForm(forms.Form):
    basis = forms.CharField(
        label="Benefits and assumptions",
        help_text="Change any of the illustrative figures to use your own in its place.",
        max_length=20_000,
        widget=forms.Textarea({"rows": 14, "class": "code"}),
    )
    mortality = file_field(
        "Mortality table (optional)",
        "Headed age, male and female, or the ONS's national life tables as published. Without one, "
        "a law is fitted to the four life expectancies.",
        required=False,
    )

    def __init__(self, usable: Any, *arguments: Any, **named: Any) -> None:
        super().__init__(*arguments, **named)
        self.fields["files"] = forms.ModelMultipleChoiceField(
            usable,
            label="Files to value together",
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": "Choose the files to value."},
        )
        self.order_fields(["files"])


def _act(request: Request, entry: Entry | None, form: forms.Form) -> HttpResponse | None:
    if not form.is_valid():
        return None
    given = form.cleaned_data
    try:
        if isinstance(form, MembersForm):
            memberships.receive(request.user, entry, given["file"])
            return redirect(request.path)
        return redirect(
            valuations.start(
                request.user, entry, list(given["files"]), given["basis"], given["mortality"]
            )
        )
    except ValidationError as error:
        form.add_error(None, error)
    return None


@allow(ACTUARY, REVIEWER)
def members(request: Request, slug: str = "", fund: str = "") -> HttpResponse:
    from modelling.valuation.engine.assumptions import ILLUSTRATIVE_TEXT

    entry = find_entry(request.user, slug, fund) if fund else None
    files = Membership.objects.visible_to(request.user).filter(entry=entry)
    sent, valuing = (request.POST or None, request.FILES or None), "basis" in request.POST
    basis = f"{_FOR_A_FUND if entry else _FOR_A_SCHEME}\n{ILLUSTRATIVE_TEXT}"
    upload = MembersForm(*() if valuing else sent)
    valuation = ValuationForm(
        files.usable(), *sent if valuing else (), initial={"basis": basis, "files": files.usable()}
    )
    if response := _act(request, entry, form := valuation if valuing else upload):
        return response
    version = entry.submissions.in_force().first() if entry else None
    summary = memberships.summed(
        files.usable(), entry.round.rules.valuation_date if entry else timezone.localdate()
    )
    made = Run.objects.visible_to(request.user).filter(entry=entry, kind=Run.Kind.VALUATION)
    context = {
        "round": entry and entry.round,
        "entry": entry,
        "files": files[:50],
        "runs": made.defer("results")[:30],
        "form": form,
        "upload": upload,
        "valuation": valuation if summary else None,
        "exhibits": summary
        and shown.members(
            summary, memberships.reconciled(summary, version.fund_return) if version else []
        ),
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
    """Only for a fictional fund, so that made-up members never stand under a real name."""
    from modelling.valuation.engine.fictional import Summary, fictional_members

    entry = find_entry(request.user, slug, fund)
    if not entry.fund.fictional or not (version := entry.submissions.in_force().first()):
        raise Http404
    found, summaries = version.fund_return, {}
    for status, usual_age in zip(STATUSES, (46, 48, 72, 76), strict=True):
        number, amount = (stated(found, status, what) or 0 for what in ("number", "amount"))
        ages = (found.number(f"members.{status}.{sex}.average_age") for sex in ("all", "female"))
        summaries[status] = Summary(
            min(int(number), 250_000), next(filter(None, ages), usual_age), amount * 1e6
        )
    return attachment(
        fictional_members(summaries, entry.round.rules.valuation_date, entry.pk),
        f"{fund}-fictional-members.csv",
    )
