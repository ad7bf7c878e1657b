"""The characters that a person sees on a page: no watermark, and nothing hidden or struck out."""

import ctypes
import math
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from submissions.reading.formats.pdf.geometry import Frame, Rectangle

# PDFium's own codes for a hyphen at the end of a line.
_LINE_END_HYPHENS = (0x02, 0xFFFE)
_THICKEST_RULE = 2.0
_SMALLEST_WATERMARK = 28
_NEARLY_WHITE = 245
_PALE = 150


class Style(NamedTuple):
    size: float
    bold: bool
    # Anticlockwise from the horizontal.
    degrees: int
    # From 0 for black to 255 for white or invisible, as it would look on white paper.
    paleness: float
    invisible: bool


class Character(NamedTuple):
    text: str
    area: Rectangle
    baseline: float
    style: Style


class Artwork(NamedTuple):
    """What is drawn on a page besides its text."""

    rules: list[Rectangle]
    backgrounds: list[Rectangle]


def _paleness(colour: list[ctypes.c_uint]) -> float:
    *channels, opacity = (part.value for part in colour)
    return 255 - (255 - min(channels)) * opacity / 255


def _style(text_page: Any, index: int, text_object: Any) -> Style:
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFText_GetMatrix(text_page, index, matrix)
    font = ctypes.create_string_buffer(128)
    pdfium.FPDFText_GetFontInfo(text_page, index, font, len(font), ctypes.c_int())
    colour = [ctypes.c_uint() for _ in "rgba"]
    has_colour = pdfium.FPDFText_GetFillColor(text_page, index, *colour)
    mode = pdfium.FPDFTextObj_GetTextRenderMode(text_object)
    size = pdfium.FPDFText_GetFontSize(text_page, index) * math.hypot(matrix.c, matrix.d)
    return Style(
        size=round(abs(size), 1),
        bold=b"bold" in font.value.lower(),
        degrees=round(math.degrees(math.atan2(matrix.b, matrix.a))) % 360,
        paleness=_paleness(colour) if has_colour else 0,
        invisible=mode == pdfium.FPDF_TEXTRENDERMODE_INVISIBLE,
    )


def _styles(text_page: Any) -> dict[int, Style]:
    """By each character's index. The spaces that PDFium makes up belong to no object."""
    by_object: dict[int, Style] = {}
    styles = {}
    for index in range(pdfium.FPDFText_CountChars(text_page)):
        text_object = pdfium.FPDFText_GetTextObject(text_page, index)
        if not text_object or pdfium.FPDFText_IsGenerated(text_page, index):
            continue
        address = ctypes.addressof(text_object.contents)
        if address not in by_object:
            by_object[address] = _style(text_page, index, text_object)
        styles[index] = by_object[address]
    return styles


def _artwork(page: Any, frame: Frame) -> Artwork:
    artwork = Artwork([], [])
    for index in range(pdfium.FPDFPage_CountObjects(page)):
        drawn = pdfium.FPDFPage_GetObject(page, index)
        kind = pdfium.FPDFPageObj_GetType(drawn)
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            continue
        left, bottom, right, top = (ctypes.c_float() for _ in range(4))
        pdfium.FPDFPageObj_GetBounds(drawn, left, bottom, right, top)
        area = frame.upright((left.value, bottom.value, right.value, top.value))
        if kind != pdfium.FPDF_PAGEOBJ_PATH:
            artwork.backgrounds.append(area)
        elif area.height <= _THICKEST_RULE < area.width:
            artwork.rules.append(area)
        else:
            colour = [ctypes.c_uint() for _ in "rgba"]
            plain = pdfium.FPDFPageObj_GetFillColor(drawn, *colour)
            if not plain or _paleness(colour) < _NEARLY_WHITE:
                artwork.backgrounds.append(area)
    return artwork


def _text(code: int) -> str:
    if code in _LINE_END_HYPHENS:
        return "-"
    if not 0 < code < 0xD800 and not 0xF900 <= code < 0xFFFD:
        # Bullets and ticks from symbol fonts, which have no meaning as text.
        return " "
    text = chr(code)
    return unicodedata.normalize("NFKC", text) if "ﬀ" <= text <= "ﬆ" else text


class PageReader:
    def __init__(self, page: Any) -> None:
        self._held_open = page.get_textpage()
        self.text_page = self._held_open.raw
        self.styles = _styles(self.text_page)
        directions = Counter(s.degrees for s in self.styles.values() if s.degrees % 90 == 0)
        self.degrees = max(directions, key=directions.__getitem__, default=0)
        self.frame = Frame(page.get_bbox(), self.degrees // 90, page.get_rotation() // 90)
        self.artwork = _artwork(page.raw, self.frame)
        self._strikes: dict[tuple[float, float], list[Rectangle]] = {}

    def _is_watermark_or_hidden(self, style: Style) -> bool:
        askew = min((style.degrees - self.degrees) % 360, (self.degrees - style.degrees) % 360) > 2
        faint_and_huge = style.size >= _SMALLEST_WATERMARK and _PALE < style.paleness < 255
        return askew or faint_and_huge or style.invisible or style.size < 2

    def _is_white_on_white(self, character: Character) -> bool:
        return character.style.paleness >= _NEARLY_WHITE and not any(
            behind.shared_width(character.area) >= 0 and behind.shared_height(character.area) > 0
            for behind in self.artwork.backgrounds
        )

    def _is_struck_out(self, character: Character) -> bool:
        line = (character.baseline, character.style.size)
        if line not in self._strikes:
            baseline, size = line
            self._strikes[line] = [
                rule
                for rule in self.artwork.rules
                if 0.15 * size < baseline - (rule.top + rule.bottom) / 2 < 0.45 * size
            ]
        middle = (character.area.left + character.area.right) / 2
        return any(rule.left < middle < rule.right for rule in self._strikes[line])

    def _is_on_the_page(self, character: Character) -> bool:
        width, height = self.frame.size(self.frame.text_turns)
        return -1 < character.area.left < width and 0 < character.baseline < height

    def characters(self) -> Iterator[Character]:
        """In the order that the PDF draws them."""
        box = pdfium.FS_RECTF()
        x, y = ctypes.c_double(), ctypes.c_double()
        unwanted = set(filter(self._is_watermark_or_hidden, set(self.styles.values())))
        for index, style in self.styles.items():
            if style in unwanted:
                continue
            pdfium.FPDFText_GetLooseCharBox(self.text_page, index, box)
            pdfium.FPDFText_GetCharOrigin(self.text_page, index, x, y)
            stored = self.frame.upright((box.left, box.bottom, box.right, box.top))
            baseline = self.frame.upright((x.value, y.value, x.value, y.value)).top
            # Fonts declare very different heights, so every line is given the same proportions.
            top = baseline - 0.8 * style.size
            bottom = baseline + 0.2 * style.size
            character = Character(
                _text(pdfium.FPDFText_GetUnicode(self.text_page, index)),
                Rectangle(stored.left, top, stored.right, bottom),
                baseline,
                style,
            )
            unseen = self._is_struck_out(character) or self._is_white_on_white(character)
            if not unseen and self._is_on_the_page(character):
                yield character
