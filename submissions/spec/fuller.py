"""The fuller return: the data specifications in EW Appendix F and S Appendix E."""

from collections.abc import Iterator
from dataclasses import replace

from funds.parameters import ASSET_CLASSES
from submissions.spec.items import (
    ACCRUAL_COST,
    AGE,
    ANSWER,
    ASSUMED_RATE,
    CHANCE,
    COUNT,
    DATE,
    LIFE,
    PART_OF_FUND,
    PAYROLL,
    PENSIONS,
    PERIOD,
    SHARE,
    SURPLUS,
    TEXT,
    YEARLY_AMOUNT,
    Item,
    Kind,
    Section,
)

STATUSES = {
    "active": ("Active members", "total annual pensionable pay"),
    "deferred": ("Deferred members", "total annual preserved pension"),
    "pensioner": ("Pensioners (former members)", "total annual pensions in payment"),
    "dependant": ("Pensioners (dependants)", "total annual pensions in payment"),
}
CLIMATE_SCENARIOS = {
    "base": "Base case",
    "paris": "Paris scenario",
    "high_temperature": "High temperature scenario",
    "alternative": "Alternative scenario",
}
BOND_TYPES = {
    "government": "fixed interest government bonds",
    "investment_grade": "fixed interest non-government bonds (investment grade)",
    "high_yield": "fixed interest non-government bonds (high yield)",
    "inflation_linked": "inflation linked bonds",
}
EQUITY_TYPES = {
    "uk": "UK equities",
    "overseas": "overseas equities",
    "private": "unquoted or private equities",
}
_RATES = {
    "discount_rate_pre_retirement": "discount rate before retirement",
    "discount_rate_post_retirement": "discount rate after retirement",
    "rpi": "RPI inflation",
    "cpi": "CPI inflation",
    "earnings": "earnings inflation",
}


def _members() -> Iterator[Item]:
    for status, (who, amount) in STATUSES.items():
        kind = replace(PAYROLL, unit="£m pa") if status == "active" else PENSIONS
        for sex in ("male", "female", "all"):
            key, label = f"members.{status}.{sex}", f"{who}, {sex}"
            guidance = (
                "This is needed only if you do not give men and women separately."
                if sex == "all"
                else ""
            )
            yield Item(
                f"{key}.number", f"{label}: number", COUNT, asks_previous=True, guidance=guidance
            )
            yield Item(f"{key}.average_age", f"{label}: average age", AGE, asks_previous=True)
            yield Item(
                f"{key}.amount", f"{label}: {amount}", kind, asks_previous=True, guidance=guidance
            )


def _rates(key: str, label: str, asks_previous: bool = True) -> list[Item]:
    return [
        Item(f"{key}.{name}", f"{label}: {rate}", ASSUMED_RATE, asks_previous)
        for name, rate in _RATES.items()
    ]


def _assumptions(key: str, prefix: str = "") -> tuple[Item, ...]:
    def label(text: str) -> str:
        return f"{prefix}{text}".capitalize()

    def as_gad_asks(words: str) -> tuple[str, ...]:
        """GAD's own wording is an alias on the main basis only, since it must name one item."""
        if prefix:
            return ()
        return (words,)

    short_term = replace(ASSUMED_RATE, usual=(0, 12), by_round=None)
    return (
        Item(
            f"{key}.liabilities_share",
            label("proportion of liabilities valued on these assumptions"),
            SHARE,
            aliases=as_gad_asks("Specify what proportion of the liabilities is calculated…"),
        ),
        *_rates(f"{key}.past", label("past service")),
        *_rates(f"{key}.future", label("future contributions")),
        Item(f"{key}.short_term.cpi", f"{label('short term')}: CPI inflation", short_term),
        Item(f"{key}.short_term.earnings", label("short term: salary increases"), short_term),
        Item(f"{key}.short_term.discount_rate", label("short term: discount rate"), short_term),
        Item(
            f"{key}.deficit_recovery_period",
            label("maximum deficit recovery period"),
            PERIOD,
            asks_previous=True,
            aliases=as_gad_asks("Deficit recovery period"),
        ),
        Item(f"{key}.surplus_spreading_period", label("minimum surplus spreading period"), PERIOD),
        Item(
            f"{key}.success_on_previous_horizon",
            label("likelihood of success on the previous valuation's time horizon"),
            CHANCE,
            aliases=as_gad_asks("Likelihood of success of valuation funding plan…"),
            guidance="Give this only if the fund is in deficit.",
        ),
    )


