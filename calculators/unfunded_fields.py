"""What an unfunded scheme's valuation is made from."""

from calculators.fields import Field

_RATE_WINS = "If given, this is used, and the one worked out from amounts is shown beside it."


def _amount(name: str, label: str, hint: str = "", low: float = 0, required: bool = False) -> Field:
    return Field(name, label, "£m", low, 5_000_000, required, hint)


def _rate(
    name: str, label: str, hint: str = "", low: float = -100, required: bool = False
) -> Field:
    return Field(name, label, "%", low, 100, required, hint)


def _contribution(name: str, label: str, hint: str = "", required: bool = False) -> Field:
    return Field(name, label, "%", 0, 100, required, hint, fraction_below=1)


def _table(name: str, label: str, *columns: Field, hint: str = "") -> Field:
    return Field(name, label, "table", required=False, hint=hint, columns=columns)


SECTIONS = {
    "The valuation": (
        Field("scheme", "Scheme", "text"),
        Field("date", "Valuation date", "date"),
        Field("source", "Where the figures come from", "text", required=False),
        _amount("rounding", "Amounts are rounded to the nearest", "Totals are checked to this."),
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
            "If given, this is used, and checked against the years above.",
        ),
    ),
    "Liabilities": (
        _amount("active", "Active members"),
        _amount("deferred", "Deferred members"),
        _amount("pensioner", "Pensioners and dependants"),
        _amount(
            "liabilities",
            "Total liabilities",
            "If given, this is used, and checked against its parts.",
        ),
    ),
    "Spreading": (
        _amount("pay", "Pensionable pay a year, at the valuation date", low=0.001),
        Field("discount_rate", "Discount rate", "%", -5, 20, required=False, fraction_below=0.2),
        Field("pay_growth", "Growth of total pay", "%", -5, 20, required=False, fraction_below=0.2),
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
            hint="Give an amount or a rate.",
        ),
        _contribution("paid_by_employers", "Employers' rate until the new one starts"),
        _contribution("paid_by_members", "Members' rate until then"),
        _contribution("interim_cost", "Cost of benefits until then"),
        _rate(
            "interim_rate",
            "Adjustment for the deficit arising until then",
            f"Negative for a surplus. {_RATE_WINS}",
        ),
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
        _contribution("member_yield", "Members' contribution yield", _RATE_WINS),
        _rate("ill_health_charges", "Ill-health charges that employers pay separately", low=0),
        _rate("stated_rate", "Employer rate as reported", "To check the parts against."),
    ),
    "Cost control": (
        _rate("cap", "Employer cost cap", "Leave it empty for no cost control test.", low=1),
        _rate("cap_future_cost", "Cost cap future service cost", low=1),
        _amount("cap_liabilities", "Cost cap liabilities"),
        _amount("core_fund", "Core cost cap fund"),
        _amount("economic_fund", "Economic cost cap fund"),
        _rate("core_past", "Core past service cost", _RATE_WINS),
        _rate("economic_past", "Economic past service cost", _RATE_WINS),
        _rate("immunity", "Cumulative future service technical immunity adjustment"),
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
FIELDS = tuple(field for section in SECTIONS.values() for field in section)
LABELS = {field.name: field.label for field in FIELDS}
