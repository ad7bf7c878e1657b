"""Labels in the data specifications that mean something only under their subheading."""

from typing import NamedTuple


class Group(NamedTuple):
    # A subheading matches if it starts with one of these, or is one that ends in a full stop.
    headings: tuple[str, ...]
    # By label. A key may have a gap for the sex or the basis that a heading further up gives.
    keys: dict[str, str]


def _members(status: str, headings: tuple[str, ...], *amounts: str) -> Group:
    labels = {
        **dict.fromkeys(("Number of members", "Number"), "number"),
        **dict.fromkeys(("Unweighted average age", "Average age"), "average_age"),
        **dict.fromkeys(amounts, "amount"),
    }
    return Group(
        headings, {label: f"members.{status}.{{sex}}.{what}" for label, what in labels.items()}
    )


def _rates(key: str) -> dict[str, str]:
    labels = {
        "Pre retirement discount rate": "discount_rate_pre_retirement",
        "Post retirement discount rate": "discount_rate_post_retirement",
        **dict.fromkeys(("RPI inflation", "RPI"), "rpi"),
        **dict.fromkeys(("CPI inflation rate", "CPI inflation", "CPI"), "cpi"),
        "Earnings inflation": "earnings",
    }
    return {label: f"{key}.{name}" for label, name in labels.items()}


def _climate(scenario: str, *headings: str) -> Group:
    key = f"climate.{scenario}"
    own = {
        **dict.fromkeys(("Funding level at 31 March", "Funding level"), f"{key}.funding_level"),
        "Success percentage at 31 March": f"{key}.success",
        "Change in assumptions volatility": f"{key}.volatility",
    }
    return Group(headings, own | _rates(key))


_IN_PAYMENT = "Total annual pensions in payment"
GROUPS = (
    _members(
        "active",
        ("Active members.",),
        "Total rate of annual actual pensionable pay",
        "Total annual pensionable pay",
    ),
    _members(
        "deferred", ("Deferred members.", "Deferred member."), "Total annual preserved pension"
    ),
    _members("pensioner", ("Pensioners (former members).",), _IN_PAYMENT),
    _members("dependant", ("Pensioners (dependants",), _IN_PAYMENT),
    Group(("Provide assumptions used for past service",), _rates("assumptions.past")),
    Group(("Provide assumptions used for future contributions",), _rates("assumptions.future")),
    Group(
        ("Short term assumptions",),
        {
            "CPI": "assumptions.short_term.cpi",
            "Salary increases": "assumptions.short_term.earnings",
            "Discount rate": "assumptions.short_term.discount_rate",
        },
    ),
    Group(
        ("Past service liability – split between",),
        {
            "Actives": "{basis}.liabilities_active",
            **dict.fromkeys(("Deferred", "Deferreds"), "{basis}.liabilities_deferred"),
            "Pensioners": "{basis}.liabilities_pensioner",
            "Total": "{basis}.liabilities",
        },
    ),
    _climate("base", "Base case."),
    _climate("paris", "Paris scenario."),
    _climate("high_temperature", "High temperature scenario."),
    _climate("alternative", "Alternative scenario."),
)
