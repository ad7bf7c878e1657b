"""The dashboard: Table B1 of both reports, with the Scottish wording as aliases."""

from submissions.spec.items import (
    ACCRUAL_COST,
    ANSWER,
    ASSUMED_RATE,
    CHANCE,
    EMPLOYER_RATE,
    FUND_SIZE,
    FUNDING_LEVEL,
    LEVEL_CHANGE,
    LIFE,
    MEMBER_RATE,
    PAYROLL,
    SHARE,
    SURPLUS,
    TEXT,
    YEAR,
    YEARLY_AMOUNT,
    Item,
    Kind,
    Section,
)

SUBHEADINGS = (
    "Secondary contribution rate (cash amounts in each year in line with CIPFA guidance)",
    "Giving total expected contributions",
    "Assumed payroll (cash amounts in each year)",
)


def _three_years(key: str, label: str, kind: Kind, alias: str = "") -> list[Item]:
    years = {
        n: f"{nth} year of rates and adjustment certificate"
        for n, nth in enumerate(("1st", "2nd", "3rd"), 1)
    }
    return [
        Item(
            f"contributions.{key}_{n}",
            label.format(year),
            kind,
            True,
            (alias.format(year),) if alias else (),
        )
        for n, year in years.items()
    ]


SECTIONS = (
    Section(
        "local",
        "dashboard",
        "Past service funding position – local funding basis",
        (
            Item(
                "local.funding_level",
                "Funding level (assets/liabilities)",
                FUNDING_LEVEL,
                aliases=("Funding level",),
            ),
            Item(
                "local.funding_level_change",
                "Funding level (change since last valuation)",
                LEVEL_CHANGE,
                guidance="Give the change in percentage points.",
            ),
            Item(
                "local.assets",
                "Asset value used at the valuation",
                FUND_SIZE,
                aliases=(
                    "Value of assets used in the valuation",
                    "Value of assets used in valuation",
                ),
            ),
            Item(
                "local.liabilities",
                "Value of liabilities (including McCloud liability)",
                FUND_SIZE,
                aliases=("Value of liabilities", "Past service liability – total"),
            ),
            Item(
                "local.surplus",
                "Surplus (deficit)",
                SURPLUS,
                guidance="Give a deficit as a negative figure.",
            ),
            Item("local.discount_rate_past", "Discount rate – past service", ASSUMED_RATE),
            Item(
                "local.discount_rate_future",
                "Discount rate – future service used for contribution rate setting",
                ASSUMED_RATE,
                aliases=("Discount rate – future service",),
            ),
            Item("local.pension_increases", "Assumed pension increases (CPI)", ASSUMED_RATE),
            Item(
                "local.discount_rate_method",
                "Method of derivation of discount rate, plus any changes since the "
                "previous valuation",
                TEXT,
            ),
        ),
        aliases=("Funding position – local funding basis", "Local funding basis"),
        basis="local",
    ),
    Section(
        "life",
        "dashboard",
        "Assumed life expectancies at age 65",
        (
            Item(
                "life.pensioner_male",
                "Life expectancy for current pensioners – men currently age 65",
                LIFE,
            ),
            Item(
                "life.pensioner_female",
                "Life expectancy for current pensioners – women currently age 65",
                LIFE,
            ),
            Item(
                "life.future_male",
                "Life expectancy for future pensioners – men currently age 45",
                LIFE,
            ),
            Item(
                "life.future_female",
                "Life expectancy for future pensioners – women currently age 45",
                LIFE,
            ),
        ),
    ),
    Section(
        "sab",
        "dashboard",
        "Past service funding position – SAB basis (for comparison purposes only)",
        (
            Item(
                "sab.assets",
                "Market value of assets",
                FUND_SIZE,
                aliases=("Value of assets (market value)",),
                guidance="Give the value before any smoothing. The measures use this figure.",
            ),
            Item(
                "sab.liabilities",
                "Value of liabilities",
                FUND_SIZE,
                aliases=("Past service liability – total",),
            ),
            Item(
                "sab.funding_level",
                "Funding level on SAB basis (assets/liabilities)",
                FUNDING_LEVEL,
                aliases=("Funding level",),
            ),
            Item(
                "sab.funding_level_change",
                "Funding level on SAB basis (change since last valuation)",
                LEVEL_CHANGE,
                guidance="Give the change in percentage points.",
            ),
        ),
        aliases=("Past service funding position – SAB basis", "SAB basis"),
        basis="sab",
    ),
    Section(
        "contributions",
        "dashboard",
        "Contribution rates payable",
        (
            Item(
                "contributions.primary_rate",
                "Primary contribution rate",
                ACCRUAL_COST,
                asks_previous=True,
                aliases=("Primary contribution rate (average for the fund)",),
            ),
            *_three_years("secondary", "Secondary contribution - {}", YEARLY_AMOUNT),
            *_three_years(
                "total",
                "Total expected contributions - {} (£ figure based on assumed payroll)",
                YEARLY_AMOUNT,
                alias="Total expected contributions - {}",
            ),
            *_three_years(
                "payroll", "Assumed payroll - {}", PAYROLL, alias="Total assumed payroll - {}"
            ),
            Item(
                "contributions.average_employer_rate",
                "3-year average total employer contribution rate",
                EMPLOYER_RATE,
                asks_previous=True,
                guidance="Divide the three years' total contributions by their payroll.",
            ),
            Item(
                "contributions.employee_rate",
                "Average employee contribution rate (% of pay)",
                MEMBER_RATE,
                asks_previous=True,
                aliases=("Average employee contribution rate", "Assumed member contribution yield"),
            ),
            Item(
                "contributions.employee_amount",
                "Employee contributions (£ figure based on assumed payroll of £m)",
                Kind("£m pa", (0, 10_000), (0, 500)),
                asks_previous=True,
                aliases=("Employee contribution rate (£ figure based on assumed payroll of £m)",),
            ),
        ),
        aliases=("Contributions rates payable",),
    ),
    Section(
        "plan",
        "dashboard",
        "Deficit recovery plan",
        (
            Item(
                "plan.deficit_end_year",
                "Latest deficit recovery period end date, where this methodology is "
                "used by the fund's actuarial advisor",
                YEAR,
                asks_previous=True,
                guidance="Give n/a where the fund uses another method.",
            ),
            Item(
                "plan.surplus_end_year",
                "Earliest surplus spreading period end date, where this methodology is "
                "used by the fund's actuarial advisor",
                YEAR,
                asks_previous=True,
            ),
            Item(
                "plan.horizon_end_year",
                "The time horizon end date, where this methodology is used by the "
                "fund's actuarial advisor",
                YEAR,
                asks_previous=True,
            ),
            Item(
                "plan.success_likelihood",
                "The funding plan's likelihood of success, where this methodology is "
                "used by the fund's actuarial advisor",
                CHANCE,
                asks_previous=True,
            ),
            Item(
                "plan.long_recovery_share",
                "Percentage of liabilities relating to employers with deficit recovery "
                "periods of longer than 20 years",
                SHARE,
                asks_previous=True,
            ),
        ),
        aliases=("Deficit recovery and surplus spreading plan",),
    ),
    Section(
        "additional",
        "dashboard",
        "Additional information",
        (
            Item(
                "other.tier3_share",
                "Percentage of total liabilities that are in respect of Tier 3 employers",
                SHARE,
            ),
            Item(
                "other.climate_included",
                "Included climate change analysis/comments in the valuation report",
                ANSWER,
            ),
            Item(
                "other.mccloud_liability",
                "Value of McCloud liability in the valuation report (on local funding basis)",
                Kind("£m", (0, 10_000), (0, 1_000)),
            ),
        ),
    ),
)
