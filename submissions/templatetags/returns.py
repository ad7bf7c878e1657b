from django import template

from submissions.findings import Finding
from submissions.returns import Figure, show
from submissions.spec import ITEMS, name_of

register = template.Library()


@register.filter
def figure_for(figure: Figure | None, key: str) -> str:
    if figure is None:
        return ""
    return "Not read" if figure.unreadable else show(figure.value, ITEMS[key].kind)


@register.filter
def subject(finding: Finding) -> str:
    """The item, where the message does not already name it."""
    if finding.item not in ITEMS or finding.message.startswith("“") or not finding.place.file:
        return ""
    return name_of(finding.item, finding.period)


@register.inclusion_tag("submissions/findings.html")
def findings_table(findings: list[Finding]) -> dict[str, object]:
    files = {finding.place.file for finding in findings if finding.place.file}
    return {"findings": findings, "several_files": len(files) > 1}


@register.filter
def pounds(millions: float | None) -> str:
    if millions is None:
        return ""
    return f"{'-' * (millions < 0)}£{abs(millions) * 1e6:,.0f}"
