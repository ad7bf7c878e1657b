"""Labels in the data specifications that mean something only under their subheading.

A label or subheading that ends in "…" may go on with any words.
"""

from typing import NamedTuple

Keys = dict[str, tuple[str, ...]]


class Group(NamedTuple):
    headings: tuple[str, ...]
    # By label. A key may have a gap for the sex, basis or group that another heading gives.
    keys: Keys


def _members(status: str, headings: tuple[str, ...], *amounts: str) -> Group:
    labels = {
        **dict.fromkeys(("Number of members", "Number"), "number"),
        **dict.fromkeys(
            ("Unweighted average age", "Average age", "Average age (weighted as appropriate)"),
            "average_age",
        ),
        **dict.fromkeys(amounts, "amount"),
    }
    keys: Keys = {label: (f"members.{status}.{{sex}}.{what}",) for label, what in labels.items()}
    return Group(headings, keys)


def _rates(key: str) -> Keys:
    before = f"{key}.discount_rate_pre_retirement"
    after = f"{key}.discount_rate_post_retirement"
    # The form asks for the two separately only "if applicable", so one figure stands for both.
    one_for_both = (
        "Nominal discount rate",
        "Nominal discount rate (pre & post retirement separately if applicable)",
    )
    return {
        **dict.fromkeys(one_for_both, (before, after)),
        "Pre retirement discount rate": (before,),
        "Nominal discount rate (pre retirement)": (before,),
        "Post retirement discount rate": (after,),
        "Nominal discount rate (post retirement)": (after,),
        **dict.fromkeys(("RPI inflation", "RPI"), (f"{key}.rpi",)),
        **dict.fromkeys(("CPI inflation rate", "CPI inflation", "CPI"), (f"{key}.cpi",)),
        "Earnings inflation": (f"{key}.earnings",),
    }


def _climate(scenario: str, heading: str) -> Group:
    key = f"climate.{scenario}"
    own: Keys = {
        **dict.fromkeys(("Funding level at 31 March", "Funding level"), (f"{key}.funding_level",)),
        "Success percentage at 31 March": (f"{key}.success",),
        "Change in assumptions volatility": (f"{key}.volatility",),
    }
    return Group((heading,), own | _rates(key))


def _life_expectancies() -> Keys:
    lives = {
        "pensioner": "Pensioner members aged 65 (for members retiring on normal health)",
        "future": "Active / deferred members at age 65 if they are currently aged 45",
    }
    return {
        f"{who} ({improved} mortality improvements)": (
            f"life.group_{{group}}.{life}_{{sex}}.{improved}_improvements",
        )
        for life, who in lives.items()
        for improved in ("with", "without")
    }


_IN_PAYMENT = ("Total annual pensions in payment", "Total annual pensions in payment at 31 March…")
GROUPS = (
    _members(
        "active",
        ("Active members",),
        "Total rate of annual actual pensionable pay…",
        "Total annual pensionable pay",
    ),
    _members(
        "deferred", ("Deferred members", "Deferred member"), "Total annual preserved pension…"
    ),
    _members("pensioner", ("Pensioners (former members)",), *_IN_PAYMENT),
    _members("dependant", ("Pensioners (dependants…",), *_IN_PAYMENT),
    Group(("Provide assumptions used for past service…",), _rates("assumptions.past")),
    Group(("Provide assumptions used for future contributions…",), _rates("assumptions.future")),
    Group(
        ("Short term assumptions…",),
        {
            "CPI": ("assumptions.short_term.cpi",),
            "Salary increases": ("assumptions.short_term.earnings",),
            "Discount rate": ("assumptions.short_term.discount_rate",),
        },
    ),
    Group(("Assumed life expectancy for…",), _life_expectancies()),
    Group(
        ("Past service liability – split between…", "Past service liability"),
        {
            "Actives": ("{basis}.liabilities_active",),
            **dict.fromkeys(("Deferred", "Deferreds"), ("{basis}.liabilities_deferred",)),
            "Pensioners": ("{basis}.liabilities_pensioner",),
            "Total": ("{basis}.liabilities",),
        },
    ),
    _climate("base", "Base case"),
    _climate("paris", "Paris scenario"),
    _climate("high_temperature", "High temperature scenario"),
    _climate("alternative", "Alternative scenario"),
)
