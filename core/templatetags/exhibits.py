from typing import Any

from django import template
from django.utils.html import format_html, format_html_join

from core.exhibits.table import Table

register = template.Library()


@register.inclusion_tag("core/table.html")
def data_table(table: Table, links: dict[str, str] | None = None) -> dict[str, Any]:
    """`links` has an address for each name in the first column."""
    styles = ["" if column.decimals is None else "number" for column in table.columns]
    rows = []
    for row in table.rows:
        name, *texts = (
            column.show(value) for column, value in zip(table.columns, row, strict=True)
        )
        heading = name
        if links:
            heading = format_html('<a href="{}">{}</a>', links[name], name)
        cells = format_html_join("", '<td class="{}">{}</td>', zip(styles[1:], texts, strict=True))
        rows.append(format_html('<tr><th scope="row">{}</th>{}</tr>', heading, cells))
    return {"data": table, "columns": zip(table.columns, styles, strict=True), "rows": rows}
