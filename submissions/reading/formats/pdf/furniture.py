"""Running headers, footers and page numbers, which would otherwise cut a table in two."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from submissions.reading.formats.pdf.pieces import Page, Piece, lines_of

# As a share of the page's height.
_MARGIN = 0.13
_PAGE_NUMBER = re.compile(r"[-– ]*(page )?\d{1,3}( ?(of|/) ?\d{1,3})?[-– ]*", re.IGNORECASE)
_FEWEST_PAGES_OF_A_REPORT = 6


class _MarginLine(NamedTuple):
    page: Page
    pieces: list[Piece]
    # Whether it is set off from the rest of the page, as a table's own headings are not.
    stands_apart: bool

    @property
    def pattern(self) -> tuple[str, ...]:
        """The same from page to page, though the page number changes and may change sides."""
        return tuple(sorted(_letters(piece.text) for piece in self.pieces))


def _letters(text: str) -> str:
    return re.sub(r"[\W\d_]+", "", text)


def _margin_lines(page: Page) -> Iterator[_MarginLine]:
    height = page.frame.size(page.frame.text_turns)[1]
    lines = lines_of(page.pieces)
    for index, line in enumerate(lines):
        baseline = line[0].baseline
        if _MARGIN * height < baseline < (1 - _MARGIN) * height:
            continue
        if any(piece.is_figure and re.search("[.,%£]", piece.text) for piece in line):
            continue
        # The next line towards the middle of the page, if there is one.
        inward = lines[index + 1 : index + 2] if baseline < height / 2 else lines[:index][-1:]
        gaps = [abs(other[0].baseline - baseline) for other in inward]
        yield _MarginLine(page, line, all(gap > 2.8 * line[0].size for gap in gaps))


def _is_on_most_pages(line: _MarginLine, letters_of_pages: Sequence[str]) -> bool:
    if len(letters_of_pages) < _FEWEST_PAGES_OF_A_REPORT:
        return False
    longest = max(line.pattern, key=len)
    count = sum(longest in letters for letters in letters_of_pages)
    return count > 0.6 * len(letters_of_pages)


def _is_furniture(line: _MarginLine, is_repeated: bool, letters_of_pages: Sequence[str]) -> bool:
    is_numbered = any(_PAGE_NUMBER.fullmatch(piece.text) for piece in line.pieces)
    could_head_a_table = len(line.pieces) > 1 and not line.stands_apart
    if could_head_a_table:
        return is_repeated and (is_numbered or _is_on_most_pages(line, letters_of_pages))
    return is_repeated or is_numbered


def split_off_furniture(
    pages: Sequence[Page], texts: Sequence[str], keep_headings: bool = False
) -> list[str]:
    """Remove headers and footers from the pages, and return their words, which may name the fund.

    `texts` is the text of every page in the file, and not only of these.
    """
    lines = [line for page in pages for line in _margin_lines(page)]
    if keep_headings:
        lines = [line for line in lines if line.stands_apart or len(line.pieces) == 1]
    repeats = Counter(line.pattern for line in lines)
    letters_of_pages = [_letters(text) for text in texts]
    wording = []
    for line in lines:
        if _is_furniture(line, repeats[line.pattern] > 1, letters_of_pages):
            line.page.pieces = [piece for piece in line.page.pieces if piece not in line.pieces]
            wording += [piece.text for piece in line.pieces if _letters(piece.text)]
    return list(dict.fromkeys(wording))
