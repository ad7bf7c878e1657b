"""The paragraphs and tables in a part of a Word document, with tracked changes accepted."""

import re
from collections.abc import Collection, Iterator
from xml.etree.ElementTree import Element

from submissions.reading.formats.appearance import Font, Run
from submissions.reading.formats.package import is_true, parse

# The namespace of Word's XML, whose usual prefix is "w".
W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
PARAGRAPH, TABLE = f"{W}p", f"{W}tbl"
_TEXT = f"{W}t"
_TEXT_BOX = f"{W}txbxContent"
_ALTERNATIVES = "{http://schemas.openxmlformats.org/markup-compatibility/2006}AlternateContent"
_DELETED = (f"{W}del", f"{W}moveFrom")
_NOTE_REFERENCES = (f"{W}footnoteReference", f"{W}endnoteReference")
_CHARACTERS = {
    f"{W}noBreakHyphen": "-",
    f"{W}tab": " ",
    f"{W}ptab": " ",
    f"{W}br": " ",
    f"{W}cr": " ",
    # A symbol font's character could be a minus sign, so it must not just vanish.
    f"{W}sym": "\ufffd",
}
_REMOVING = ("strike", "dstrike", "vanish")
_TWIPS_IN = {"pt": 20, "pc": 240, "pi": 240, "in": 1440, "cm": 567, "mm": 56.7}
_TWIPS_IN_HALF_A_POINT = 10
# Text is often nudged by a point or so to line it up, which does not make it a mark.
_LEAST_RAISED_IN_TWIPS = 40

Properties = dict[str, str]


def setting(element: Element, *path: str) -> str | None:
    """The value of a property, or None where it is absent. Present with no value, it is on."""
    child = element.find("/".join(W + tag for tag in path))
    if child is None:
        return None
    return child.get(f"{W}val", "on")


def twips(length: str, in_plain_unit: float = 1) -> float:
    """Twentieths of a point. Strict Open XML gives a unit, and the usual kind a plain number."""
    measured = re.fullmatch(r"(-?\d*\.?\d+)([a-z]*)", length)
    if measured is None:
        return 0
    return float(measured[1]) * _TWIPS_IN.get(measured[2], in_plain_unit)


def find_within(parent: Element, tags: Collection[str]) -> Iterator[Element]:
    """The nearest descendants with these tags, through content controls and other wrappers."""
    # A text box is stored twice, in a newer form and an older one.
    children = parent[:1] if parent.tag == _ALTERNATIVES else parent
    for child in children:
        if child.tag in tags:
            yield child
        elif len(child) and child.tag not in _DELETED:
            yield from find_within(child, tags)


def _properties(holder: Element | None) -> Properties:
    if holder is None:
        return {}
    given = holder.findall(f"{W}rPr/*")
    return {element.tag.removeprefix(W): element.get(f"{W}val", "on") for element in given}


def _run_text(run: Element) -> str:
    if any(child.tag in _NOTE_REFERENCES for child in run):
        return ""
    texts = []
    for child in run:
        if child.tag == _TEXT:
            texts.append(child.text or "")
        else:
            texts.append(_CHARACTERS.get(child.tag, ""))
    return "".join(texts)


def empty_placeholders(root: Element) -> None:
    """A content control that nobody has filled in shows a prompt, which is not a value."""
    for control in root.iter(f"{W}sdt"):
        if is_true(setting(control, "sdtPr", "showingPlcHdr")):
            for text in control.iter(_TEXT):
                text.text = ""


class Text:
    """Reads paragraphs in the fonts that the document's styles give them."""

    def __init__(self, styles_xml: bytes | None) -> None:
        styles = parse(styles_xml).findall(f"{W}style") if styles_xml else []
        self._styles = {style.get(f"{W}styleId", ""): style for style in styles}
        self._resolved: dict[str | None, Properties] = {}

    def _style(self, name: str | None) -> Properties:
        if name not in self._resolved:
            # Set first, so that a style which is based on itself comes to an end.
            self._resolved[name] = {}
            if name in self._styles:
                style = self._styles[name]
                self._resolved[name] = self._style(setting(style, "basedOn")) | _properties(style)
        return self._resolved[name]

    def _font(self, run: Element, of_paragraph: Properties) -> Font:
        own = _properties(run)
        of_character = self._style(own.get("rStyle"))
        properties = of_paragraph | of_character
        for name in ("strike", "vanish"):
            # In Word, a character style turns these off where the paragraph's style has them on.
            is_on = is_true(of_paragraph.get(name)) != is_true(of_character.get(name))
            properties[name] = "on" if is_on else "off"
        properties |= own
        height = twips(properties.get("position", "0"), _TWIPS_IN_HALF_A_POINT)
        is_script = properties.get("vertAlign") in ("superscript", "subscript")
        return Font(
            gone=any(is_true(properties.get(name)) for name in _REMOVING),
            raised=is_script or abs(height) >= _LEAST_RAISED_IN_TWIPS,
        )

    def _fonts(self, paragraph: Element) -> Iterator[tuple[Element, Font]]:
        of_paragraph = self._style(setting(paragraph, "pPr", "pStyle"))
        for run in find_within(paragraph, [f"{W}r"]):
            yield run, self._font(run, of_paragraph)

    def runs(self, paragraph: Element) -> list[Run]:
        return [Run(_run_text(run), font) for run, font in self._fonts(paragraph)]

    def blocks(self, parent: Element) -> Iterator[Element]:
        """Paragraphs and tables in order. Those in a text box follow the paragraph that has it."""
        for block in find_within(parent, [PARAGRAPH, TABLE]):
            yield block
            if block.tag == PARAGRAPH and next(block.iter(_TEXT_BOX), None) is not None:
                for run, font in self._fonts(block):
                    if font.gone:
                        continue
                    for box in find_within(run, [_TEXT_BOX]):
                        yield from self.blocks(box)
