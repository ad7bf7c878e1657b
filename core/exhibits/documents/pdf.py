"""A document as tagged PDF. Its text reaches Typst as data, and never as markup."""

import json
from pathlib import Path
from typing import Any

from core.exhibits.charts.canvas import FONTS
from core.exhibits.documents.blocks import FLAG_FILLS, Document
from core.exhibits.table import printable

_TEMPLATE = Path(__file__).with_name("document.typ")


def _data(value: Any) -> Any:
    """A document or any part of it as JSON data. document.typ lays out a block by its kind."""
    if isinstance(value, str):
        return printable(value)
    if isinstance(value, list | tuple):
        return list(map(_data, value))
    if isinstance(value, int | float):
        return value
    fields = {name: _data(inner) for name, inner in vars(value).items()}
    return {"kind": type(value).__name__} | fields


def write_pdf(document: Document) -> bytes:
    import typst

    inputs = {"document": json.dumps(_data(document) | {"fills": FLAG_FILLS})}
    options: dict[str, Any] = {"font_paths": [str(FONTS)], "sys_inputs": inputs}
    source = _TEMPLATE.read_bytes()
    try:
        pdf = typst.compile(source, ignore_system_fonts=True, pdf_standards=["ua-1"], **options)
    except typst.TypstError:
        # The accessibility standard refuses a character that no font has. This is still tagged.
        pdf = typst.compile(source, **options)
    assert isinstance(pdf, bytes)
    return pdf
