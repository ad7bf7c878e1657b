"""The register of funds, which outlasts any one round."""

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import REVIEWER, Request, allow, done
from funds import upkeep
from funds.models import Fund, Round
from reviews.forms.register import RenamingForm, RetiringForm


@allow(REVIEWER)
def register(request: Request) -> HttpResponse:
    funds = Fund.objects.select_related("scheme", "merged_into")
    context = {"funds": funds.order_by("fictional", "scheme__name", "name")}
    return render(request, "reviews/register.html", context)


def _act(request: Request, fund: Fund, renaming: RenamingForm, retiring: RetiringForm) -> str:
    """What was done, in words. It is blank if a form has errors."""
    if renaming.is_valid():
        try:
            upkeep.rename(request.user, fund, renaming.cleaned_data["name"])
        except ValidationError as error:
            renaming.add_error(None, error)
            return ""
        return f"The fund is now called {renaming.cleaned_data['name']}."
    if retiring.is_valid():
        upkeep.retire(request.user, fund, retiring.cleaned_data["successor"])
        return f"{fund} is retired, and will enter no new round."
    if "restore" in request.POST:
        upkeep.restore(request.user, fund)
        return f"{fund} is in use again."
    return ""


@allow(REVIEWER)
def register_fund(request: Request, pk: int) -> HttpResponse:
    fund = get_object_or_404(Fund, pk=pk)
    posted = request.POST
    renaming = RenamingForm(posted if "rename" in posted else None, initial={"name": fund.name})
    retiring = RetiringForm(fund, posted if "retire" in posted else None)
    message = _act(request, fund, renaming, retiring)
    if message:
        done(request, message)
        return redirect(request.path)
    context = {
        "record": fund,
        "form": retiring if retiring.is_bound else renaming,
        "renaming": renaming,
        "retiring": retiring,
        "unfinished": Round.objects.filter(entries__fund=fund).exclude(state=Round.State.PUBLISHED),
    }
    return render(request, "reviews/register_fund.html", context)
