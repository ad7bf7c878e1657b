"""Every number and switch in a rule book. Each measure declares its own, and the rest are here."""

from funds.usual_ranges import USUAL_RANGES
from measures.parameter import Parameter, choice
from measures.register import MEASURES, measure_names


def _basis(group: str) -> list[Parameter]:
    # The lower bound stops 0.048 passing for 4.8%.
    return [
        Parameter(f"{group}.discount_rate", "Discount rate", "% pa", 0.25, 15),
        Parameter(f"{group}.earnings_growth", "Earnings growth", "% pa", 0.25, 15),
        Parameter(f"{group}.pension_increases", "Pension increases", "% pa", 0.25, 15),
    ]


def _limit(key: str, label: str, unit: str, low: float = 0) -> Parameter:
    """A parameter that a rule book may switch off."""
    return Parameter(key, label, unit, low, may_be_off=True)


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
    **measure_names(),
    "surplus_screen": "Screen for large surpluses",
    "consistency": "Consistency",
    "usual": "Usual ranges",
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
        choice(f"mix.{key}", label, "return_seeking", "defensive")
        for key, label in ASSET_CLASSES.items()
    ),
    Parameter("restatement.active", "Duration of active liabilities", "years", 0, 60),
    Parameter("restatement.active_pay", "Years that they follow pay", "years", 0, 60),
    Parameter("restatement.deferred", "Duration of deferred liabilities", "years", 0, 60),
    Parameter("restatement.pensioner", "Duration of pensioner liabilities", "years", 0, 60),
    Parameter("restatement.whole_fund", "Duration of all liabilities", "years", 0, 60),
    Parameter("restatement.accrual", "Duration of a year's accrual", "years", 0, 60),
    Parameter(
        "restatement.other_differences",
        "Fitted factor for the bases' other differences",
        "%",
        80,
        120,
        when_not_stated=100,
    ),
    Parameter("restatement.close_margin", "Margin that makes a flag close", "%", 0, 25),
    *(parameter for measure in MEASURES.values() for parameter in measure.parameters()),
    *(parameter for usual in USUAL_RANGES for parameter in usual.parameters()),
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
# By key, in the order of their groups.
PARAMETERS = {
    parameter.key: parameter
    for group in GROUPS
    for parameter in _DECLARED
    if parameter.group == group
}

# In each pair, the first must not exceed the second.
ORDERED = [
    *(pair for measure in MEASURES.values() for pair in measure.ordered_parameters()),
    *((usual.key("low"), usual.key("high")) for usual in USUAL_RANGES),
    ("returns.defensive", "returns.return_seeking"),
]


def title_of(key: str) -> str:
    """A parameter's group and label, such as "Valuation: Valuation date"."""
    parameter = PARAMETERS[key]
    return f"{GROUPS[parameter.group]}: {parameter.label}"
