"""Fictional members drawn to Scottish Homes' 2020 summary, beside its published liabilities.

Nothing is tuned to the answer. docs/valuation.md lists what the report does not give.
"""

from datetime import date
from typing import Any

import numpy as np

from benchmarks.timing import show
from modelling.valuation.engine.assumptions import Assumptions
from modelling.valuation.engine.fictional import Summary, fictional_members
from modelling.valuation.engine.mortality import SEXES, fitted
from modelling.valuation.engine.valuing import results, value
from modelling.valuation.readers.members import DAYS, day_number
from tests.members import basis, read

DAY = date(2020, 3, 31)
# From the report's Appendices 1 and 2, apart from the share of women and payment at 60.
SUMMARIES = {
    "deferred": Summary(369, 55.7, 801_000, 0.5, left_by=2005.5, rule_of_85_age=60),
    "pensioner": Summary(1165, 72.2, 6_601_000, 0.5),
}
LIVES = {
    "pensioner_male": 20.8,
    "pensioner_female": 23.3,
    "future_male": 21.1,
    "future_female": 26.0,
}
PARTNERED_AT_60 = {"male": 90, "female": 85}
AGE_GAP = 3
# In £m, from its sections 3 and 4.
PUBLISHED = {"deferred": 32.0, "pensioner": 109.2, "total": 141.1}
SENSITIVITIES = {
    "Discount rate 0.5% higher; published £132m": {"discount_rate": 0.5},
    "Discount rate 0.5% lower; published £151m": {"discount_rate": -0.5},
    "CPI 0.2% higher; published £144m": {"pension_increases": 0.2},
    "CPI 0.2% lower; published £138m": {"pension_increases": -0.2},
    "A year's more life; published about +5%": {"future_life": 1, "pensioner_life": 1},
}
SEEDS = range(1, 11)


def partnered() -> dict[str, dict[str, float]]:
    """The report's share is at retirement. For older members, the partner must have lived since."""
    mortality = fitted(LIVES)
    ages = np.arange(60, 105)
    shares = {}
    for sex, name in enumerate(SEXES):
        partners_ages = ages + (AGE_GAP if sex else -AGE_GAP)
        surviving = np.cumprod(np.append(1, 1 - mortality.rates[1 - sex, partners_ages[:-1]]))
        shares[name] = dict(zip(map(str, ages), PARTNERED_AT_60[name] * surviving, strict=True))
    return shares


def reports_basis(**changes: Any) -> Assumptions:
    given = {
        "valuation_date": DAY,
        "defaults": "nil",
        "discount_rate": 1,
        "pension_increases": 2,
        "mortality": LIVES,
        "partnered": partnered(),
        "partner_age_gap": AGE_GAP,
        "commutation": 50,
    }
    return basis(**given | changes)


def _total(members: dict[str, Any], on: Assumptions) -> float:
    return results(value(members, on), on)["liabilities"]["total"]


def weighted_age(members: dict[str, Any], on: Assumptions) -> float:
    """Liabilities are linear in the pensions, so weighting those by age weights the liabilities."""
    ages = (day_number(DAY) - members["born"]) / DAYS
    pensions = {
        name: members[name] * ages for name in members.keys() & {"pension", "pension_80ths"}
    }
    return _total(members | pensions, on) / _total(members, on)


def drawn(status: str, on: Assumptions, seed: int) -> dict[str, Any]:
    """The report weights ages by liability, so the draw is shifted until these members' match."""
    wanted = summary = SUMMARIES[status]
    for _ in range(20):
        members = read(fictional_members({status: summary}, DAY, seed))
        shortfall = wanted.average_age - weighted_age(members, on)
        if abs(shortfall) < 0.01:
            return members
        summary = summary._replace(average_age=summary.average_age + shortfall)
    raise RuntimeError(f"The {status} members' average age did not settle.")


def valued(on: Assumptions, files: list[dict[str, Any]]) -> dict[str, Any]:
    return results(sum(value(members, on) for members in files), on)


def _millions(on: Assumptions, files: list[dict[str, Any]], part: str = "total") -> float:
    return valued(on, files)["liabilities"][part] / 1e6


def main() -> None:
    on = reports_basis()
    draws = [[drawn(status, on, seed) for status in SUMMARIES] for seed in SEEDS]
    files = draws[0]
    for part, published in PUBLISHED.items():
        ours, *others = (_millions(on, each, part) for each in draws)
        show(
            f"Scottish Homes, {part}; published £{published}m",
            f"£{ours:.1f}m, {ours / published - 1:+.1%}",
        )
        show("  Over ten draws", f"£{min(ours, *others):.1f}m to £{max(ours, *others):.1f}m")
    show(
        "Its duration; published 13.4 years", f"{valued(on, files)['durations']['total']:.1f} years"
    )
    changed = {name: on.varied(change) for name, change in SENSITIVITIES.items()}
    changed["Ours: the share with partners stays as at 60"] = reports_basis(
        partnered=PARTNERED_AT_60
    )
    changed["Ours: death grants of 3 years, and a 5-year guarantee"] = reports_basis(
        deferred_death_grant=3, pension_guarantee=5
    )
    total = _millions(on, files)
    for name, varied in changed.items():
        ours = _millions(varied, files)
        show(name, f"£{ours:.1f}m, {ours / total - 1:+.1%}")
