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
    for first, *rest in table.rows:
        name = table.columns[0].show(first)
        cells = zip(styles[1:], table.columns[1:], rest, strict=True)
        rows.append(
            format_html(
                '<tr><th scope="row">{}</th>{}</tr>',
                format_html('<a href="{}">{}</a>', links[name], name) if links else name,
                format_html_join(
                    "", '<td class="{}">{}</td>', ((css, c.show(v)) for css, c, v in cells)
                ),
            )
        )
    return {"data": table, "columns": zip(table.columns, styles, strict=True), "rows": rows}
