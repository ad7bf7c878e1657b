"""What an unfunded scheme's valuation is made from."""

from calculators import cost_control
from calculators.fields import Field

_RATE_WINS = "Leave it empty to have it worked out. If you give it, yours is used."


def _amount(name: str, label: str, hint: str = "", low: float = 0, required: bool = False) -> Field:
    return Field(name, label, "£m", low, 5_000_000, required, hint)


def _rate(
    name: str, label: str, hint: str = "", low: float = -100, required: bool = False
) -> Field:
    return Field(name, label, "%", low, 100, required, hint, per="of pay")


def _contribution(name: str, label: str, hint: str = "", required: bool = False) -> Field:
    return Field(name, label, "%", 0, 100, required, hint, fraction_below=1, per="of pay")


def _table(name: str, label: str, *columns: Field, hint: str = "") -> Field:
    return Field(name, label, "table", required=False, hint=hint, columns=columns)


SECTIONS = {
    "The valuation": (
        Field("scheme", "Scheme", "text"),
        Field("source", "Where the figures come from", "text", required=False),
        Field("date", "Valuation date", "date"),
        _amount(
            "rounding",
            "Amounts are rounded to the nearest",
            "Totals are checked to within this. It is optional.",
        ),
    ),
    "Notional assets": (
        _amount("opening_assets", "Notional assets at the last valuation"),
        _table(
            "movements",
            "Each year since",
            Field("", "Year", "text"),
            _amount("", "Income", required=True),
            _amount("", "Benefits", required=True),
            _rate("", "Return", low=-20, required=True),
        ),
        _amount(
            "assets",
            "Notional assets now",
            "Leave it empty to roll the last figure forward. If you give it, yours is used.",
        ),
    ),
    "Liabilities": (
        _amount("active", "Active members"),
        _amount("deferred", "Deferred members"),
        _amount("pensioner", "Pensioners and dependants"),
        _amount(
            "liabilities",
            "Total liabilities",
            "Leave it empty to add up the three parts. If you give it, yours is used.",
        ),
    ),
    "Spreading": (
        _amount("pay", "Pensionable pay a year, at the valuation date", low=0.001),
        Field(
            "discount_rate",
            "Discount rate",
            "%",
            -5,
            20,
            required=False,
            fraction_below=0.2,
            per="a year",
        ),
        Field(
            "pay_growth",
            "Growth of total pay",
            "%",
            -5,
            20,
            required=False,
            fraction_below=0.2,
            per="a year",
        ),
        Field("delay", "Years until the new rate starts", "years", 0, 10),
        Field("spread", "Years to spread over", "years", 1, 50),
    ),
    "The employer rate": (
        _amount("accrual", "Cost of a year's future benefits"),
        _rate("future_cost", "Cost of future benefits, as a rate", _RATE_WINS, low=1),
        _rate("deficit_rate", "Adjustment for the deficit", _RATE_WINS),
        _table(
            "others",
            "Other liabilities",
            Field("", "Name", "text"),
            _amount("", "Amount"),
            _rate("", "Rate"),
            hint="Each needs an amount or a rate.",
        ),
    ),
    "Until the new rate starts": (
        _contribution("paid_by_employers", "Employers' rate until the new one starts"),
        _contribution("paid_by_members", "Members' rate until the new one starts"),
        _contribution("interim_cost", "Cost of benefits until the new rate starts"),
        _rate(
            "interim_rate",
            "Adjustment for the deficit arising until the new rate starts",
            f"It is negative for a surplus. {_RATE_WINS}",
        ),
    ),
    "Members' contributions": (
        _contribution("member_yield", "Members' contribution yield", _RATE_WINS),
        _table(
            "bands",
            "Members' contribution bands",
            Field("", "From pay of", "£", 0, 1e7),
            _contribution("", "Rate", required=True),
        ),
        _table(
            "pay_list",
            "Pay list",
            Field("", "Whole-time pay", "£", 0, 1e7),
            Field("", "Actual pay, if less", "£", 0, 1e7, required=False),
        ),
    ),
    "Ill-health charges and the reported rate": (
        _rate("ill_health_charges", "Ill-health charges that employers pay separately", low=0),
        _rate(
            "stated_rate",
            "Employer rate as reported",
            "It is optional, and is checked against the parts.",
        ),
    ),
    "Cost control": (
        _rate("cap", "Employer cost cap", cost_control.CAP, low=1),
        _rate("cap_future_cost", "Cost cap future service cost", cost_control.FUTURE_COST, low=1),
        _amount("cap_liabilities", "Cost cap liabilities"),
        _amount("core_fund", "Core cost cap fund"),
        _amount("economic_fund", "Economic cost cap fund"),
        _rate("core_past", "Core past service cost", _RATE_WINS),
        _rate("economic_past", "Economic past service cost", _RATE_WINS),
        _rate(
            "immunity",
            "Cumulative future service technical immunity adjustment",
            cost_control.IMMUNITY,
        ),
        _table(
            "sensitivities",
            "Sensitivities",
            Field("", "Change of assumption", "text"),
            _rate("", "Change in employer rate", required=True),
            _rate("", "In core cost", required=True),
            _rate("", "In economic cost, if known"),
        ),
    ),
}
NOTES = {
    "Notional assets": (
        "An unfunded scheme has no investments, so its assets are a running account. Give today's "
        "figure, or the last valuation's and each year since."
    ),
    "Liabilities": "Give the three parts, or the total, or both.",
    "Spreading": "These turn an amount, such as the deficit, into a percentage of pay.",
    "The employer rate": "For each part, give either its rate or the amount to work it out from.",
    "Until the new rate starts": (
        "A further deficit or surplus builds up while the old rates are paid. Give the first three "
        "figures, or the adjustment itself."
    ),
    "Members' contributions": (
        "The yield is the average rate that members pay. Give it, or the bands and a pay list."
    ),
    "Cost control": "Leave the employer cost cap empty if you do not need the cost control test.",
}
OPTIONAL_SECTIONS = ("Ill-health charges and the reported rate", "Cost control")
FIELDS = tuple(field for section in SECTIONS.values() for field in section)
LABELS = {field.name: field.label for field in FIELDS}
