"""The pieces of Word's XML that python-docx has no methods for."""

from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from core.exhibits.table import printable


def element(name: str, inside: str = "", /, **attributes: object) -> Any:
    given = "".join(f' w:{key}="{value}"' for key, value in attributes.items())
    return parse_xml(f"<w:{name} {nsdecls('w')}{given}>{inside}</w:{name}>")


def text_xml(text: str) -> str:
    lines = printable(text).split("\n")
    return "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in lines)


def add_field(paragraph: Any, code: str, result: str = "") -> None:
    """`result` is shown until a word processor works the field out."""
    for inside in (
        '<w:fldChar w:fldCharType="begin"/>',
        f'<w:instrText xml:space="preserve"> {code} </w:instrText>',
        '<w:fldChar w:fldCharType="separate"/>',
        text_xml(result),
        '<w:fldChar w:fldCharType="end"/>',
    ):
        paragraph._p.append(element("r", inside))


def bookmark_name(anchor: str) -> str:
    return anchor.replace("-", "_")[:40]