def _life_expectancies() -> Iterator[Item]:
    lives = {"pensioner": "Pensioners aged 65", "future": "Members aged 45, at 65"}
    for group in range(1, 6):
        for life, who in lives.items():
            for sex in ("male", "female"):
                for improvements in ("with", "without"):
                    key = f"life.group_{group}.{life}_{sex}.{improvements}_improvements"
                    label = f"Group {group}: {who.lower()}, {sex}, {improvements} improvements"
                    yield Item(key, label, LIFE)


def _commutation(when: str) -> Item:
    label = f"{when.capitalize()} 2008 pension commutation assumption"
    return Item(
        f"commutation.{when}_2008",
        f"{label} (as % of maximum lump sum)",
        replace(CHANCE, usual=None),
        aliases=(label, f"{label}s (as % of maximum lump sum allowed under HMRC rules)"),
        guidance="In Scotland the dividing year is 2009.",
    )


def _liabilities(basis: str) -> list[Item]:
    parts = {"active": "actives", "deferred": "deferreds", "pensioner": "pensioners"}
    return [
        Item(
            f"{basis}.liabilities_{key}",
            f"Past service liability – {name}",
            PART_OF_FUND,
            asks_previous=True,
        )
        for key, name in parts.items()
    ]


def _climate() -> Iterator[Item]:
    for scenario, name in CLIMATE_SCENARIOS.items():
        key = f"climate.{scenario}"
        level = Kind("%", (5, 1000), (40, 300))
        yield Item(f"{key}.funding_level", f"{name}: funding level in 20 years", level)
        yield Item(
            f"{key}.success", f"{name}: success percentage in 20 years", replace(CHANCE, usual=None)
        )
        yield from _rates(key, name, asks_previous=False)
        yield Item(f"{key}.volatility", f"{name}: change in the assumptions' volatility", TEXT)


