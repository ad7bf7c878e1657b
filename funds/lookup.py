"""Finding the round or fund that an address names. One that the person may not see is a 404."""

from django.shortcuts import get_object_or_404

from accounts.models import User
from funds.models import Entry, Round

ROUND = "rounds/<slug:slug>/"
FUND = f"{ROUND}funds/<slug:fund>/"


def whole_number(text: str | None) -> int:
    """Read an id or a count from a request. Anything else gives 0, which is no record's id."""
    if text and text.isascii() and text.isdecimal() and len(text) < 10:
        return int(text)
    return 0


def find_round(user: User, slug: str) -> Round:
    return get_object_or_404(Round.objects.visible_to(user), slug=slug)


def find_entry(user: User, slug: str, fund: str) -> Entry:
    return get_object_or_404(Entry.objects.visible_to(user), round__slug=slug, fund__slug=fund)
