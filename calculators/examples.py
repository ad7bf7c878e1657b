"""A worked example for each calculator, as a person would type it. None is a real case."""

from collections.abc import Mapping
from typing import NamedTuple


class Example(NamedTuple):
    story: str
    typed: Mapping[str, str]


AVC = Example(
    "A fictional member retires at 64 with £20,000 of additional voluntary contributions. This is "
    "example 1 in GAD's guidance of 2020.",
    {"born": "18 May 1956", "on": "30 June 2020", "fund": "20,000"},
)
GUARANTEE = Example(
    "A fund's assets have fallen to £90m by 2008, against liabilities of £128m. These fictional "
    "figures are scenario 3.0 in the Scottish Homes guarantee of 2005, which rounds the answer.",
    {"year": "2008", "assets": "90", "liabilities": "128", "bond_yield": "4.7"},
)
COST_CONTROL = Example(
    "A fictional scheme has a core cost below the floor of its corridor, but an economic cost "
    "inside it. Set the economic past service cost to -5 to see a breach.",
    {
        "cap": "16.0",
        "future_cost": "25.0",
        "member_yield": "9.0",
        "core_past": "-1.0",
        "economic_past": "0.5",
        "immunity": "3.0",
    },
)
UNFUNDED = Example(
    "A fictional scheme has a deficit of £200m, which is spread over 15 years.",
    {
        "scheme": "Fictional example scheme",
        "date": "31 March 2020",
        "source": "a fictional example",
        "assets": "1,800",
        "active": "800",
        "deferred": "200",
        "pensioner": "1,000",
        "pay": "250",
        "discount_rate": "3.7",
        "pay_growth": "3.8",
        "accrual": "70",
        "paid_by_employers": "18",
        "paid_by_members": "9",
        "interim_cost": "28",
        "member_yield": "9",
    },
)
