"""What must be said beside a projection's results, on a page, in the report or in a terminal."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from modelling.projection.engine.calibrations import Calibration
from modelling.projection.engine.plan import Plan
from submissions.reading.cells import text_of

WHY_CALIBRATIONS_DIFFER = (
    "The two calibrations differ because one pairs the mean return that GAD expected in March 2023 "
    "with the gilt yield and discount rate of March 2022, while the other takes all three from the "
    "rule book."
)


def day_of(calibration: Calibration) -> str:
    return text_of(date.fromisoformat(calibration.date))


def title_of(calibration: Calibration) -> str:
    return f"“{calibration.name}”, dated {day_of(calibration)}"


def is_after_valuation(calibration: Calibration, valuation_year: int) -> bool:
    """If so, the first year's return was already known on its date (EW E.15)."""
    return date.fromisoformat(calibration.date).year > valuation_year


def _of_calibration(
    plan: Plan, calibration: Calibration, beside: Mapping[str, Any] | None
) -> Iterator[str]:
    yield (
        f"The calibration is {title_of(calibration)}. Its returns on each kind of asset, and its "
        "volatilities and correlations, are assumed here, since GAD has not published its own."
    )
    if beside:
        yield (
            f"On the calibration {title_of(Calibration(**beside['calibration']))}, the chance of a "
            f"deficit after 20 years is {beside['funding_level']['chance']:.1f}%. "
            f"{WHY_CALIBRATIONS_DIFFER}"
        )
    if is_after_valuation(calibration, plan.year) and plan.choices.first_year_return is None:
        yield (
            f"The return for the year to {day_of(calibration)} was not given, so it is simulated. "
            "GAD used the known return for that year (paragraph E.15 of its 2022 review)."
        )


def _of_closed_fund(plan: Plan) -> Iterator[str]:
    yield (
        "Its members are run off by age, from the totals and average ages in its return. Their "
        "spread of ages and their mortality are assumed here. The payments are worth the starting "
        f"liabilities at a discount rate of {plan.discount_rate:.2%} a year, with pension "
        f"increases of {plan.basis.pension_increases:.2%}, so that rate is used."
    )
    if not plan.start.index_linked_assets:
        yield "Its return shows no inflation linked bonds, so no assets match its liabilities."


def _of_index_linked_gilts(plan: Plan) -> Iterator[str]:
    share = plan.start.index_linked_assets / plan.start.assets
    yield (
        f"Inflation linked bonds are {share:.1%} of the assets. They are assumed to be gilts that "
        "move with the deferred members' and pensioners' liabilities, and that earn "
        f"{plan.index_linked_return:.2%} a year if inflation and yields are as expected."
    )
    if not plan.start.pay and plan.index_linked_return < plan.discount_rate:
        yield "That is less than the discount rate, so they do not keep pace with the liabilities."


def of_scenarios(plan: Plan, beside: Mapping[str, Any] | None) -> list[str]:
    """For generated scenarios. There is nothing to say if their assumptions were changed."""
    return [*_of_calibration(plan, plan.calibration, beside)] if plan.calibration else []


def of_start(plan: Plan) -> list[str]:
    start, lines = plan.start, []
    if start.on_local_basis:
        lines.append(
            "The fund has no liabilities on the SAB basis, so it is projected from its local "
            "basis. These illustrations cannot be compared with those on the best estimate basis."
        )
    if start.run_off and start.discount_rate is not None:
        lines += _of_closed_fund(plan)
    if start.index_linked_assets:
        lines += _of_index_linked_gilts(plan)
    return lines
