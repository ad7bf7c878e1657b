"""How much one file may ask of the reader."""

from dataclasses import dataclass

from submissions.findings import Refused

MB = 1024 * 1024
DOCUMENT_BYTES = 100 * MB


def is_pdf(data: bytes) -> bool:
    """A zip that stores a PDF without compressing it has the same mark near its start."""
    return b"%PDF-" in data[:1024] and not data.startswith(b"PK")


@dataclass(frozen=True)
class Limits:
    file_bytes: int = 25 * MB
    pdf_bytes: int = 50 * MB
    pdf_pages: int = 500
    unpacked_bytes: int = 250 * MB
    cells: int = 5_000_000
    files_in_zip: int = 200
    seconds: int = 60
    memory_bytes: int = 1024 * MB

    def check_size(self, size: int, start: bytes = b"") -> None:
        """`start` is the file's first kilobyte, where it may be a PDF, which can be larger."""
        if is_pdf(start):
            if size > self.pdf_bytes:
                raise Refused(
                    "too-large",
                    f"The PDF is larger than the limit of {self.pdf_bytes // MB} MB: save it "
                    "with smaller pictures, or send only the dashboard's pages.",
                )
        elif size > self.file_bytes:
            raise Refused(
                "too-large",
                f"The file is larger than the limit of {self.file_bytes // MB} MB: "
                "send only the sheets that are needed.",
            )

    def check_pages(self, pages: int) -> None:
        if pages > self.pdf_pages:
            raise Refused(
                "too-many-pages",
                f"The PDF has more than the limit of {self.pdf_pages} pages: send only the "
                "dashboard's pages.",
            )


LIMITS = Limits()


class Budget:
    """What is left of the limits, shared by everything inside one file."""

    def __init__(self, limits: Limits = LIMITS) -> None:
        self.limits = limits
        self.unpacked = 0
        self.cells = 0

    def unpack(self, size: int) -> None:
        self.unpacked += size
        if self.unpacked > self.limits.unpacked_bytes:
            raise Refused(
                "too-large-unpacked",
                f"The file unpacks to more than the limit of {self.limits.unpacked_bytes // MB} "
                "MB: send only the sheets that are needed.",
            )

    def check_room(self, cells: int) -> None:
        if self.cells + cells > self.limits.cells:
            raise Refused(
                "too-many-cells",
                f"The file has more than the limit of {self.limits.cells:,} filled cells: "
                "send only the sheets that are needed.",
            )

    def fill(self, cells: int) -> None:
        self.check_room(cells)
        self.cells += cells
