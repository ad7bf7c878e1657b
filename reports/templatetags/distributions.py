from typing import Any

from django import template

from reports.distribution import distributions
from reports.fund_place import place_of
from reviews.snapshot import FundRecord
from reviews.viewing import Viewing

register = template.Library()


@register.inclusion_tag("reports/among_others.html")
def among_others(viewing: Viewing, fund: FundRecord) -> dict[str, Any]:
    return {"distributions": distributions(viewing, fund)}


register.simple_tag(place_of)
