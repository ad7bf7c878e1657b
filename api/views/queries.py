"""Queries between GAD and a fund's actuary."""

from typing import Any

from django.shortcuts import get_object_or_404

from api import shapes
from api.access import operation, page_of, valid
from api.views.returns import PARTIES
from funds.lookup import find_entry
from funds.models import Entry
from reviews import queries
from reviews.models import Query


def _find(request: Any, pk: int) -> Query:
    return get_object_or_404(Query, pk=pk, entry__in=Entry.objects.visible_to(request.user))


@operation("GET", PARTIES, shapes.Query(many=True))
def list_queries(request: Any, slug: str, fund: str) -> Any:
    """Lists a fund's queries, open ones first."""
    threads = find_entry(request.user, slug, fund).queries.prefetch_related("messages__by")
    return page_of(request, threads, lambda query: shapes.Query(query).data)


@operation("POST", PARTIES, shapes.Query, shapes.NewQuery, 201)
def ask(request: Any, slug: str, fund: str) -> Any:
    """Raises a query on the return, or on one measure."""
    entry = find_entry(request.user, slug, fund)
    return shapes.Query(queries.ask(request.user, entry, **valid(shapes.NewQuery, request))).data


@operation("POST", PARTIES, shapes.Query, shapes.Message)
def reply(request: Any, pk: int) -> Any:
    """Replies to a query, which opens it again if it was closed."""
    queries.reply(request.user, _find(request, pk), **valid(shapes.Message, request))
    return shapes.Query(_find(request, pk)).data


@operation("POST", PARTIES, shapes.Query)
def close(request: Any, pk: int) -> Any:
    """Closes a query."""
    queries.close(request.user, _find(request, pk))
    return shapes.Query(_find(request, pk)).data
