"""The form that starts a projection."""

from typing import Any

from core.forms import Section, file_field
from modelling.parameter_fields import FigureField, toml_field
from modelling.parameter_form import ParameterForm
from modelling.parameters import as_toml, from_toml
from modelling.projection.economy_fields import economy_boxes, economy_from
from modelling.projection.engine.plan import MOST_SCENARIOS, Choices

_STRATEGY = ("buffer", "cap", "high_rate")
_RUN = ("scenarios", "seed", "first_year_return")


class ProjectionForm(ParameterForm):
    text_name = "economy"
    file_name = "file"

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

    def __init__(self, data: Any = None, files: Any = None) -> None:
        # numpy is loaded only when it is first needed.
        from modelling.projection.engine.economy import DEFAULT

        super().__init__(data, files)
        self.add_boxes(economy_boxes(from_toml(DEFAULT)), DEFAULT)

    def choices(self) -> dict[str, Any]:
        """An empty economy stands for the shipped one."""
        economy = ""
        if self.uses_text:
            economy = self.cleaned_data["economy"]
        elif self.changed_boxes():
            economy = as_toml(economy_from(self.box_values()))
        return {name: self.cleaned_data[name] for name in (*_STRATEGY, *_RUN)} | {
            "economy": economy
        }

    def main_sections(self) -> list[Section]:
        return [
            self.section(
                "How contributions are set",
                "Each run compares a surplus buffer, a stability mechanism, both and neither. "
                "These figures are assumed here: GAD has not published its own.",
                *_STRATEGY,
                is_folded=False,
            ),
            self.section("The scenarios", "", *_RUN, is_folded=False),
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
