"""The home pages and the glossary."""

from typing import NamedTuple

from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import PARTICIPANTS, Request, allow, public
from accounts.models import Role, User
from funds.lookup import find_round
from funds.models import Round
from measures.glossary import GLOSSARY
from measures.outcome import Flag
from metrics.wording import FLAG_MEANINGS
from reports.findings import findings_page
from reviews.homes.actuary import actuary_home
from reviews.homes.reviewer import reviewer_home
from reviews.homes.tasks import Task, tasks_of
from reviews.models import Edition
from reviews.tracker import track
from reviews.viewing import Viewing


def _rounds_in_hand(user: User) -> list[Round]:
    """The rounds that the person works on, with the one that has most of their funds first."""
    own = Q(entries__firm=user.organisation_id) if user.is_actuary else None
    unpublished = Round.objects.visible_to(user).exclude(state=Round.State.PUBLISHED)
    counted = unpublished.annotate(fund_count=Count("entries", filter=own))
    return list(counted.order_by("-fund_count", "-id"))


def _latest_valuation(user: User) -> Round | None:
    """Among the rounds that have an edition for the person to read."""
    issued = Edition.objects.visible_to(user).values("round")
    rounds = Round.objects.visible_to(user).filter(pk__in=issued)
    return max(rounds, key=lambda round: round.rules.valuation_date, default=None)


def _first_page(request: Request, round: Round, others: list[Round]) -> HttpResponse:
    user = request.user
    working = Viewing(user, round, None)
    works_on_it = user.is_reviewer or working.entries.exists()
    if round.from_report or not works_on_it:
        template = "reports/findings.html"
        context = findings_page(Viewing.of_whole_round(user, round, request.GET.get("edition", "")))
    elif user.is_reviewer:
        template, context = "reviews/overview.html", reviewer_home(working)
    else:
        template, context = "reviews/your_funds.html", actuary_home(working)
    return render(request, template, context | {"other_rounds": others})


@allow(*PARTICIPANTS, Role.ADMINISTRATOR)
def home(request: Request) -> HttpResponse:
    """The first page of the round that the person is most likely to have come for."""
    user = request.user
    if user.role == Role.ADMINISTRATOR:
        return redirect("admin:index")
    in_hand = [] if user.is_department else _rounds_in_hand(user)
    round = in_hand[0] if in_hand else _latest_valuation(user)
    if round is None:
        return render(request, "rounds.html", {"cards": []})
    return _first_page(request, round, in_hand[1:])


@allow(*PARTICIPANTS)
def round_home(request: Request, slug: str) -> HttpResponse:
    return _first_page(request, find_round(request.user, slug), [])


class _Card(NamedTuple):
    round: Round
    tasks: list[Task]
    # How many of the funds that the person works on have a red flag.
    with_red: int
    edition: Edition | None


def _card(user: User, round: Round) -> _Card:
    funds = [] if user.is_department or round.from_report else track(user, round)
    with_red = len([progress for progress in funds if progress.fund.worst_flag is Flag.RED])
    edition = Edition.objects.visible_to(user).filter(round=round).first()
    return _Card(round, tasks_of(user, round, funds), with_red, edition)


@allow(*PARTICIPANTS)
def all_rounds(request: Request) -> HttpResponse:
    rounds = sorted(Round.objects.visible_to(request.user), key=lambda round: round.is_published)
    return render(request, "rounds.html", {"cards": [_card(request.user, each) for each in rounds]})


@public
def glossary(request: HttpRequest) -> HttpResponse:
    return render(request, "glossary.html", {"glossary": GLOSSARY, "flag_meanings": FLAG_MEANINGS})
