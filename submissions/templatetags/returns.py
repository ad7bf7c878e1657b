from decimal import Decimal

from django import template

from submissions.findings import Box, Finding
from submissions.models import Submission
from submissions.returns import Figure, Slot, show
from submissions.spec import CURRENT, ITEMS, name_of
from submissions.typed_figures import field_name

register = template.Library()
_KEY_FIGURES = {
    "local.assets": "Assets",
    "local.liabilities": "Liabilities",
    "local.funding_level": "Funding level",
    "sab.funding_level": "SAB funding level",
    "contributions.average_employer_rate": "Average employer rate",
}


@register.filter
def figure_for(figure: Figure | None, key: str) -> str:
    if figure is None:
        return ""
    return "Not read" if figure.unreadable else show(figure.value, ITEMS[key].kind)


@register.filter
def item_name(key: str, period: str = CURRENT) -> str:
    return name_of(key, period)


@register.filter
def amount_of(number: Decimal, key: str) -> str:
    return show(float(number), ITEMS[key].kind)


@register.filter
def slot_name(slot: Slot) -> str:
    return field_name(*slot)


@register.filter
def outline(box: Box) -> dict[str, str]:
    """A box a little larger than a figure on its page, in the percentages that SVG takes."""
    left, top, right, bottom = (
        box.left - 0.006,
        box.top - 0.002,
        box.right + 0.006,
        box.bottom + 0.003,
    )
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
    return f"{'-' * (millions < 0)}£{abs(millions) * 1e6:,.0f}"
