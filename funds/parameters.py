"""Every number and switch that a rule book must give, with its unit and possible values."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from funds.measures import MEASURES

OFF = "off"
OURS = "our assumption"


@dataclass(frozen=True)
class Parameter:
    key: str
    label: str
    unit: str
    low: float = 0
    high: float = 100
    choices: tuple[str, ...] = ()
    may_be_off: bool = False

    @property
    def group(self) -> str:
        return self.key.partition(".")[0]

    @property
    def title(self) -> str:
        return f"{GROUPS[self.group]}: {self.label}"

    def problem(self, value: Any) -> str | None:
        """What the value must be, or None where it will do."""
        if self.choices:
            return None if value in self.choices else f"must be one of: {', '.join(self.choices)}"
        if self.unit == "date":
            try:
                year = date.fromisoformat(value).year
            except (TypeError, ValueError):
                return "must be a date such as 2025-03-31"
            return None if 2000 <= year <= 2090 else "must be between 2000 and 2090"
        if self.may_be_off and value == OFF:
            return None
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not is_number or not self.low <= value <= self.high:
            either = f", or {OFF}" if self.may_be_off else ""
            return f"must be a number from {self.low:g} to {self.high:g}{either}"
        if self.unit == "count" and value != int(value):
            return "must be a whole number"
        return None


def _basis(group: str) -> list[Parameter]:
    # The lower bound stops 0.048 passing for 4.8%.
    return [
        Parameter(f"{group}.discount_rate", "Discount rate", "% pa", 0.25, 15),
        Parameter(f"{group}.earnings_growth", "Earnings growth", "% pa", 0.25, 15),
        Parameter(f"{group}.pension_increases", "Pension increases", "% pa", 0.25, 15),
    ]


def _limit(key: str, label: str, unit: str, low: float = 0) -> Parameter:
    return Parameter(key, label, unit, low, may_be_off=True)


def _choice(key: str, label: str, *choices: str) -> Parameter:
    return Parameter(key, label, "choice", choices=choices)


ASSET_CLASSES = {
    "equities": "Equities",
    "property": "Property",
    "multi_asset": "Multi asset funds",
    "infrastructure_equity": "Infrastructure – equity type",
    "hedge_funds": "Hedge funds",
    "commodities": "Commodities",
    "other_return_seeking": "Other investments – return seeking",
    "bonds": "Bonds",
    "cash": "Cash and net current assets",
    "infrastructure_debt": "Infrastructure – debt type",
    "insurance_policies": "Insurance policies",
    "insured_annuities": "Deferred or immediate fully insured annuities",
    "abc": "ABC arrangements",
    "other_defensive": "Other investments – defensive",
}

GROUPS = {
    "valuation": "Valuation",
    "best_estimate": "Best estimate basis",
    "sab": "SAB basis",
    "returns": "Expected returns",
    "mix": "Asset classes",
    "restatement": "Restating from the SAB basis",
    **MEASURES,
    "surplus_screen": "Screen for large surpluses",
    "consistency": "Consistency",
}

_DECLARED = [
    Parameter("valuation.date", "Valuation date", "date"),
    Parameter("valuation.cycle", "Years since the previous valuation", "count", 1, 10),
    Parameter("valuation.spread_years", "Standard recovery period", "years", 1, 50),
    Parameter("valuation.regulation", "Regulation that governs valuations", "count", 1, 999),
    *_basis("best_estimate"),
    *_basis("sab"),
    _limit("sab.promotional_pay", "Promotional pay, in valuing members", "% pa"),
    _limit("sab.commutation", "Commutation, in valuing members", "%"),
    _limit("sab.fifty_fifty", "50/50 take-up, in valuing members", "%"),
    Parameter("returns.return_seeking", "Return on return-seeking assets", "% pa", 0.25, 20),
    Parameter("returns.defensive", "Return on defensive assets", "% pa", -5, 20),
    _limit("returns.risk_free", "Risk-free rate", "% pa", -5),
    *(
        _choice(f"mix.{key}", label, "return_seeking", "defensive")
        for key, label in ASSET_CLASSES.items()
    ),
    Parameter("restatement.active", "Duration of active liabilities", "years", 0, 60),
    Parameter("restatement.active_pay", "Years that they follow pay", "years", 0, 60),
    Parameter("restatement.deferred", "Duration of deferred liabilities", "years", 0, 60),
    Parameter("restatement.pensioner", "Duration of pensioner liabilities", "years", 0, 60),
    Parameter("restatement.whole_fund", "Duration of all liabilities", "years", 0, 60),
    Parameter("restatement.accrual", "Duration of a year's accrual", "years", 0, 60),
    Parameter("restatement.close_margin", "Margin that makes a flag close", "%", 0, 25),
    *(_choice(f"{key}.use", "Use", "flagged", "proposed", OFF) for key in MEASURES),
    _choice("open_fund.closed", "Flag when closed with no guarantee", "red", "amber", "green"),
    Parameter(
        "sab_funding_level.amber_lowest",
        "Lowest funds that are amber",
        "count",
        1,
        50,
        may_be_off=True,
    ),
    _limit("non_statutory.amber_from", "Amber from", "%"),
    _limit("non_statutory.red_over", "Red over", "%"),
    Parameter("asset_shock.fall", "Fall in return-seeking assets", "%", 1, 100),
    _choice("asset_shock.base", "Measured against", "reference", "pay"),
    _limit("asset_shock.amber_over", "Amber over, on spending power", "%"),
    _limit("asset_shock.red_over", "Red over, on spending power", "%"),
    _limit("asset_shock.amber_over_on_pay", "Amber over, on pay", "%"),
    _limit("asset_shock.red_over_on_pay", "Red over, on pay", "%"),
    _limit("employer_default.amber_over", "Amber over, on spending power", "%"),
    _limit("employer_default.amber_over_on_pay", "Amber over, on pay", "%"),
    _limit("deficit_period.amber_from", "Amber from", "years"),
    _limit("required_return.amber_over", "Amber over", "times the discount rate"),
    _limit("required_return.red_over", "Red over", "times the discount rate"),
    _limit("repayment_shortfall.amber_to", "Amber at or below", "% of pay", -100),
    _limit("repayment_shortfall.red_below", "Red below", "% of pay", -100),
    _limit("return_scope.amber_below", "Amber below", "% pa", -100),
    _limit("return_scope.red_below", "Red below", "% pa", -100),
    _choice("deficit_reconciliation.in_surplus", "A fund in surplus is", "tested", "green"),
    _limit("surplus_retention.amber_to", "Amber at or below", "years"),
    Parameter("surplus_screen.best_funded", "Best funded: the top", "%"),
    Parameter("surplus_screen.well_funded", "Well funded and paying most: the top", "%"),
    Parameter(
        "consistency.outlier_ranges",
        "An outlier lies beyond the quartiles by",
        "interquartile ranges",
        0.5,
        10,
    ),
]
PARAMETERS = {p.key: p for group in GROUPS for p in _DECLARED if p.group == group}

# In each pair the first may not exceed the second, or the bands would overlap.
ORDERED = [
    ("non_statutory.amber_from", "non_statutory.red_over"),
    ("asset_shock.amber_over", "asset_shock.red_over"),
    ("asset_shock.amber_over_on_pay", "asset_shock.red_over_on_pay"),
    ("required_return.amber_over", "required_return.red_over"),
    ("repayment_shortfall.red_below", "repayment_shortfall.amber_to"),
    ("return_scope.red_below", "return_scope.amber_below"),
    ("returns.defensive", "returns.return_seeking"),
]
