"""The page that lists a round's adjustments, where a second reviewer approves or rejects them."""

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import PARTICIPANTS, NotNow, Request, allow, done
from core.forms import typed_reason
from funds.lookup import whole_number
from funds.models import Round
from reviews.adjustments import deciding
from reviews.adjustments.listing import listed
from reviews.models import Adjustment
from reviews.viewing import Viewing


def _shown(round: Round, text: str) -> tuple[Adjustment, str]:
    """From a button's value, which has the adjustment's id and its stamp."""
    pk, _, stamp = text.partition(":")
    return get_object_or_404(round.adjustments, pk=whole_number(pk)), stamp


def _decide(request: Request, round: Round) -> None:
    if "reject" in request.POST:
        adjustment, stamp = _shown(round, request.POST["reject"])
        try:
            deciding.reject(request.user, adjustment, typed_reason(request), stamp)
        except ValidationError as error:
            raise NotNow(error.messages[0]) from error
        done(request, "The adjustment is rejected, and what it changed has been put back.")
        return
    stamps = dict(_shown(round, text) for text in request.POST.get("approve", "").split(" "))
    deciding.approve_all(request.user, round, stamps)
    count = len(stamps)
    done(
        request,
        "You approved the adjustment." if count == 1 else f"You approved {count} adjustments.",
    )


@allow(*PARTICIPANTS)
def adjustments(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    round = viewing.round
    if request.method == "POST":
        _decide(request, round)
        return redirect(request.path)
    context = viewing.context()
    in_force = viewing.adjustments()
    if viewing.edition is None and request.user.is_reviewer:
        records = round.adjustments.waiting().select_related("by").in_bulk()
        waiting = [(each, records[each.id]) for each in in_force if each.id in records]
        for_you = [record for _, record in waiting if record.by_id != request.user.pk]
        rejected = round.adjustments.filter(state=Adjustment.State.REJECTED)
        in_force = [each for each in in_force if each.id not in records]
        context |= {
            "waiting": waiting,
            "for_you": [f"{record.pk}:{record.stamp}" for record in for_you],
            "rejected": list(zip(listed(round, rejected), rejected, strict=True)),
        }
    return render(request, "reviews/adjustments.html", context | {"adjustments": in_force})
