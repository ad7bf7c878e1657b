"""A fund's record over all its rounds, and what has changed in a round or an edition."""

from typing import NamedTuple

from django.http import HttpResponse
from django.shortcuts import render

from accounts.access import PARTICIPANTS, Request, allow
from funds.models import Fund, Round
from measures.register import MEASURES
from reviews.history import changes_between, movement_since, results_of
from reviews.models import Edition, RemedialStep
from reviews.remedial import recommended_in
from reviews.snapshot import FundRecord
from reviews.viewing import Viewing


class _Column(NamedTuple):
    round: Round
    year: int
    # None for the working figures.
    edition: Edition | None
    fund: FundRecord


def _published_rounds(viewing: Viewing, slug: str) -> list[_Column]:
    """The latest published edition of each round that the fund was in."""
    editions = Edition.objects.visible_to(viewing.user).filter(
        published=True, round__scheme=viewing.round.scheme_id, round__entries__fund__slug=slug
    )
    columns = {}
    for edition in editions.select_related("round").order_by("number"):
        results = results_of(edition)
        fund = results.fund_with_slug(slug)
        if fund and fund.verdicts:
            columns[edition.round_id] = _Column(edition.round, results.rules.year, edition, fund)
    return list(columns.values())


@allow(*PARTICIPANTS)
def fund_rounds(request: Request, slug: str, fund: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug, fund)
    snapshot, record = viewing.fund(fund)
    merged = Fund.objects.filter(scheme=viewing.round.scheme_id, merged_into__slug=fund)
    slugs = [fund, *merged.values_list("slug", flat=True)]
    columns = [column for each in slugs for column in _published_rounds(viewing, each)]
    is_unpublished = viewing.edition is None or not viewing.edition.published
    if is_unpublished and record.verdicts:
        columns.append(_Column(viewing.round, snapshot.rules.year, viewing.edition, record))
    columns.sort(key=lambda column: -column.year)

    # A step's responses are for its own firm, GAD and the department. Its words are published.
    followed = RemedialStep.objects.visible_to(request.user).filter(entry__fund__slug__in=slugs)
    steps = followed.filter(entry__fund__scheme=viewing.round.scheme_id).in_bulk()
    recommendations = [
        (column, step, steps.get(step.id))
        for column in columns
        for step in recommended_in(column.round, column.edition, request.user)
        if step.entry_id == column.fund.entry_id
    ]
    measures = [key for key in MEASURES if any(key in column.fund.verdicts for column in columns)]
    context = {
        "fund": record,
        "entry": viewing.entries.filter(pk=record.entry_id).first(),
        "columns": columns,
        "rows": [(key, [column.fund.verdicts.get(key) for column in columns]) for key in measures],
        "recommendations": recommendations,
    }
    return render(request, "reviews/fund_rounds.html", viewing.context() | context)


@allow(*PARTICIPANTS)
def round_changes(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot()
    context = viewing.context()
    if viewing.last_round:
        context["movement"] = movement_since(viewing.last_round.funds, snapshot)
    earlier = viewing.edition_before
    if earlier:
        context["earlier"] = earlier
        context["changes"] = changes_between(results_of(earlier), snapshot)
    return render(request, "reviews/changes.html", context)
