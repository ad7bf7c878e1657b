"""What a spreadsheet's number format says about the number stored under it."""

import re
from functools import lru_cache

from submissions.reading.cells import Formatted, digits

_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^\]]*\]|[_*].')
_SCALE = re.compile(r"(?<![a-z])(mn?|bn?|k|(?:thousand|million|billion)s?)(?![a-z])", re.IGNORECASE)
_NOUGHTS = re.compile(r"\"[^\"]*000s?\W*\"")


@lru_cache(maxsize=512)
def _parse(code: str) -> tuple[bool, tuple[int, int] | None, str, str]:
    sections = _LITERAL.sub(lambda m: m[0].replace(";", ""), code).split(";")
    pattern = _LITERAL.sub("", sections[0])
    # Padding and colours print nothing; a currency in brackets prints its symbol.
    printed = re.sub(r'[_*].|\[(?!\$)[^\]]*\]|\[\$|-[0-9A-F]+\]|["\\]|General', "", sections[0])
    places = re.search(r"\.(0*)([#?]*)", pattern)
    decimals: tuple[int, int] | None = (0, 0) if re.search("[0#]", pattern) else None
    if places:
        decimals = len(places[1]), len(places[1]) + len(places[2])
    suffix = "%" if "%" in printed else scale[1] if (scale := _SCALE.search(printed)) else ""
    suffix = suffix or ("k" if _NOUGHTS.search(sections[0]) else "")
    if commas := re.search(r"[0#](,+)(?![0#,])", pattern):
        # Trailing commas show thousands or millions, so the stored number is in the base unit.
        shift = 3 * len(commas[1])
        decimals = decimals and (decimals[0] - shift, decimals[1] - shift)
        suffix = " pounds" if suffix not in ("", "%") else suffix
    if "E+" in pattern.upper():
        decimals = None
    prefix = next((symbol for symbol in "£€$" if symbol in printed), "")
    return "%" in pattern, decimals, prefix, suffix


def is_percent(code: str) -> bool:
    return _parse(code)[0]


def has_unit(code: str) -> bool:
    percent, _, prefix, suffix = _parse(code)
    return bool(percent or prefix or suffix)


def own_decimals(number: float) -> int:
    return max(0, -int(digits(number, 12).normalize().as_tuple().exponent))


def with_format(number: float, code: str) -> float | Formatted:
    percent, decimals, prefix, suffix = _parse(code)
    if decimals is None:
        return Formatted(number, percent, None, prefix, suffix) if has_unit(code) else number
    fewest, most = decimals
    if fewest != most:
        fewest = max(fewest, min(most, own_decimals(number * 100 if percent else number)))
    return Formatted(number, percent, fewest, prefix, suffix)
