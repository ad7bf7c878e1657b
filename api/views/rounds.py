"""Rounds, their funds, and their reports."""

from typing import Any

from django.http import Http404

from accounts.access import PARTICIPANTS, REVIEWER
from api import shapes
from api.access import operation, page_of, valid
from core.responses import attachment
from funds.lookup import find_round
from funds.models import Round
from reports import building
from reports.format_names import FORMATS
from reviews import publication
from reviews.models import Edition
from reviews.viewing import Viewing


def _round(request: Any, round: Round) -> dict[str, Any]:
    editions = Edition.objects.visible_to(request.user).filter(round=round)
    return {
        "slug": round.slug,
        "name": round.name,
        "state": round.state,
        "deadline": round.deadline,
        "fictional": round.fictional,
        "notice": round.notice,
        "scheme": round.scheme.slug,
        "valuation_date": round.rules.valuation_date,
        "up_to_date": round.is_assessed,
        "editions": shapes.Edition(editions, many=True).data,
    }


@operation("GET", PARTICIPANTS, shapes.Round(many=True))
def list_rounds(request: Any) -> Any:
    """Lists the rounds that you can see, newest first."""
    rounds = Round.objects.visible_to(request.user)
    return page_of(request, rounds, lambda round: _round(request, round))


@operation("GET", PARTICIPANTS, shapes.Round)
def get_round(request: Any, slug: str) -> Any:
    """Gives one round, with its editions."""
    return _round(request, find_round(request.user, slug))


@operation("POST", [REVIEWER], shapes.Round, shapes.Transition)
def move_round(request: Any, slug: str) -> Any:
    """Closes or reopens intake, releases a draft, publishes, or starts a correction."""
    round = find_round(request.user, slug)
    publication.move(request.user, round, **valid(shapes.Transition, request))
    return get_round(request, slug)


@operation("GET", [REVIEWER], shapes.Commentary)
def get_commentary(request: Any, slug: str) -> Any:
    """Gives GAD's summary and recommendations for the report."""
    round = find_round(request.user, slug)
    return {**publication.commentary_of(round), "seen": round.commentaries.count()}


@operation("POST", [REVIEWER], shapes.Commentary, shapes.Commentary)
def write_commentary(request: Any, slug: str) -> Any:
    """Replaces the report's commentary."""
    round = find_round(request.user, slug)
    publication.write_commentary(request.user, round, **valid(shapes.Commentary, request))
    return get_commentary(request, slug)


@operation("GET", PARTICIPANTS, shapes.Fund(many=True), query=["edition"])
def list_funds(request: Any, slug: str) -> Any:
    """Lists the funds whose results you can see."""
    funds = Viewing.asked_for(request, slug).snapshot().funds
    rows = [
        {
            "slug": fund.slug,
            "name": fund.name,
            "firm": fund.firm or None,
            "signed_version": fund.version,
        }
        for fund in funds
    ]
    return page_of(request, rows)


def _report(request: Any, slug: str, format: str, fund: str = "") -> Any:
    if format not in FORMATS:
        raise Http404
    file = building.ask_for(Viewing.asked_for(request, slug, fund or None), format, fund)
    building.build(file)
    return attachment(file.file.open("rb"), file.name)


@operation("GET", PARTICIPANTS, bytes, query=["edition"])
def get_report(request: Any, slug: str, format: str) -> Any:
    """Gives the report as pdf, docx, xlsx, ods, csv or json. A first request waits for it."""
    return _report(request, slug, format)


@operation("GET", PARTICIPANTS, bytes, query=["edition"])
def get_fund_summary(request: Any, slug: str, fund: str) -> Any:
    """Gives the short PDF for a fund's pensions committee."""
    return _report(request, slug, "pdf", fund)
