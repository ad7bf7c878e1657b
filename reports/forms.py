"""The forms in which reviewers write each part of the report."""

from typing import Any, NamedTuple

from django import forms

from core.forms import text_area
from reports.charts.catalogue import CHARTS_BY_CHAPTER, TITLES
from reviews.commentary import AIMS, OPINIONS, Recommendation, ReportText, as_one_paragraph

_MARKS = (
    "Leave a blank line between paragraphs. Start a line with # for a heading, or with - or 1. for "
    "a list. Put *one star* each side for italics, and **two** for bold."
)
_SPARE_RECOMMENDATIONS = 3


class Part(NamedTuple):
    name: str
    lead: str
    # The anchor of the chapter that its preview shows.
    chapter: str


SUMMARY, FRONT, RECOMMENDATIONS = "summary", "front", "recommendations"
PARTS = {
    FRONT: Part("Front", "Say who the report is for, who wrote it and who signs it.", SUMMARY),
    SUMMARY: Part(
        "Executive summary",
        "The summary already has the main figures, the opinions and the recommendations.",
        SUMMARY,
    ),
    **{
        aim: Part(name, "The chapter opens with prose that is drafted from the figures.", aim)
        for aim, name in AIMS.items()
    },
    RECOMMENDATIONS: Part(
        "Recommendations", "The report numbers them in this order.", RECOMMENDATIONS
    ),
}


def _line(label: str, hint: str = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=hint, required=False, max_length=300)


def _commentary(label: str, rows: int, hint: str = _MARKS) -> forms.CharField:
    return text_area(label, hint=hint, rows=rows, longest=40_000)


def _front_fields() -> dict[str, forms.Field]:
    return {
        "title": _line("Title", "If you leave this blank, it is “Section 13 report”."),
        "addressee": _line("Addressed to", "This is usually the responsible authority."),
        "date": forms.DateField(
            label="Date of the report",
            help_text="If you leave this blank, it is the day that the edition is made.",
            required=False,
            widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        ),
        "authors": text_area("Authors", hint="Give one on each line, with their qualifications."),
        "signatory": text_area(
            "Signatory", hint="Give their name and qualifications, and then their post.", rows=2
        ),
    }


def _chart_fields(chapter: str) -> dict[str, forms.Field]:
    return {
        f"chart.{key}": _commentary(f"Commentary on the chart “{TITLES[key]}”", 2, hint="")
        for key in CHARTS_BY_CHAPTER.get(chapter, ())
    }


def _aim_fields(aim: str) -> dict[str, forms.Field]:
    return {
        f"opinion.{aim}": forms.ChoiceField(
            label="Opinion",
            choices=OPINIONS | {"": "No opinion has been formed yet."},
            required=False,
            widget=forms.RadioSelect,
        ),
        f"grounds.{aim}": text_area(
            "Grounds and exceptions",
            hint="These follow the opinion, here and in the summary, as plain text.",
        ),
        f"chapter.{aim}": _commentary("Commentary on the chapter", 10),
    }


class PartForm(forms.Form):
    """Each field has the name of its box in `ReportText`."""

    def __init__(self, key: str, text: ReportText, data: Any) -> None:
        super().__init__(data, initial=dict(text.boxes))
        if key == FRONT:
            self.fields |= _front_fields()
        elif key == SUMMARY:
            self.fields[SUMMARY] = _commentary("Commentary", 14)
        else:
            self.fields |= _aim_fields(key)
        self.fields |= _chart_fields(key)

    def changes(self) -> dict[str, Any]:
        return {name: str(value or "") for name, value in self.cleaned_data.items()}


class RecommendationsForm(forms.Form):
    def __init__(self, text: ReportText, earlier: list[Recommendation], data: Any) -> None:
        super().__init__(data)
        saved = text.recommendations
        # A colleague may have removed some since the page was drawn, and no typed box may be lost.
        posted = len([name for name in data or () if name.startswith("words-")])
        self._numbers = range(1, max(len(saved) + _SPARE_RECOMMENDATIONS, posted) + 1)
        for number in self._numbers:
            self.fields[f"words-{number}"] = text_area(f"Recommendation {number}", longest=40_000)
            self.fields[f"for-{number}"] = _line(f"Whom recommendation {number} is for")
        self.fields["for-1"].help_text = "For example, the Scheme Advisory Board."
        for each in saved:
            self.initial[f"words-{each.number}"] = each.words
            self.initial[f"for-{each.number}"] = each.addressee
        self._earlier = earlier
        for each in earlier:
            label = f"Progress on the last round's recommendation {each.number}"
            self.fields[f"progress-{each.number}"] = text_area(label, hint=each.words)
            self.initial[f"progress-{each.number}"] = text.progress_on(each)

    def clean(self) -> None:
        for number in self._numbers:
            words, addressee = (
                self.cleaned_data.get(f"{box}-{number}") for box in ("words", "for")
            )
            if words and addressee == "":
                self.add_error(f"for-{number}", f"Say whom recommendation {number} is for.")

    def changes(self) -> dict[str, Any]:
        given = self.cleaned_data
        pairs = [
            (as_one_paragraph(given[f"words-{number}"]), given[f"for-{number}"])
            for number in self._numbers
            if given[f"words-{number}"]
        ]
        progress = {each.words: given[f"progress-{each.number}"] for each in self._earlier}
        return {
            "recommendations": "\n\n".join(words for words, _ in pairs),
            "addressees": dict(pairs),
            "progress": {words: said for words, said in progress.items() if said},
        }
