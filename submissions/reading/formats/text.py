"""CSV and other delimited text, whatever its encoding and separator."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import islice

from submissions.findings import Refused
from submissions.reading.cells import Broken, Cell, Sheet
from submissions.reading.formats.appearance import decode_escapes
from submissions.reading.limits import Budget

SEPARATORS = "\t;|,"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Pound signs, accents and dashes, which Windows-1252 would garble without complaint.
_UTF8_LETTER = re.compile(rb"\xc2[\xa0-\xbf]|\xc3[\x80-\xbf]|\xe2[\x80-\xbf]{2}")
# Mac Roman's dashes, quotation marks and accents, as they come out in Windows-1252.
_GARBLED_MAC = re.compile(
    r"(?<=[a-z\d])[ÉÊÐÑÓÕ]|(?<![A-Za-z])[ÐÑÕ](?![A-Za-z])|(?<![A-Za-z])[ÒÔ](?=[A-Z][a-z])"
    r"|(?<=[a-z])[Žˆ‰]|(?<=[A-Za-z])[™ŽŸ\ufffd](?=[a-z])"
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_NOT_TEXT = Refused(
    "unknown-format",
    "This is not a spreadsheet, a Word document or text in UTF-8, UTF-16 or Windows-1252: "
    "save the table as XLSX or CSV.",
)


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    start = data[:400]
    if start.count(0) > len(start) // 4:
        # UTF-16 with no mark. The zero bytes of plain letters show which way round it is.
        if start[1::2].count(0) > start[::2].count(0):
            return ["utf-16-le"]
        return ["utf-16-be"]
    if _is_mac_roman(data):
        return ["utf-8", "mac-roman"]
    return ["utf-8", "cp1252"]


def _is_mac_roman(data: bytes) -> bool:
    """Excel for Mac once saved text so. The pound sign is the same in both, so it tells nothing."""
    if data.isascii():
        return False
    text = data[:1_000_000].decode("cp1252", errors="replace")
    return 2 * len(_GARBLED_MAC.findall(text)) > len(re.findall("[^\x00-\x7f£]", text))


def _is_text(start: str) -> bool:
    """Allows a few control characters. In a binary file, about a tenth of the bytes are."""
    return len(_CONTROL.findall(start)) <= 1 + len(start) // 50


def decode(data: bytes) -> str:
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\x00\x1a")
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _UTF8_LETTER.search(data):
                line = data.count(b"\n", 0, error.start) + 1
                raise Refused(
                    "mixed-encodings",
                    f"Line {line} is not in UTF-8, as others are: retype it, or save as XLSX.",
                ) from None
            continue
        if _is_text(text[:4000]):
            return _CONTROL.sub("", text)
    raise _NOT_TEXT


def _separator(text: str) -> str:
    """The one that splits the most lines. Commas come last, since labels and numbers hold them."""

    def lines_split(separator: str) -> int:
        reader = csv.reader(io.StringIO(text[:50_000], newline=""), delimiter=separator)
        return sum(len(row) > 1 for row in islice(reader, 200))

    return max(SEPARATORS, key=lines_split)


def _mark_split_number(row: list[Cell]) -> None:
    """In a row that is too long, an unquoted 1,234 may have become two cells."""
    for column in range(len(row) - 1):
        pair = f"{row[column]},{row[column + 1]}"
        if re.fullmatch(r"[-(£ ]*\d{1,3},\d{3}(\.\d+)?[m)]*", pair):
            message = f"The comma in {pair} splits it across two cells: take the comma out."
            row[column] = row[column + 1] = Broken("split-number", pair, message)
            return


def _mark_misshapen(rows: list[list[Cell]], text: str, separator: str) -> None:
    """Mark a last row that is cut short, and numbers split at a comma. Both look plausible."""
    widths = Counter(map(len, rows))
    del widths[0]
    if len(widths) < 2:
        return
    width, count = widths.most_common(1)[0]
    only_one_row_differs = count > 2 and count == widths.total() - 1
    if only_one_row_differs and 1 < len(rows[-1]) < width and text[-1] not in "\r\n":
        message = "The file stops in the middle of this row, so it may be cut short: save it again."
        rows[-1][-1] = Broken("cut-short", str(rows[-1][-1]), message)
    if separator == ",":
        for row in rows:
            if len(row) > width:
                _mark_split_number(row)


def read_text(data: bytes, file: str, budget: Budget) -> list[Sheet]:
    text = decode(data)
    if re.match(r"\s*(<[?!a-zA-Z]|\{\\rtf|[{\[]\s*[\"{])", text):
        raise Refused(
            "unknown-format",
            "This is a web page, XML, RTF or JSON, whatever its name says: open it in a "
            "spreadsheet program and save it as XLSX or CSV.",
        )
    # Excel hides a "sep=" line, so it takes no row number.
    declared = re.match(r"sep=(.)\r?\n", text)
    if declared:
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    # A paste leaves a cell such as: "Prudent" estimate, unescaped.
    has_bare_quotes = separator == "\t" and re.search(r'(?m)(?:^|\t)"[^"\t\n]*"[^"\t\r\n]', text)
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=separator,
        skipinitialspace=True,
        strict=not has_bare_quotes,
    )
    rows: list[list[Cell]] = []
    try:
        for row in reader:
            budget.fill(len(row) - row.count(""))
            rows.append(row)  # type: ignore[arg-type]
    except csv.Error as error:
        raise Refused(
            "damaged",
            f"Row {len(rows) + 1} has a quotation mark that does not close, or a cell that is "
            f"too long ({error}): mend that row, or save the file again.",
        ) from error
    if "_x" in text:
        rows = [[decode_escapes(str(cell)) for cell in row] for row in rows]
    _mark_misshapen(rows, text, separator)
    return [Sheet(file, rows={number: row for number, row in enumerate(rows) if any(row)})]
