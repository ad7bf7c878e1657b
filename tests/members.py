"""Fictional members, and a basis with every decrement on."""

from datetime import date

from modelling.valuation.engine.assumptions import read_assumptions
from modelling.valuation.engine.fictional import Summary, fictional_members
from modelling.valuation.engine.valuing import as_arrays
from modelling.valuation.readers.members import read_members

DAY = date(2022, 3, 31)
LIVES = {
    "pensioner_male": 21.2,
    "pensioner_female": 24.2,
    "future_male": 23.5,
    "future_female": 26.1,
}


def basis(**changes):
    rates = {"discount_rate": 4.8, "pension_increases": 2.4, "earnings_growth": 3.9}
    plain = {
        "valuation_date": DAY,
        "benefits": "lgps",
        "defaults": "illustrative",
        "mortality": LIVES,
    }
    return read_assumptions(rates | plain | changes)


def members_file(count, seed=1):
    shares = {
        "active": (0.32, 46, 20_000),
        "deferred": (0.36, 48, 1500),
        "pensioner": (0.28, 72, 5000),
        "dependant": (0.04, 76, 3000),
    }
    summaries = {
        status: Summary(round(count * share), age, count * share * amount)
        for status, (share, age, amount) in shares.items()
    }
    return fictional_members(summaries, DAY, seed)


def read(data):
    reading = read_members(data, "members.csv")
    assert not reading.findings, reading.findings[:3]
    return as_arrays(reading.columns)
