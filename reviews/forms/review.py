from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet

from core.forms import date_field, text_area
from funds.models import Entry
from measures.position import Position
from measures.register import measure_names
from metrics.engine.variation import Variation
from metrics.wording import FLAG_WORDS
from reviews.decisions import proposable
from reviews.models import ComplianceRecord
from reviews.remedial import Kind
from reviews.snapshot import ComplianceLine


class DecisionForm(forms.Form):
    """Which of its fields is needed turns on the action, so the service checks them."""

    flag = forms.ChoiceField(required=False, widget=forms.RadioSelect)
    reason = text_area("Reason, which the fund and the report will show once it is approved")

    def __init__(self, initial_flag: str, data: Any = None) -> None:
        super().__init__(data, initial={"flag": initial_flag})
        choices = {
            flag: FLAG_WORDS[flag] + " (unchanged)" * (flag == initial_flag)
            for flag in proposable(initial_flag)
        }
        self.fields["flag"] = forms.ChoiceField(
            choices=choices, required=False, widget=forms.RadioSelect
        )


class ReasonForm(forms.Form):
    reason = text_area("Reason", "Give the reason.")


class MessageForm(forms.Form):
    measure = forms.ChoiceField(
        label="About", choices={"": "The fund or its return", **measure_names()}, required=False
    )
    text = text_area("Text", "Write something first.")


class CommentaryForm(forms.Form):
    summary = text_area(
        "Commentary", hint="Leave a blank line between paragraphs.", rows=12, longest=40_000
    )
    recommendations = text_area(
        "Recommendations",
        hint="Leave a blank line between them. The report numbers them.",
        rows=8,
        longest=40_000,
    )


class RecommendationForm(forms.Form):
    recommendation = text_area("Recommendation", "Give the recommendation.")
    due = date_field("Due by", required=False)

    def __init__(self, entries: QuerySet[Entry], data: Any = None) -> None:
        super().__init__(data)
        self.fields["entry"] = forms.ModelChoiceField(
            entries,
            label="Fund",
            empty_label="Choose",
            error_messages={"required": "Choose the fund."},
        )
        self.order_fields(["entry"])


class UpdateForm(forms.Form):
    text = text_area("Details", "Give the details.")

    def __init__(self, kinds: tuple[Kind, ...], data: Any = None) -> None:
        super().__init__(data, initial={"kind": kinds[0]})
        self.fields["kind"] = forms.ChoiceField(
            label="What are you recording?",
            choices={k.value: k.label for k in kinds},
            widget=forms.RadioSelect,
        )
        self.order_fields(["kind"])


class ComplianceForm(forms.Form):
    def __init__(
        self, lines: list[ComplianceLine], records: Mapping[str, ComplianceRecord], data: Any = None
    ) -> None:
        super().__init__(data)
        self.lines = lines
        for line in lines:

            def labelled(what: str, requirement: str = line.requirement) -> dict[str, str]:
                return {"aria-label": f"{what}: {requirement}"}

            answers = {"yes": "Met", "no": "Not met"}
            if record := records.get(line.key):
                self.initial.update(
                    {
                        f"met-{line.key}": "yes" if record.met else "no",
                        f"page-{line.key}": record.page,
                        f"comment-{line.key}": record.comment,
                    }
                )
            self.fields[f"met-{line.key}"] = forms.ChoiceField(
                choices=answers if record else {"": "Not recorded", **answers},
                required=False,
                widget=forms.Select(labelled("Finding")),
            )
            self.fields[f"page-{line.key}"] = forms.CharField(
                max_length=100, required=False, widget=forms.TextInput(labelled("Page"))
            )
            self.fields[f"comment-{line.key}"] = forms.CharField(
                max_length=1000, required=False, widget=forms.TextInput(labelled("Comment"))
            )

    def rows(self) -> Iterator[tuple[ComplianceLine, list[forms.BoundField]]]:
        for line in self.lines:
            yield line, [self[f"{name}-{line.key}"] for name in ("met", "page", "comment")]

    def _given(self, key: str) -> list[str]:
        return [self.cleaned_data.get(f"{name}-{key}", "") for name in ("met", "page", "comment")]

    def clean(self) -> None:
        for line in self.lines:
            met, page, comment = self._given(line.key)
            if met and not page:
                self.add_error(f"page-{line.key}", f"Give the page for: {line.requirement}.")
            if (page or comment) and not met:
                self.add_error(f"met-{line.key}", f"Say whether this is met: {line.requirement}.")

    def findings(self) -> dict[str, tuple[bool, str, str]]:
        given = {line.key: self._given(line.key) for line in self.lines}
        return {
            key: (met == "yes", page, comment) for key, (met, page, comment) in given.items() if met
        }


class VariationForm(forms.Form):
    """A field for each figure that the fund has, holding its present value."""

    _FIELDS = {
        "contributions": ("employer_rate", "Employer contributions, % of pay", 100, -50, 200),
        "assets": ("assets", "Assets, £m", 1, 1, 200_000),
        "return_seeking_share": (
            "return_seeking_share",
            "Return-seeking share of assets, %",
            100,
            0,
            100,
        ),
    }

    def __init__(self, fund: Position, data: Any) -> None:
        super().__init__(data or None)
        self.now = {}
        for name, (held, label, scale, low, high) in self._FIELDS.items():
            if (value := getattr(fund, held).value) is not None:
                self.now[name] = value * scale
                self.initial[name] = f"{round(value * scale, 2):.10g}"
                widget = forms.TextInput({"class": "govuk-input--width-10"})
                self.fields[name] = forms.FloatField(
                    label=label,
                    min_value=low,
                    max_value=high,
                    required=False,
                    widget=widget,
                    help_text=f"Now {self.initial[name]}.",
                )

    def variation(self) -> Variation:
        typed = {
            name: value
            for name, value in self.cleaned_data.items()
            if value not in (None, float(self.initial[name]))
        }
        return Variation(**{name: value - self.now[name] for name, value in typed.items()})
