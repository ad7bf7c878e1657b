"""The form for a reviewer's findings on one fund's compliance."""

from collections.abc import Iterator, Mapping
from typing import Any

from django import forms

from reviews.compliance import REQUIREMENTS
from reviews.models import ComplianceRecord
from reviews.snapshot import ComplianceLine


class ComplianceForm(forms.Form):
    def __init__(
        self, lines: list[ComplianceLine], records: Mapping[str, ComplianceRecord], data: Any = None
    ) -> None:
        super().__init__(data)
        self.lines = lines
        for line in lines:
            self._add_fields(line, records.get(line.key))

    def _add_fields(self, line: ComplianceLine, record: ComplianceRecord | None) -> None:
        def labelled(what: str) -> dict[str, str]:
            return {"aria-label": f"{what}: {line.requirement}"}

        in_words = REQUIREMENTS[line.key].finding_in_words
        answers = {"yes": in_words(True), "no": in_words(False)}
        if record:
            self.initial[f"met-{line.key}"] = "yes" if record.met else "no"
            self.initial[f"page-{line.key}"] = record.page
            self.initial[f"comment-{line.key}"] = record.comment
        else:
            answers = {"": "Not recorded", **answers}
        self.fields[f"met-{line.key}"] = forms.ChoiceField(
            choices=answers, required=False, widget=forms.Select(labelled("Finding"))
        )
        self.fields[f"page-{line.key}"] = forms.CharField(
            max_length=100, required=False, widget=forms.TextInput(labelled("Page"))
        )
        self.fields[f"comment-{line.key}"] = forms.CharField(
            max_length=1000, required=False, widget=forms.TextInput(labelled("Comment"))
        )

    def rows(self) -> Iterator[tuple[ComplianceLine, str, list[forms.BoundField]]]:
        for line in self.lines:
            finding = REQUIREMENTS[line.key].finding_in_words(line.met)
            yield line, finding, [self[f"{name}-{line.key}"] for name in ("met", "page", "comment")]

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
        """For each requirement that was answered: whether it is met, the page and the comment."""
        findings = {}
        for line in self.lines:
            met, page, comment = self._given(line.key)
            if met:
                findings[line.key] = (met == "yes", page, comment)
        return findings
