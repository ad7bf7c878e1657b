from typing import Any

from django import template

from calculators import records
from calculators.fields import Impossible

register = template.Library()


@register.inclusion_tag("calculators/on_fund_page.html", takes_context=True)
def guarantee_summary(context: Any) -> dict[str, Any]:
    found = {name: context.get(name) for name in ("round", "fund", "entry", "viewing", "user")}
    if (case := context["case"]) and (held := records.guarantee_of(context["fund"].entry_id)):
        try:
            sheet = records.fund_sheet(held, case)
        except Impossible as refusal:
            return found | {"lines": [str(refusal)]}
        return found | {"lines": sheet.lines, "exhibits": sheet.exhibits[:1]}
    return found
