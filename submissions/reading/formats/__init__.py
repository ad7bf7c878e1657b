"""Telling a file's format from its content, and reading its sheets."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import PurePosixPath
from zipfile import ZipFile

from submissions.findings import Refused
from submissions.reading.cells import Sheet, clean
from submissions.reading.formats.copied_text import is_copied_text, read_copied_text
from submissions.reading.formats.refusals import DAMAGED, EMPTY, ENCRYPTED
from submissions.reading.formats.text import decode, read_text
from submissions.reading.limits import Budget, is_pdf

# How an Office 97-2003 file starts, and so does an encrypted newer one.
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_MANIFEST = "META-INF/manifest.xml"
_ENCRYPTED_BIT = 1
_SEND_A_TABLE = (
    "send the spreadsheet or Word document that it was made from, or paste the table from there"
)
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\x00", b"MM\x00*", b"RIFF")


def _check_is_ods(archive: ZipFile) -> None:
    """Refuse an OpenDocument file that is encrypted or is not a spreadsheet."""
    with archive.open(_MANIFEST) as manifest:
        contents = manifest.read(100_000)
    if b"encryption-data" in contents:
        raise ENCRYPTED
    if b"opendocument.spreadsheet" not in contents:
        raise Refused(
            "unknown-format", "This OpenDocument file is not a spreadsheet: save it as ODS or DOCX."
        )


def _zip_format(data: bytes) -> str:
    try:
        archive = ZipFile(io.BytesIO(data))
        names = set(archive.namelist())
        if any(member.flag_bits & _ENCRYPTED_BIT for member in archive.infolist()):
            raise ENCRYPTED
        if _MANIFEST in names:
            _check_is_ods(archive)
            return "ods"
    except Refused:
        raise
    except Exception as error:
        raise DAMAGED from error
    if "[Content_Types].xml" not in names:
        return "zip"
    if any(name.startswith("word/") for name in names):
        return "docx"
    if "xl/workbook.bin" in names:
        raise Refused("unknown-format", "This is a binary XLSB workbook: save it as XLSX.")
    if not any(name.startswith("xl/") for name in names):
        raise Refused(
            "unknown-format", f"This is not a workbook or a Word document: {_SEND_A_TABLE}."
        )
    return "xlsx"


def format_of(data: bytes) -> str:
    """One of xlsx, xls, ods, docx, pdf, zip and text."""
    if not data.strip():
        raise EMPTY
    if data.startswith(b"PK") and data[2:4] in (b"\x03\x04", b"\x05\x06"):
        return _zip_format(data)
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise ENCRYPTED
        if "WordDocument".encode("utf-16-le") in data:
            raise Refused("unknown-format", "This is a Word 97-2003 document: save it as DOCX.")
        return "xls"
    if is_pdf(data):
        return "pdf"
    if data.startswith(_PICTURES) or data[4:8] == b"ftyp":
        raise Refused("unknown-format", f"This is a picture: {_SEND_A_TABLE}.")
    return "text"


def _open_zip(data: bytes, budget: Budget) -> ZipFile:
    # zipfile stops at the size that an entry declares, so the declared sizes can be trusted.
    archive = ZipFile(io.BytesIO(data))
    budget.unpack(sum(member.file_size for member in archive.infolist()))
    return archive


def unzip(data: bytes, budget: Budget) -> list[tuple[str, bytes | None]]:
    """The files of a zip, without the clutter that desktops add. None is a damaged file."""
    archive = _open_zip(data, budget)
    members = [
        member
        for member in archive.infolist()
        if not member.is_dir()
        and "__MACOSX" not in member.filename
        and not PurePosixPath(member.filename).name.startswith(
            (".", "~$", "Thumbs.db", "desktop.ini")
        )
    ]
    if not members:
        raise EMPTY
    most = budget.limits.files_in_zip
    if len(members) > most:
        raise Refused(
            "too-many-files", f"The zip holds more than the limit of {most} files: split it."
        )
    files: list[tuple[str, bytes | None]] = []
    for member in members:
        try:
            files.append((clean(member.filename), archive.read(member)))
        except MemoryError:
            raise
        except Exception:
            files.append((clean(member.filename), None))
    return files


def _read(kind: str, data: bytes, file: str, budget: Budget, tabular: bool) -> list[Sheet]:
    # Each library is loaded only for its own format, which keeps a CSV quick.
    if kind == "text":
        return read_text(data, file, budget)
    if kind == "pdf":
        raise Refused(
            "unknown-format",
            f"This is a PDF, which suits only a return or a certificate: {_SEND_A_TABLE}.",
        )
    if kind == "xls":
        from submissions.reading.formats.xls import read_xls

        return read_xls(data, file, budget)
    archive = _open_zip(data, budget)
    if kind == "xlsx":
        from submissions.reading.formats.xlsx import read_xlsx

        return read_xlsx(data, file, budget, tabular)
    if kind == "ods":
        from submissions.reading.formats.ods import read_ods

        return read_ods(archive, file, budget)
    if kind == "docx":
        from submissions.reading.formats.word import read_docx

        return read_docx(data, file, budget)
    raise Refused("unknown-format", "A zip cannot be read here: unpack it, and send what it holds.")


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (Refused, MemoryError, ImportError):
        raise
    except Exception as error:
        # The libraries raise whatever a damaged file happens to trip in them.
        raise DAMAGED from error


def read_sheets(data: bytes, file: str, budget: Budget, tabular: bool = False) -> list[Sheet]:
    """The sheets of a file that has cells of its own."""
    budget.limits.check_size(len(data))
    with _refusing_damage():
        return _read(format_of(data), data, file, budget, tabular)


def read_long_table(
    data: bytes, file: str, budget: Budget, choose_pages: Callable[[Sequence[str]], Sequence[int]]
) -> list[Sheet]:
    """The pieces of a table that runs over the pages of a PDF."""
    from submissions.reading.formats.pdf import read_pdf

    budget.limits.check_size(len(data), data)
    with _refusing_damage():
        return read_pdf(data, file, budget, choose_pages, is_long_table=True)


def read_sheets_or_pages(
    data: bytes, file: str, budget: Budget, choose_pages: Callable[[Sequence[str]], Sequence[int]]
) -> list[Sheet]:
    """Like `read_sheets`, but it also reads the tables of a PDF or of text copied from one."""
    budget.limits.check_size(len(data), data)
    kind = format_of(data)
    with _refusing_damage():
        if kind == "pdf":
            from submissions.reading.formats.pdf import read_pdf

            return read_pdf(data, file, budget, choose_pages)
        if kind == "text":
            text = decode(data)
            if is_copied_text(text):
                return read_copied_text(text, file, budget)
    return read_sheets(data, file, budget)
