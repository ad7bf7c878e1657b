"""What GAD holds about a fund for a round, apart from its return."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from measures.register import MEASURES


@dataclass(frozen=True)
class Reference:
    """One fund's reference data, as `LABELS` describes it. Money is in £m, and 4.8 means 4.8%."""

    open: bool = True
    guarantee: bool = False
    ranked: bool = True
    shock_base: str = "spending"
    spending_power: float | None = None
    tax_raising_share: float | None = None
    members_group_1: int | None = None
    members_group_2: int | None = None
    members_group_3: int | None = None
    members_group_4: int | None = None
    # Set only by an employer schedule in which some employer's backing differs from its group's.
    members_without_backing: int | None = None
    benefits_paid: float | None = None
    expected_return: float | None = None
    best_estimate_liabilities: float | None = None
    best_estimate_employer_cost: float | None = None
    exempt: tuple[str, ...] = ()

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        return cls(**{**data, "exempt": tuple(data["exempt"])})


MEMBER_GROUPS = tuple(f"members_group_{group}" for group in (1, 2, 3, 4))

# What a shock can be measured against.
SHOCK_BASES = {"spending": "Spending power", "pay": "Pay"}

# GAD's own figures, which override ours. They hold for one valuation date.
OWN_FIGURES = ("best_estimate_liabilities", "best_estimate_employer_cost", "expected_return")

LABELS = {
    "open": "Open to new members",
    "guarantee": "Backed by a government guarantee",
    "ranked": "Counted in the ranks",
    "shock_base": "Shocks are measured against",
    "spending_power": "Core Spending Power or Welsh financing",
    "tax_raising_share": "Share that belongs to tax-raising employers",
    "members_group_1": "Members in employer group 1",
    "members_group_2": "Members in employer group 2",
    "members_group_3": "Members in employer group 3",
    "members_group_4": "Members in employer group 4",
    "members_without_backing": "Members without statutory backing, where not groups 3 and 4",
    "benefits_paid": "One year's benefits, without transfers",
    "expected_return": "GAD's expected return",
    "best_estimate_liabilities": "GAD's best estimate liabilities",
    "best_estimate_employer_cost": "GAD's best estimate employer cost",
    "exempt": "Measures that do not apply",
}
UNITS = {
    "spending_power": "£m",
    "tax_raising_share": "%",
    "benefits_paid": "£m",
    "expected_return": "%",
    "best_estimate_liabilities": "£m",
    "best_estimate_employer_cost": "%",
}


def _show_number(number: float, unit: str) -> str:
    digits = f"{number:,.10g}"
    if unit == "£m":
        return f"£{digits}m"
    return f"{digits}{unit}"


def show_reference(name: str, value: Any) -> str:
    """The value of a field of the reference data, in words and with its unit."""
    if value is None:
        return "Not given"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, tuple | list):
        return ", ".join(MEASURES[key].name for key in value) or "None"
    if isinstance(value, int | float):
        return _show_number(value, UNITS.get(name, ""))
    return SHOCK_BASES.get(value, str(value))
