"""The reviewer's confirmation of a government table's sheet, columns and unit."""

import re
from collections.abc import Container
from typing import Any

from django import forms
from django.http import QueryDict

from submissions.models import Import
from submissions.reading.cells import column_name
from submissions.reading.tables.statistics import (
    SF3_BENEFITS,
    SF3_GROUPS,
    WELSH_COMPONENTS,
    WELSH_EXCLUDED,
    Layout,
    Survey,
)
from submissions.statistics_years import years_in

_SPENDING_POWER_COMPONENTS = {"Column of Core Spending Power": "core spending power"}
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


def _number_in(query: QueryDict, name: str, allowed: Container[int], default: int) -> int:
    text = query.get(name, "")
    if text.isdecimal() and len(text) < 9 and int(text) in allowed:
        return int(text)
    return default


def _likeliest_sheet(sheets: list[Survey], year: int) -> int:
    """The one that is named for the year, or else the fullest."""
    # The second half of the list is the same sheets turned on their sides.
    upright = sheets[: len(sheets) // 2]
    for_the_year = [at for at, sheet in enumerate(upright) if year in years_in([sheet.name])]
    if len(for_the_year) == 1:
        return for_the_year[0]
    cell_counts = [sum(len(cells) for cells in sheet.rows.values()) for sheet in upright]
    return cell_counts.index(max(cell_counts))


class SheetForm(forms.Form):
    """The sheet, and its row of headings. `shown` is the sheet whose rows were on offer."""

    def __init__(self, sheets: list[Survey], query: QueryDict, year: int) -> None:
        self.sheet = _number_in(query, "sheet", range(len(sheets)), _likeliest_sheet(sheets, year))
        self.survey = sheets[self.sheet]
        self.row = self.survey.heading_row()
        if query.get("shown") == str(self.sheet):
            self.row = _number_in(query, "row", self.survey.rows, self.row)
        super().__init__(initial={"sheet": self.sheet, "row": self.row, "shown": self.sheet})
        names = {number: sheet.name for number, sheet in enumerate(sheets)}
        rows = {
            number: f"{number + 1}: {', '.join(cells.values())[:70]}"
            for number, cells in self.survey.rows.items()
        }
        self.fields["sheet"] = _choice("Sheet", names)
        self.fields["row"] = _choice("Row of headings", rows)
        self.fields["shown"] = forms.IntegerField(widget=forms.HiddenInput)


class ColumnsForm(forms.Form):
    def __init__(self, kind: str, chosen: SheetForm, data: QueryDict | None) -> None:
        super().__init__(data)
        self.kind = kind
        self.chosen = chosen
        survey, row = chosen.survey, chosen.row
        self.headings = survey.rows.get(row, {})
        filled_columns = sorted({column for cells in survey.rows.values() for column in cells})
        columns = {
            column: f"{column_name(column)}: {self.headings.get(column, 'no heading')}"
            for column in filled_columns
        }
        self.fields["name"] = _choice("Column of names", columns)
        self.fields["code"] = _choice(
            "Column of codes", {"": "None", **columns}, required=kind == Import.Kind.SF3
        )
        self.initial = {
            "name": survey.name_column(row),
            "code": survey.code_column(row),
            "unit": survey.unit(row),
        }
        if kind == Import.Kind.SF3:
            self._ask_for_benefits(columns)
            self._ask_for_members(columns)
        elif kind == Import.Kind.WELSH:
            self._ask_for_components(columns, WELSH_COMPONENTS)
        else:
            self._ask_for_components(columns, _SPENDING_POWER_COMPONENTS)
        self.fields["unit"] = forms.ChoiceField(
            label="Unit of the amounts",
            choices=_UNITS,
            error_messages={"required": "Choose the unit."},
        )

    def _ask_for_benefits(self, columns: dict[int, str]) -> None:
        self.fields["amounts"] = forms.TypedMultipleChoiceField(
            label="Columns of benefits to add up",
            help_text="Pensions, lump sums and other benefits. Leave out transfers and totals.",
            choices=columns,
            coerce=int,
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": "Choose the columns of benefits."},
        )
        self.initial["amounts"] = [
            column for column, text in self.headings.items() if SF3_BENEFITS.match(text)
        ]

    def _ask_for_members(self, columns: dict[int, str]) -> None:
        for number, pattern in enumerate(SF3_GROUPS, 1):
            self.fields[f"members-{number}"] = forms.TypedMultipleChoiceField(
                label=f"Columns of members in employer group {number}",
                choices=columns,
                coerce=int,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
            self.initial[f"members-{number}"] = [
                column for column, text in self.headings.items() if pattern.match(text)
            ]
        self.fields["members-1"].help_text = (
            "Tick the numbers of contributing, deferred and pensioner members. Leave all four "
            "groups blank if the file does not have them."
        )

    def _member_columns(self) -> tuple[tuple[int, ...], ...]:
        groups = [tuple(self.cleaned_data.get(f"members-{number}", ())) for number in range(1, 5)]
        return tuple(groups) if any(groups) else ()

    def _ask_for_components(self, columns: dict[int, str], patterns: dict[str, str]) -> None:
        """One column for each label in `patterns`, suggested where its heading fits the pattern."""
        for number, (label, pattern) in enumerate(patterns.items()):
            self.fields[f"amount-{number}"] = _choice(label, {"": "Choose", **columns})
            matching = [
                column for column, text in self.headings.items() if re.search(pattern, text, re.I)
            ]
            # Where several could be it, such as one for each year, the reviewer must choose.
            self.initial[f"amount-{number}"] = matching[0] if len(matching) == 1 else None

    def _amounts(self) -> list[int]:
        single = [
            column for name, column in self.cleaned_data.items() if name.startswith("amount-")
        ]
        return [*self.cleaned_data.get("amounts", []), *single]

    def clean(self) -> None:
        groups = self._member_columns()
        if not all(groups):
            raise forms.ValidationError("Choose columns for all four employer groups, or for none.")
        amounts = [*self._amounts(), *(column for group in groups for column in group)]
        if len(set(amounts)) < len(amounts):
            raise forms.ValidationError("Choose a different column for each component.")
        for heading in (self.headings.get(column, "") for column in amounts):
            if self.kind == Import.Kind.WELSH and WELSH_EXCLUDED.search(heading):
                raise forms.ValidationError(
                    f"“{heading}” is not a component that GAD counts: leave it out. See paragraphs "
                    "C.12 and C.13 of GAD's 2022 review."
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
            self._member_columns(),
        )
