"""A rule book's short sources, such as "EW C.27", written out for a reader."""

import re

from core.words import listed
from measures.parameter import OURS

ASSUMED = "Assumed here: GAD has not published this step"

_REVIEWS = {"EW": "GAD's 2022 review", "S": "GAD's 2020 Scottish review"}
_PARAGRAPH = r"[A-H]\.\d+(?:-\d+)?"
_CITATION = re.compile(
    rf"\b(?P<review>EW|S) (?:(?P<paragraphs>{_PARAGRAPH}(?:, {_PARAGRAPH})*)"
    r"|(?P<part>(?:Table|Chart|Appendix) [A-H]\d*))"
)


def _written_out(citation: re.Match[str]) -> str:
    review = _REVIEWS[citation["review"]]
    if citation["part"]:
        return f"{citation['part']} of {review}"
    paragraphs = [
        re.sub(r"([A-H]\.)(\d+)-", r"\1\2 to \1", each)
        for each in citation["paragraphs"].split(", ")
    ]
    is_several = len(paragraphs) > 1 or "-" in citation["paragraphs"]
    return f"{'paragraphs' if is_several else 'paragraph'} {listed(paragraphs)} of {review}"


def cited(source: str) -> str:
    """Such as "paragraph C.27 of GAD's 2022 review". Other words are left as they were typed."""
    if source == OURS:
        return ASSUMED[0].lower() + ASSUMED[1:]
    return _CITATION.sub(_written_out, source).replace(OURS, "assumed here")
