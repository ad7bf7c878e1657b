"""The forms of the check page: figures typed in place, and the choice of a row's item."""

from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from funds.rulebook import RuleBook
from submissions.amendments import Amendment
from submissions.checks.faults import Fault
from submissions.checks.questions import Question
from submissions.findings import ERROR
from submissions.reading.cells import clean
from submissions.reading.returns.figures import figures_in
from submissions.returns import FundReturn, Slot
from submissions.source_rows import SourceRow
from submissions.spec import CURRENT, ITEMS, PREVIOUS, name_of
from submissions.spec.rounds import specification_for
from submissions.typed_figures import as_typed, field_name, read_typed

NOT_NEEDED = "not-needed"
# What stands before and after a box for a figure, by the item's unit.
_AFFIXES = {
    "£m": ("£", "million"),
    "£m pa": ("£", "million a year"),
    "% pa": ("", "% a year"),
    "% of pay": ("", "% of pay"),
    "%": ("", "%"),
    "years": ("", "years"),
}


class FigureField(forms.CharField):
    def __init__(self, slot: Slot, label: str, hint: str = "", shown: str = "") -> None:
        super().__init__(label=label, help_text=hint, initial=shown, required=False)
        self.slot = slot
        unit = ITEMS[slot[0]].kind.unit
        self.answers = ("yes", "no") if unit == "yes/no" else ()
        self.prefix, self.suffix = _AFFIXES.get(unit, ("", ""))


class FiguresForm(forms.Form):
    """Only a box that the person has changed counts as typed."""

    def __init__(
        self,
        held: FundReturn,
        faults: Sequence[Fault],
        questions: Sequence[Question],
        *args: Any,
    ) -> None:
        super().__init__(*args)
        self.held = held
        self.faults = faults
        self.questions = [self._add(FigureField(*question)) for question in questions]
        self.boxes = {fault.slot: self._add_box(fault.slot) for fault in faults}
        # A figure that several faults were checked against gets one box, under the first.
        self.other_boxes = {
            fault.slot: [self._add_box(slot) for slot in fault.others if self._has_no_box(slot)]
            for fault in faults
        }

    def _has_no_box(self, slot: Slot) -> bool:
        return field_name(*slot) not in self.fields

    def _add(self, field: FigureField) -> forms.BoundField:
        self.fields[field_name(*field.slot)] = field
        return self[field_name(*field.slot)]

    def _add_box(self, slot: Slot) -> forms.BoundField:
        shown = as_typed(slot[0], self.held.get(*slot))
        return self._add(FigureField(slot, name_of(*slot), shown=shown))

    def _changed(self) -> Iterator[tuple[str, FigureField, str]]:
        for name, field in self.fields.items():
            text = clean(self.cleaned_data.get(name, ""))
            if isinstance(field, FigureField) and name in self.data and text != field.initial:
                yield name, field, text

    def clean(self) -> None:
        for name, field, text in list(self._changed()):
            if not text:
                continue
            for finding in read_typed(*field.slot, text).findings:
                if finding.severity == ERROR:
                    self.add_error(name, finding.message)

    def typed(self) -> dict[Slot, str]:
        typed = {field.slot: text for _, field, text in self._changed()}
        for fault in self.faults:
            if fault.suggestion is not None and self.data.get("use") == field_name(*fault.slot):
                typed[fault.slot] = f"{fault.suggestion:f}"
        return typed


class RowForm(forms.Form):
    item = forms.ChoiceField(
        label="Which item does this row give?",
        error_messages={"required": "Choose an item, or say that the row is not needed."},
    )

    def __init__(self, row: SourceRow, rules: RuleBook, data: QueryDict | None) -> None:
        initial = {"item": next(iter(row.proposed), ""), "period": row.values[0].period}
        super().__init__(data, initial=initial)
        self.row = row
        sections = [
            (section.title, [(item.key, name_of(item.key)) for item in section.items])
            for section in specification_for(rules).sections
        ]
        item: Any = self.fields["item"]
        item.choices = [("", "Choose an item"), (NOT_NEEDED, "None: it is not needed"), *sections]
        if len(row.values) == 1:
            self.fields["period"] = forms.ChoiceField(
                label="Which valuation is its figure for?",
                choices={CURRENT: str(rules.year), PREVIOUS: str(rules.previous_year)},
                widget=forms.RadioSelect,
            )

    def clean_item(self) -> tuple[str, ...]:
        key = self.cleaned_data["item"]
        if key == NOT_NEEDED:
            return ()
        if key in self.row.proposed[:1]:
            return self.row.proposed
        for finding in figures_in(self.row, (key,)).findings:
            if finding.code == "wrong-unit" and not ITEMS[key].kind.is_money:
                raise forms.ValidationError(f"The row cannot be that item. {finding.message}")
        return (key,)

    def amendment(self) -> Amendment:
        periods = {}
        if self.cleaned_data.get("period"):
            periods[self.row.id] = self.cleaned_data["period"]
        return Amendment({self.row.id: self.cleaned_data["item"]}, periods)
