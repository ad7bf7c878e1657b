from typing import Any

from django import template

from funds.models import Entry
from reviews.history import last_round

register = template.Library()


@register.simple_tag(takes_context=True)
def last_result(context: Any, entry: Entry, measure: str) -> str:
    """The last round is looked up at the page's first call, and kept on the request."""
    request = context["request"]
    if not hasattr(request, "last_round"):
        request.last_round = last_round(entry.round)
    words: str = request.last_round.in_words(entry.fund.slug, measure) if request.last_round else ""
    return words
