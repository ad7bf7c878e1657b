from typing import Any

from django import template

from calculators import records
from calculators.fields import Impossible

register = template.Library()


@register.inclusion_tag("calculators/on_fund_page.html", takes_context=True)
def guarantee_summary(context: Any) -> dict[str, Any]:
    page = {name: context.get(name) for name in ("round", "fund", "entry", "viewing", "user")}
    case = context["case"]
    if not case:
        return page
    guarantee = records.guarantee_of(context["fund"].entry_id)
    if not guarantee:
        return page
    try:
        sheet = records.fund_sheet(guarantee, case)
    except Impossible as refusal:
        return page | {"lines": [str(refusal)]}
    return page | {"lines": sheet.lines, "exhibits": sheet.exhibits[:1]}
