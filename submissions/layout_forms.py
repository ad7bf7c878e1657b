"""The reviewer's confirmation of a government table's sheet, columns and unit."""

import re
from typing import Any

from django import forms
from django.http import QueryDict

from submissions.models import Import
from submissions.reading.cells import column_name
from submissions.reading.tables.statistics import (
    SF3_BENEFITS,
    WELSH_COMPONENTS,
    WELSH_EXCLUDED,
    Layout,
    Survey,
)

_UNITS = {"": "Choose", "£": "Pounds", "£000": "Thousands of pounds", "£m": "Millions of pounds"}


def _choice(label: str, choices: dict[Any, str], required: bool = True) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=label,
        choices=choices,
        coerce=int,
        empty_value=None,
        required=required,
        error_messages={"required": f"Choose: {label}."},
    )


class SheetForm(forms.Form):
    def __init__(self, sheets: list[Survey], query: QueryDict) -> None:
        def number(name: str, among: Any, default: int) -> int:
            text = query.get(name, "")
            return (
                int(text) if text.isdecimal() and len(text) < 9 and int(text) in among else default
            )

        widest = max(range(len(sheets) // 2), key=lambda n: sum(map(len, sheets[n].rows.values())))
        self.sheet = number("sheet", range(len(sheets)), widest)
        self.survey = sheets[self.sheet]
        same_sheet = query.get("shown") == str(self.sheet)
        self.row = number("row", self.survey.rows if same_sheet else (), self.survey.heading_row())
        super().__init__(initial={"sheet": self.sheet, "row": self.row, "shown": self.sheet})
        rows = {
            n: f"{n + 1}: {', '.join(row.values())[:70]}" for n, row in self.survey.rows.items()
        }
        self.fields["sheet"] = _choice("Sheet", {n: sheet.name for n, sheet in enumerate(sheets)})
        self.fields["row"] = _choice("Row of headings", rows)
        self.fields["shown"] = forms.IntegerField(widget=forms.HiddenInput)


class ColumnsForm(forms.Form):
    def __init__(self, kind: str, chosen: SheetForm, data: QueryDict | None) -> None:
        super().__init__(data)
        self.kind, self.chosen = kind, chosen
        survey, row = chosen.survey, chosen.row
        self.headings = survey.rows.get(row, {})
        every = sorted({column for cells in survey.rows.values() for column in cells})
        columns = {c: f"{column_name(c)}: {self.headings.get(c, 'no heading')}" for c in every}
        self.fields["name"] = _choice("Column of names", columns)
        self.fields["code"] = _choice(
            "Column of codes", {"": "None", **columns}, kind == Import.Kind.SF3
        )
        self.initial = {
            "name": survey.name_column(row),
            "code": survey.code_column(row),
            "unit": survey.unit(row),
        }
        if kind == Import.Kind.SF3:
            self.fields["amounts"] = forms.TypedMultipleChoiceField(
                label="Columns of benefits to add up",
                help_text="Pensions, lump sums and other benefits. Leave out transfers and totals.",
                choices=columns,
                coerce=int,
                widget=forms.CheckboxSelectMultiple,
                error_messages={"required": "Choose the columns of benefits."},
            )
            self.initial["amounts"] = [
                c for c, text in self.headings.items() if SF3_BENEFITS.match(text)
            ]
        welsh = kind == Import.Kind.WELSH
        wanted = (
            WELSH_COMPONENTS if welsh else {"Column of Core Spending Power": "core spending power"}
        )
        for number, (label, pattern) in enumerate(
            {}.items() if kind == Import.Kind.SF3 else wanted.items()
        ):
            self.fields[f"amount-{number}"] = _choice(label, {"": "Choose", **columns})
            found = [c for c, text in self.headings.items() if re.search(pattern, text, re.I)]
            # Where several could be it, such as one for each year, the reviewer must choose.
            self.initial[f"amount-{number}"] = found[0] if len(found) == 1 else None
        self.fields["unit"] = forms.ChoiceField(
            label="Unit of the amounts",
            choices=_UNITS,
            error_messages={"required": "Choose the unit."},
        )

    def _amounts(self) -> list[int]:
        single = [c for name, c in self.cleaned_data.items() if name.startswith("amount-")]
        return [*self.cleaned_data.get("amounts", []), *single]

    def clean(self) -> None:
        amounts = self._amounts()
        if len(set(amounts)) < len(amounts):
            raise forms.ValidationError("Choose a different column for each component.")
        for heading in (self.headings.get(column, "") for column in amounts):
            if self.kind == Import.Kind.WELSH and WELSH_EXCLUDED.search(heading):
                raise forms.ValidationError(
                    f"“{heading}” is not a component that GAD counts (EW C.12-13)."
                )

    def layout(self) -> Layout:
        data = self.cleaned_data
        return Layout(
            self.chosen.sheet,
            self.chosen.row,
            data["name"],
            data["code"],
            tuple(self._amounts()),
            data["unit"],
        )
