from django import template
from django.utils import dateformat, timezone

from funds.models import Round
from reviews.models import Edition

register = template.Library()


@register.filter
def publication(edition: Edition | None, round: Round) -> str:
    """Whether and when an edition was published. None stands for the working figures."""
    if edition is None or not edition.published:
        return "not published"
    if round.from_report:
        return "copied from GAD's report"
    return f"published on {dateformat.format(timezone.localtime(edition.at), 'j F Y')}"
