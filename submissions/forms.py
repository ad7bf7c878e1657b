"""The forms for sending files, signing, and filling in a section of the return."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.core.files.base import ContentFile, File
from django.db.models import QuerySet

from core.forms import file_field, text_area
from funds.models import Entry
from submissions.findings import Finding
from submissions.models import Import, Submission
from submissions.services.signing import DECLARATION
from submissions.spec.fuller import DOCUMENTS


class _SeveralFilesInput(forms.FileInput):
    allow_multiple_selected = True


class _SeveralFilesField(forms.FileField):
    widget = _SeveralFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[File[bytes]]:
        clean_one = super().clean
        return [clean_one(file, initial) for file in data or ()]


class UploadForm(forms.Form):
    file = _SeveralFilesField(
        label="Files",
        help_text=(
            "Send a valuation report as a PDF or Word document, a spreadsheet, CSV or text, or a "
            "zip of them. You can choose several at once."
        ),
        required=False,
        allow_empty_file=True,
    )
    pasted = forms.CharField(
        label="Or paste a table",
        help_text="Copy it from a spreadsheet or report, with its headings.",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 4}),
    )
    afresh = forms.BooleanField(
        label="Start afresh, and keep no dashboard or fuller return sent before", required=False
    )

    def __init__(self, entries: QuerySet[Entry], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["fund"] = forms.ModelChoiceField(
            entries,
            required=False,
            empty_label="The file names its funds",
            help_text="Choose one only if the file does not name its fund.",
        )
        self.order_fields(["file", "fund"])

    def clean(self) -> None:
        file = self.cleaned_data.get("file")
        pasted = self.cleaned_data.get("pasted", "")
        if file and pasted.strip():
            self.add_error("pasted", "Send a file or a pasted table, but not both.")
        elif pasted.strip():
            self.cleaned_data["file"] = [ContentFile(pasted.encode("utf-8-sig"), "pasted table")]
        elif not file and not self.errors:
            self.add_error("file", "Choose a file, or paste a table.")


def _is_ready(version: Submission) -> bool:
    return not version.warnings_to_explain and not version.fund_return.proposed_rows


class SigningForm(forms.Form):
    signer = forms.CharField(
        label="Name", max_length=200, error_messages={"required": "Give your name."}
    )
    qualification = forms.CharField(
        max_length=200,
        help_text="Give the letters after your name, such as FIA or FFA.",
        error_messages={"required": "Give your qualification."},
    )
    declaration = forms.BooleanField(
        label=DECLARATION, error_messages={"required": "Confirm the declaration."}
    )

    def __init__(self, versions: Sequence[Submission], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.versions = versions
        for version in versions:
            if len(versions) > 1:
                self.fields[f"sign-{version.pk}"] = forms.BooleanField(
                    label=str(version), required=False, initial=_is_ready(version)
                )
            for number, warning in enumerate(version.warnings_to_explain):
                field = text_area(warning.message, hint=str(warning.place), rows=2)
                self.fields[f"why-{version.pk}-{number}"] = field

    def _explanation_fields(self, version: Submission) -> list[str]:
        count = len(version.warnings_to_explain)
        return [f"why-{version.pk}-{number}" for number in range(count)]

    def groups(self) -> Iterator[tuple[Submission, Any, list[forms.BoundField]]]:
        """Each version, its tick box if there are several versions, and its explanations' boxes."""
        for version in self.versions:
            tick = None
            if len(self.versions) > 1:
                tick = self[f"sign-{version.pk}"]
            yield version, tick, [self[name] for name in self._explanation_fields(version)]

    def explanations(self) -> dict[int, list[str]]:
        return {
            version.pk: [
                self.cleaned_data.get(name, "") for name in self._explanation_fields(version)
            ]
            for version in self.versions
            if self.cleaned_data.get(f"sign-{version.pk}", True)
        }

    def clean(self) -> None:
        chosen = self.explanations()
        if not chosen:
            raise forms.ValidationError("Tick the returns that you are signing.")
        for version in self.versions:
            if version.pk not in chosen:
                continue
            for number, name in enumerate(self._explanation_fields(version), 1):
                if not self.cleaned_data.get(name) and name not in self.errors:
                    self.add_error(name, f"Explain warning {number} for {version.entry}.")


class SectionForm(forms.Form):
    """One section of the browser form. Its text is read as a cell's is, after it is saved."""

    def __init__(
        self, fields: dict[str, forms.Field], findings: list[Finding], typed: dict[str, str]
    ) -> None:
        super().__init__(typed)
        self.fields |= fields
        for finding in findings:
            self.add_error(f"{finding.item}-{finding.period}", finding.message)


class DocumentForm(forms.Form):
    """A file box for each kind of document. A script may post `kind` and `file` in their place."""

    kind = forms.ChoiceField(choices=DOCUMENTS, required=False)
    file = _SeveralFilesField(required=False, allow_empty_file=True)

    def __init__(self, data: Any = None, files: Any = None) -> None:
        super().__init__(data, files)
        for kind, name in DOCUMENTS.items():
            self.fields[kind] = _SeveralFilesField(
                label=name, required=False, allow_empty_file=True
            )

    def chosen(self) -> list[tuple[str, File[bytes]]]:
        """Each file, with its kind."""
        given = self.cleaned_data
        by_kind = [(kind, file) for kind in DOCUMENTS for file in given[kind]]
        return by_kind + [(given["kind"], file) for file in given["file"]]

    def clean(self) -> None:
        if self.errors:
            return
        if self.cleaned_data["file"] and not self.cleaned_data["kind"]:
            self.add_error(None, "Say what kind of document the file is.")
        elif not self.chosen():
            self.add_error(None, "Choose at least one file.")


class ScheduleForm(forms.Form):
    file = file_field(
        "Employer schedule",
        "Send a spreadsheet, a CSV file, a Word document, or a PDF with the certificate.",
    )


class ImportForm(forms.Form):
    kind = forms.ChoiceField(label="What the file holds", choices=Import.Kind.choices)
    file = file_field("File", "Nothing changes until you have seen a preview.")
