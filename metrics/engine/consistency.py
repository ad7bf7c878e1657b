"""Each fund's assumptions against the others' (Appendix B). The test for an outlier is ours."""

import statistics
from collections.abc import Mapping
from typing import NamedTuple

from measures.outcome import is_over

# With fewer funds than this, none is called an outlier.
FEWEST = 5
_NET = "net_discount_rate"
# Each assumption's name, its unit, and the least spread that is more than rounding.
ASSUMPTIONS = {
    "local.discount_rate_past": ("Discount rate, past service", "%", 0.1),
    "local.discount_rate_future": ("Discount rate, future service", "%", 0.1),
    "local.pension_increases": ("Pension increases (CPI)", "%", 0.1),
    _NET: ("Past service discount rate less CPI", "%", 0.1),
    "assumptions.past.earnings": ("Earnings inflation", "%", 0.1),
    "life.pensioner_male": ("Life expectancy at 65, men now 65", " years", 0.1),
    "life.pensioner_female": ("Life expectancy at 65, women now 65", " years", 0.1),
    "life.future_male": ("Life expectancy at 65, men now 45", " years", 0.1),
    "life.future_female": ("Life expectancy at 65, women now 45", " years", 0.1),
    "commutation.pre_2008": ("Commutation, earlier benefits", "%", 1),
    "commutation.post_2008": ("Commutation, later benefits", "%", 1),
}


class Spread(NamedTuple):
    funds: int
    lowest: float
    lower_quartile: float
    median: float
    upper_quartile: float
    highest: float

    def is_outlier(self, value: float, ranges: float, least: float) -> bool:
        """Tukey's fences. A firm's funds often share one figure, hence the least spread."""
        reach = ranges * max(self.upper_quartile - self.lower_quartile, least)
        beyond = is_over(value, self.upper_quartile + reach) or is_over(
            self.lower_quartile - reach, value
        )
        return self.funds >= FEWEST and beyond


def spread(values: list[float]) -> Spread:
    quartiles = statistics.quantiles(values, method="inclusive") if len(values) > 1 else values * 3
    lower, median, upper = quartiles
    return Spread(len(values), min(values), lower, median, upper, max(values))


def assumptions(values: Mapping[str, float | str]) -> dict[str, float]:
    """A return's assumptions that are compared, with its net discount rate worked out."""
    given = {key: float(values[key]) for key in ASSUMPTIONS if key in values}
    if "local.discount_rate_past" in given and "local.pension_increases" in given:
        given[_NET] = given["local.discount_rate_past"] - given["local.pension_increases"]
    return given
