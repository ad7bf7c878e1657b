"""PDFs with a text layer. Tables are rebuilt from where the words stand, since few have rules."""

from collections.abc import Callable, Sequence
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from submissions.findings import Refused
from submissions.reading.cells import Sheet
from submissions.reading.formats.pdf.blocks import blocks_in, panels_of, rows_of
from submissions.reading.formats.pdf.furniture import split_off_furniture
from submissions.reading.formats.pdf.grids import sheets_from
from submissions.reading.formats.pdf.merged_cells import with_side_headings_raised
from submissions.reading.formats.pdf.pieces import read_page
from submissions.reading.formats.refusals import DAMAGED, ENCRYPTED
from submissions.reading.limits import Budget

# Given each page's text, returns the indexes of the pages whose tables are wanted.
PageChooser = Callable[[Sequence[str]], Sequence[int]]

SCANNED = Refused(
    "scanned",
    "This PDF is a scan, with pictures of its pages and no text of its own: send the PDF that "
    "was saved from the report, or the spreadsheet or Word document that it was made from.",
)
_FEWEST_CHARACTERS = 40
_MOST_CHARACTERS_ON_A_PAGE = 100_000
_COVER_LINES = 20


def open_pdf(data: bytes) -> Any:
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        locked = error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY)
        raise (ENCRYPTED if locked else DAMAGED) from error


def _text_of_pages(document: Any) -> list[str]:
    texts: list[str] = []
    for page in document:
        text_page = page.get_textpage()
        if text_page.count_chars() > _MOST_CHARACTERS_ON_A_PAGE:
            raise Refused(
                "too-many-cells",
                f"Page {len(texts) + 1} has more than the limit of "
                f"{_MOST_CHARACTERS_ON_A_PAGE:,} characters: send only the dashboard's pages.",
            )
        texts.append(text_page.get_text_range())
        page.close()
    return texts


def _read(
    document: Any, file: str, budget: Budget, choose_pages: PageChooser, is_long_table: bool
) -> list[Sheet]:
    budget.limits.check_pages(len(document))
    texts = _text_of_pages(document)
    wanted = choose_pages(texts)
    pages = [read_page(document[index], index + 1) for index in sorted({0, *wanted})]
    # A scan may have hidden text from character recognition, which nobody has checked.
    if sum(len(piece.text) for page in pages for piece in page.pieces) < _FEWEST_CHARACTERS:
        raise SCANNED
    running_lines = split_off_furniture(pages, texts, is_long_table)
    cover = [block.text for block in blocks_in(pages[0])[:_COVER_LINES]]
    rows = []
    for page in pages:
        if page.number - 1 in wanted:
            budget.fill(len(page.pieces))
            for panel in [page] if is_long_table else panels_of(page):
                rows += rows_of(blocks_in(with_side_headings_raised(panel)))
    sheets = sheets_from(rows, file)
    if not sheets and any(len(text.strip()) < _FEWEST_CHARACTERS for text in texts[1:]):
        raise Refused(
            "scanned",
            "No table was found in this PDF, and some of its pages are scans or pictures: send "
            "the spreadsheet or Word document that the dashboard was made from.",
        )
    return [Sheet(file, "Cover", captions=[*running_lines, *cover]), *sheets]


def read_pdf(
    data: bytes, file: str, budget: Budget, choose_pages: PageChooser, is_long_table: bool = False
) -> list[Sheet]:
    """The first sheet has no rows. Its captions are the running headers and the cover's text.

    A long table fills each page's width, and repeats its headings where a running header might be.
    """
    with open_pdf(data) as document:
        return _read(document, file, budget, choose_pages, is_long_table)
