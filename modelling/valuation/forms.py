"""The forms for sending members, and for valuing them."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.forms import Section, file_field
from modelling.parameter_fields import toml_field
from modelling.parameter_form import ParameterForm, nested
from modelling.parameters import as_toml
from modelling.valuation import basis_fields
from modelling.valuation.basis_fields import BY_AGE, FOR_WOMEN, FURTHER_RULES, LIVES, OPTIONS

_ILLUSTRATIVE = "These figures are illustrative. They are not GAD's, or from any fund's experience."
_IMPROVEMENT_FILES = ("improvements", "sab_improvements")


class MembersForm(forms.Form):
    file = file_field(
        "Membership file", "A spreadsheet or CSV file, of up to 100 MB and a million members."
    )


class ValuationForm(ParameterForm):
    text_name = "basis"
    file_name = "mortality"

    basis = toml_field(
        "The benefits and assumptions as text",
        "If you change this text, it is used in place of the boxes above.",
        longest=20_000,
    )
    mortality = file_field(
        "Mortality table (optional)",
        "Either the Office for National Statistics' national life tables as published, or a table "
        "headed age, male and female. Give the chance of dying in a year, such as 0.012, at every "
        "age up to at least 100.",
        required=False,
    )
    improvements = file_field(
        "Improvements by age and year (optional)",
        "A table headed sex, age and then each year, such as 2023. Give each year's fall in "
        "mortality as a percentage. Ages and years in between are joined by a straight line.",
        required=False,
    )
    sab_improvements = file_field(
        "Improvements by age and year on the SAB basis (optional)",
        "A table laid out in the same way.",
        required=False,
    )

    def __init__(
        self,
        usable: Any,
        lives_in_return: Mapping[str, float | None] | None,
        data: Any = None,
        files: Any = None,
    ) -> None:
        """`lives_in_return` is None for an unfunded scheme."""
        # numpy is loaded only when it is first needed.
        from modelling.valuation.engine.assumptions import ILLUSTRATIVE

        super().__init__(data, files, initial={"files": usable})
        self.fields["files"] = forms.ModelMultipleChoiceField(
            usable,
            label="Files to value together",
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": "Choose the files to value."},
        )
        self.lives_in_return = lives_in_return
        if lives_in_return is None:
            del self.fields["sab_improvements"]
            boxes = basis_fields.scheme_boxes(ILLUSTRATIVE)
        else:
            boxes = basis_fields.fund_boxes(ILLUSTRATIVE, lives_in_return)
        defaults = {name: box.clean(box.initial) for name, box in boxes.items()}
        self.add_boxes(boxes, self._as_text(defaults))

    def _as_text(self, values: Mapping[str, Any]) -> str:
        basis = nested({name: values[name] for name in values if name not in FOR_WOMEN.values()})
        for name, box_name in FOR_WOMEN.items():
            # An empty box is an empty table, and 0 is a rate.
            if values[box_name] != {}:
                basis[name] = {"male": basis[name], "female": values[box_name]}
        if "mortality" in basis and self.lives_in_return:
            given = {name: years for name, years in self.lives_in_return.items() if years}
            basis["mortality"] = given | basis["mortality"]
        if "mortality_scaling" in basis:
            basis["mortality_scaling"] = {"male": 100, "female": 100} | basis["mortality_scaling"]
        # So that the results say which assumptions were left as they came.
        return as_toml(basis | {"defaults": "illustrative"})

    def basis_text(self) -> str:
        if self.uses_text:
            return str(self.cleaned_data["basis"])
        return self._as_text(self.box_values())

    def show_refusal(self, error: ValidationError) -> None:
        # Once women have rates of their own, the first box holds men's.
        name = str(getattr(error, "code", "")).removesuffix(".male")
        if name in BY_AGE and not self.uses_text:
            error = ValidationError(error.message.replace(f"{name}.male", name), code=name)
        super().show_refusal(error)

    def _ask_for_file_again(self) -> None:
        super()._ask_for_file_again()
        for name in _IMPROVEMENT_FILES:
            file = self.files.get(name)
            if file and name in self.fields and name not in self.errors:
                self.add_error(name, f"Choose {file.name} again, since it was not kept.")

    def _improvements(self) -> Section:
        note = "Give one rate or a table. Either takes the place of any fitted improvement."
        if self.lives_in_return is not None:
            note += (
                " GAD's review of England and Wales gives each basis its own improvements, in "
                "Table G1. Those tables do not come with this service."
            )
        return self.section(
            "Improvements in mortality",
            note,
            "mortality_improvement",
            "improvements",
            "sab_mortality_improvement",
            "sab_improvements",
        )

    def _scheme_sections(self) -> list[Section]:
        if self.lives_in_return is not None:
            return []
        financial = self.section(
            "Financial assumptions",
            "These figures are a fictional example. Replace them with the scheme's own.",
            "valuation_date",
            "discount_rate",
            "pension_increases",
            "earnings_growth",
            is_folded=False,
        )
        return [financial]

    def _life_expectancy(self) -> Section:
        is_scheme = self.lives_in_return is None
        note = "Mortality is fitted to these four figures, unless you give a mortality table."
        if is_scheme:
            note += " They are a fictional example too."
        names = (f"mortality.{name}" for name in LIVES)
        return self.section("Life expectancy from age 65", note, *names, is_folded=not is_scheme)

    def sections(self) -> list[Section]:
        return [
            self.section("What to value", "", "files", "benefits", "payments", is_folded=False),
            *self._scheme_sections(),
            self._life_expectancy(),
            self.section(
                "Use a mortality table",
                "A table takes the place of the life expectancies. These boxes apply only to it.",
                "mortality",
                "mortality_scaling",
                "mortality_year",
                "mortality_sheet",
            ),
            self._improvements(),
            self.section(
                "Leaving, retiring, promotion and partners, by age",
                f"{_ILLUSTRATIVE} Give an age and its rate on each line, or paste two columns from "
                "a spreadsheet. Ages in between are joined by a straight line. One rate alone "
                "applies at every age.",
                *BY_AGE,
            ),
            self.section(
                "Different rates for women",
                "Where you fill in one of these, the rates above apply only to men. Give them in "
                "the same way.",
                *FOR_WOMEN.values(),
            ),
            self.section("Early pensions, cash and other assumptions", _ILLUSTRATIVE, *OPTIONS),
            self.section(
                "Death grants, and retiring after long service",
                "These are left out unless you give them.",
                *FURTHER_RULES,
            ),
            self.section(
                "Advanced: give the assumptions as text",
                "The text is in TOML, the format that the command line takes. It also allows "
                "benefits of your own and, for an unfunded scheme, a yield curve.",
                "basis",
            ),
        ]