SECTIONS = (
    Section(
        "report",
        "return",
        "The valuation report",
        (
            Item(
                "report.date",
                "Date of the valuation report and rates and adjustments certificate",
                DATE,
                aliases=("Date of publication",),
                guidance=(
                    "GAD's form does not ask for this. It shows that the statutory deadline was "
                    "met."
                ),
            ),
        ),
    ),
    Section("members", "return", "Membership data", tuple(_members())),
    Section("assumptions", "return", "Financial assumptions", _assumptions("assumptions")),
    Section(
        "demographic",
        "return",
        "Demographic assumptions",
        (_commutation("pre"), _commutation("post"), *_life_expectancies()),
    ),
    Section(
        "assets",
        "return",
        "Assets",
        (
            *(
                Item(
                    f"mix.{key}", f"Proportion of assets held in {name}", SHARE, asks_previous=True
                )
                for key, name in ASSET_CLASSES.items()
            ),
            *(
                Item(
                    f"bonds.{key}",
                    f"Proportion of bonds which are {name}",
                    SHARE,
                    asks_previous=True,
                )
                for key, name in BOND_TYPES.items()
            ),
            *(
                Item(
                    f"equities.{key}",
                    f"Proportion of equities which are {name}",
                    SHARE,
                    asks_previous=True,
                )
                for key, name in EQUITY_TYPES.items()
            ),
            Item(
                "assets.return_seeking_share",
                "Proportion of assets that are return seeking",
                replace(CHANCE, usual=(30, 100)),
                aliases=("Return-seeking share", "Return-seeking share of assets"),
                guidance="GAD does not ask for this. It is used where there is no asset mix.",
            ),
            Item(
                "assets.expected_return",
                "Weighted best estimate return",
                ASSUMED_RATE,
                asks_previous=True,
            ),
            Item(
                "assets.smoothed",
                "Is a smoothed asset value used?",
                ANSWER,
                asks_previous=True,
                aliases=("Do you use a smoothed asset value in the valuation?…",),
            ),
            Item("assets.smoothing_method", "Explanation of the smoothing", TEXT),
            Item(
                "assets.transfers",
                "Were there any asset transfer arrangements?",
                ANSWER,
                aliases=("Were there any “asset transfer” arrangements, as classified in…",),
            ),
            Item("assets.transfer_details", "Details of the asset transfer arrangements", TEXT),
        ),
    ),
    Section(
        "local-liabilities",
        "return",
        "Liabilities – local assumptions",
        (
            *_liabilities("local"),
            Item(
                "contributions.employer_paid_first_year",
                "Total employer contributions paid in respect of the year after the valuation date",
                YEARLY_AMOUNT,
                aliases=("Total employer contributions paid in respect of 2022/23",),
            ),
            Item(
                "events.first_year",
                "Other notable events in the year after the valuation date",
                TEXT,
                aliases=("Other notable events that have occurred in respect of 2022/23",),
            ),
            Item(
                "events.post_valuation",
                "Other notable post valuation events considered in the valuation",
                TEXT,
                aliases=("Other notable post valuation events that have been considered…",),
            ),
        ),
        aliases=("Local assumptions",),
        basis="local",
    ),
    Section(
        "sab-liabilities",
        "return",
        "Liabilities – SAB standardised basis",
        (
            *_liabilities("sab"),
            Item("sab.surplus", "Surplus / deficit", SURPLUS, asks_previous=True),
            Item(
                "sab.future_service_cost",
                "SAB future service cost (excluding expenses)",
                ACCRUAL_COST,
                asks_previous=True,
                aliases=("SAB future service costs (excluding expenses)",),
            ),
            Item(
                "sab.future_service_cost_includes_members",
                "Does that cost include member contributions?",
                ANSWER,
                guidance="Without this answer the employer's share of the cost is unknown.",
            ),
        ),
        aliases=("SAB standardised basis",),
        basis="sab",
    ),
    Section(
        "employers",
        "return",
        "Employers",
        (
            Item(
                "other.non_statutory_share",
                "Proportion of members whose employer has no tax raising powers or statutory "
                "backing",
                SHARE,
            ),
        ),
    ),
    Section(
        "emerging",
        "return",
        "Emerging issues",
        (
            Item(
                "climate.implicit_in_basis",
                "Does the report say that climate change is implicit in the funding basis?",
                ANSWER,
                aliases=("Is there a comment in your report that climate change is implicitly…",),
            ),
            Item(
                "climate.in_funding_strategy",
                "Is climate change acknowledged in the funding strategy statement?",
                ANSWER,
                aliases=("Is climate change acknowledged in your FSS",),
            ),
            *_climate(),
            Item(
                "other.covid_allowance",
                "General allowances made for COVID-19",
                TEXT,
                aliases=("General allowances made for COVID-19 in 2022 valuation",),
            ),
            Item(
                "other.mccloud_approach",
                "Approach to the risks from the McCloud judgment",
                TEXT,
                aliases=("McCloud approach",),
            ),
        ),
        aliases=("Emerging issues and academies",),
    ),
    Section(
        "fifty-fifty",
        "return",
        "The 50/50 scheme",
        (
            Item(
                "fifty_fifty.assumption",
                "Assumption for members in 50/50 scheme",
                TEXT,
                aliases=("Assumption for members in 50/50 scheme (if a proportion…",),
            ),
            Item(
                "fifty_fifty.take_up", "Proportion of members assumed to be in 50/50 scheme", SHARE
            ),
        ),
        aliases=("Post 2014 scheme",),
    ),
    Section(
        "alternative",
        "return",
        "Alternative financial assumptions",
        _assumptions("alternative", "alternative basis, "),
    ),
)

DOCUMENTS = {
    "valuation_report": "Valuation report",
    "related_reports": "Relevant related reports",
    "compliance_extract": "Compliance extract",
    "investment_strategy": "Statement of investment strategy",
    "funding_strategy": "Funding strategy statement",
    "other": "Other",
}
