"""Choosing the pages of a report that may hold its dashboard, from their text alone."""

import re
from collections.abc import Sequence

# Things that a dashboard mentions together, and a report's chapters only a few at a time.
_SIGNS = [
    re.compile(pattern)
    for pattern in (
        r"dashboard|section 13|\bgad\b|government actuary",
        r"\bsab\b|advisory board|standardised|standard basis",
        r"tier ?(3|three)|\bt3\b",
        r"mccloud",
        r"payroll|pensionable pay|pay bill",
        r"life expect|expectation of life|longevity|to live",
        r"primary",
        r"secondary",
        r"horizon",
        r"spread",
        r"recovery",
        r"likelihood|probability|chance",
        r"climate",
        r"funding (level|ratio)",
        r"disc(ount|\.)",
        r"\bcpi\b|inflation",
        r"(employee|member)s?['’]? (contribution|rate)",
        r"liabilit",
        r"\bn/a\b|not applicable|not used",
    )
]
_LINE_WITH_A_FIGURE = re.compile(r"\d[\d%m) ]*(pa|p\.a\.|years|of pay)?\s*$", re.MULTILINE)
_FEWEST_FIGURES = 3
_SHORT_REPORT = 12
_BEST_STRETCHES = 3
_STRETCH = 3
# As a share of the best stretch's signs.
_WORTH_A_LOOK = 0.6
_MOST_PAGES = 300


def _signs_on(text: str) -> set[int]:
    lower = text.casefold()
    if len(_LINE_WITH_A_FIGURE.findall(lower)) < _FEWEST_FIGURES:
        return set()
    flowing = " ".join(lower.split())
    return {number for number, sign in enumerate(_SIGNS) if sign.search(flowing)}


def pages_with_a_dashboard(texts: Sequence[str]) -> list[int]:
    """Indexes, in order. Reading positions is slow, so a long report is not read whole."""
    if len(texts) <= _SHORT_REPORT:
        return list(range(len(texts)))
    signs = [_signs_on(text) for text in texts]
    scores = {
        start: len(set().union(*signs[start : start + _STRETCH]))
        for start in range(len(texts))
        if signs[start]
    }
    best = max(scores.values(), default=0)
    chosen: set[int] = set()
    stretches = 0
    for start in sorted(scores, key=lambda each: -scores[each]):
        if scores[start] < _WORTH_A_LOOK * best:
            break
        # A firm's pack has a dashboard for each fund, and they all score about the same.
        as_good_as_best = 0.9 * best > len(_SIGNS) / 2 and scores[start] >= 0.9 * best
        if not as_good_as_best and (stretches >= _BEST_STRETCHES or start in chosen):
            continue
        if start not in chosen:
            stretches += 1
        chosen.update(range(max(start - 1, 0), min(start + _STRETCH + 1, len(texts))))
        if len(chosen) >= _MOST_PAGES:
            break
    return sorted(chosen)
