"""A page of a PDF as a picture, to show beside the figures that were read from it."""

import io

from submissions.findings import Refused
from submissions.reading.formats.pdf import open_pdf

_LONGER_SIDE_IN_PIXELS = 1500


def draw_page(data: bytes, number: int) -> bytes:
    """As a PNG. Pages count from 1."""
    with open_pdf(data) as document:
        if not 1 <= number <= len(document):
            raise Refused("no-page", f"The PDF has no page {number}.")
        page = document[number - 1]
        picture = page.render(scale=_LONGER_SIDE_IN_PIXELS / max(page.get_size())).to_pil()
        buffer = io.BytesIO()
        picture.save(buffer, "PNG", compress_level=3)
    return buffer.getvalue()
