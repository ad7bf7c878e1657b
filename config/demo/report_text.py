"""Fictional words for the reports of the demonstration's earlier rounds."""

from reviews.commentary import ReportText

_RECOMMENDATIONS = {
    "A fictional recommendation: advise funds on when the end of a deficit may be delayed.": (
        "the Scheme Advisory Board"
    ),
    "A fictional recommendation: say in each valuation report why any assumption differs from the "
    "firm's usual one.": "fund actuaries",
}
_EXCEPTIONS = "This opinion is fictional. The exceptions are the funds that have a red flag."

FICTIONAL_TEXT = ReportText(
    {
        "title": "Section 13 report (fictional)",
        "addressee": "A fictional responsible authority",
        "authors": "The demonstration's first reviewer\nThe demonstration's second reviewer",
        "signatory": "The demonstration. This is not a real signature.",
        "summary": "This commentary is **fictional**. It shows where a reviewer's own words go.",
        "opinion.compliance": "achieved",
        "grounds.compliance": "This opinion is fictional.",
        "opinion.consistency": "achieved",
        "grounds.consistency": "This opinion is fictional.",
        "opinion.solvency": "with_exceptions",
        "grounds.solvency": _EXCEPTIONS,
        "opinion.cost-efficiency": "with_exceptions",
        "grounds.cost-efficiency": _EXCEPTIONS,
        "recommendations": "\n\n".join(_RECOMMENDATIONS),
        "addressees": _RECOMMENDATIONS,
    }
)
