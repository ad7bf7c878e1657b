"""The form that starts a projection."""

from typing import Any

from django import forms

from core.forms import Section, file_field
from funds.rulebook import RuleBook
from modelling.parameter_fields import FigureField, toml_field
from modelling.parameter_form import ParameterForm
from modelling.parameters import as_toml, from_toml
from modelling.projection import caveats
from modelling.projection.economy_fields import economy_boxes, economy_from
from modelling.projection.engine.calibrations import Calibration, calibrations_for, median_return
from modelling.projection.engine.plan import MOST_SCENARIOS, Choices

_STRATEGY = ("buffer", "cap", "high_rate")
_RUN = ("scenarios", "seed")


class ProjectionForm(ParameterForm):
    text_name = "economy"
    file_name = "file"

    # It is chosen by a link, so that the boxes open with its figures.
    calibration = forms.CharField(required=False, widget=forms.HiddenInput)
    buffer = FigureField(
        "Surplus buffer",
        "% funded",
        "Only the surplus above this funding level is used to cut contributions.",
        Choices.buffer,
    )
    cap = FigureField(
        "Stability mechanism",
        "% of pay",
        "The most that one valuation may raise or cut the employer rate.",
        Choices.cap,
    )
    high_rate = FigureField(
        "A high employer rate",
        "% of pay",
        "The results give the chance that the rate goes above this.",
        Choices.high_rate,
    )
    scenarios = FigureField(
        "Number of scenarios",
        "",
        f"More give steadier results and take longer. You can have up to {MOST_SCENARIOS:,}.",
        Choices.scenarios,
    )
    seed = FigureField(
        "Random seed",
        "",
        "Keep the same number to compare runs on the same scenarios.",
        Choices.seed,
    )
    first_year_return = FigureField(
        "Return in the first year (optional)",
        "%",
        "Give it if you already know what the assets earned after the valuation date.",
        required=False,
    )
    file = file_field(
        "File of scenarios (optional)",
        "It takes the place of the generated scenarios, and can be up to 25 MB.",
        required=False,
    )
    economy = toml_field(
        "The economic assumptions as text",
        "If you change this text, it is used in place of the economic assumptions in the boxes.",
        longest=10_000,
    )

    def __init__(
        self, rules: RuleBook, calibration: Calibration, data: Any = None, files: Any = None
    ) -> None:
        super().__init__(data, files, initial={"calibration": calibration.key})
        self.offered = calibrations_for(rules)
        self.chosen = calibration
        self.asks_for_first_year = caveats.is_after_valuation(calibration, rules.year)
        self.add_boxes(economy_boxes(from_toml(calibration.economy)), calibration.economy)

    def calibration_rows(self) -> list[dict[str, Any]]:
        return [
            {
                "key": each.key,
                "name": each.name,
                "day": caveats.day_of(each),
                "return_seeking": median_return(each.economy, "return_seeking"),
                "defensive": median_return(each.economy, "defensive"),
                "is_chosen": each == self.chosen,
            }
            for each in self.offered
        ]

    def why_calibrations_differ(self) -> str:
        return caveats.WHY_CALIBRATIONS_DIFFER if len(self.offered) > 1 else ""

    def choices(self) -> dict[str, Any]:
        """An empty economy stands for the calibration's own."""
        economy = ""
        if self.uses_text:
            economy = self.cleaned_data["economy"]
        elif self.changed_boxes():
            economy = as_toml(economy_from(self.box_values()))
        typed = {name: self.cleaned_data[name] for name in (*_STRATEGY, *_RUN, "first_year_return")}
        return typed | {"economy": economy, "calibration": self.chosen.key}

    def _first_year_section(self) -> Section:
        day = caveats.day_of(self.chosen)
        return self.section(
            f"What did the assets earn in the year to {day}?",
            "This calibration is dated a year after the valuation, so that year's return is known. "
            "GAD used the known return (paragraph E.15 of its 2022 review). If you leave it empty, "
            "the year is simulated and the results say so.",
            "first_year_return",
            is_folded=False,
        )

    def main_sections(self) -> list[Section]:
        asked_first, with_scenarios = [], [*_RUN, "first_year_return"]
        if self.asks_for_first_year:
            asked_first, with_scenarios = [self._first_year_section()], [*_RUN]
        return [
            *asked_first,
            self.section(
                "How contributions are set",
                "Each run compares a surplus buffer, a stability mechanism, both and neither. "
                "These figures are assumed here: GAD has not published its own.",
                *_STRATEGY,
                is_folded=False,
            ),
            self.section("The scenarios", "", *with_scenarios, is_folded=False),
        ]

    def economy_sections(self) -> list[Section]:
        return [
            self.section(
                "Investment returns",
                "Return-seeking assets include equities and property. Defensive assets include "
                "bonds and cash.",
                "return_seeking",
                "defensive",
            ),
            self.section(
                "Inflation and earnings",
                "Each wanders around the rule book's best estimate. Real earnings growth is the "
                "growth of pay above inflation.",
                "inflation",
                "real_earnings",
            ),
            self.section(
                "The gilt yield", "The discount rate moves point for point with it.", "gilt_yield"
            ),
            self.section(
                "Correlations", "How one year's shocks move together, from -1 to 1.", "correlations"
            ),
            self.section(
                "The gap between the two price indices",
                "This is used only if your own scenarios give the Retail Prices Index and not the "
                "Consumer Prices Index. The figures are from paragraph E.15 of GAD's 2022 review.",
                "rpi_less_cpi",
            ),
            self.section(
                "Advanced: give the assumptions as text",
                "The text is in TOML, the format that the command line takes. Use it to paste in "
                "assumptions that you keep in a file.",
                "economy",
            ),
        ]
