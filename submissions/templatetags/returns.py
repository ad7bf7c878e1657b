from decimal import Decimal
from urllib.parse import quote

from django import template
from django.template.defaultfilters import floatformat
from django.urls import reverse

from submissions.findings import Box, Finding
from submissions.models import Submission
from submissions.returns import Figure, Slot, show
from submissions.spec import ITEMS, PREVIOUS, name_of
from submissions.typed_figures import field_name

register = template.Library()
_KEY_FIGURES = {
    "local.assets": "Assets",
    "local.liabilities": "Liabilities",
    "local.funding_level": "Funding level",
    "sab.funding_level": "Funding level on the Scheme Advisory Board (SAB) basis",
    "contributions.average_employer_rate": "Average employer rate",
}


@register.filter
def figure_for(figure: Figure | None, key: str) -> str:
    if figure is None:
        return ""
    if figure.unreadable:
        return "Not read"
    return show(figure.value, ITEMS[key].kind)


@register.filter
def secondary_contribution(rate_and_cash: tuple[float | None, float | None]) -> str:
    """An employer may pay a percentage of pay, an amount, or both."""
    rate, cash = rate_and_cash
    parts = []
    if rate is not None:
        parts.append(f"{floatformat(rate, -2)}%")
    if cash is not None:
        parts.append(pounds(cash))
    return " and ".join(parts)


@register.filter
def amount_of(number: Decimal, key: str) -> str:
    return show(float(number), ITEMS[key].kind)


@register.filter
def slot_name(slot: Slot) -> str:
    return field_name(*slot)


@register.filter
def outline(box: Box) -> dict[str, str]:
    """A box a little larger than a figure on its page, in the percentages that SVG takes."""
    left = box.left - 0.006
    top = box.top - 0.002
    right = box.right + 0.006
    bottom = box.bottom + 0.003
    fractions = {
        "x": left,
        "y": top,
        "width": right - left,
        "height": bottom - top,
        "number_x": min(right + 0.024, 0.978),
        "number_y": (top + bottom) / 2,
    }
    return {name: f"{fraction:.2%}" for name, fraction in fractions.items()}


@register.simple_tag
def figure_classes(figure: Figure, period: str) -> str:
    classes = ["figure"]
    if period == PREVIOUS:
        classes.append("figure--previous")
    if figure.number is None:
        classes.append("figure--words")
    return " ".join(classes)


@register.simple_tag
def page_picture_url(upload_id: int, page: int, file: str) -> str:
    """`file` tells apart the PDFs in a zip."""
    return f"{reverse('page-picture', args=[upload_id, page])}?file={quote(file, safe='')}"


@register.simple_tag
def key_figures(version: Submission) -> list[tuple[str, str]]:
    held = version.fund_return
    return [
        (name, figure_for(held.get(key), key) or "Not given") for key, name in _KEY_FIGURES.items()
    ]


@register.filter
def subject(finding: Finding) -> str:
    """The item, where the message does not already name it."""
    if finding.item not in ITEMS or finding.message.startswith("“") or not finding.place.file:
        return ""
    return name_of(finding.item, finding.period)


@register.inclusion_tag("submissions/findings.html")
def findings_table(findings: list[Finding], name_files: object = False) -> dict[str, object]:
    files = {finding.place.file for finding in findings if finding.place.file}
    return {"findings": findings, "several_files": bool(name_files) or len(files) > 1}


@register.filter
def pounds(millions: float | None) -> str:
    if millions is None:
        return ""
    sign = "-" if millions < 0 else ""
    return f"{sign}£{abs(millions) * 1e6:,.0f}"
