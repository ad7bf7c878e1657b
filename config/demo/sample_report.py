"""A whole valuation report for a fictional fund, with its dashboard in a firm's own words."""

import json
import random
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from core.exhibits.charts.canvas import FONTS
from funds.rulebook import RuleBook
from submissions.returns import FundReturn
from submissions.spec import CURRENT, ITEMS, PREVIOUS
from submissions.typed_figures import decimals_of

_TEMPLATE = Path(__file__).with_name("sample_report.typ")
_EMPLOYERS_ON_A_PAGE = 30
# Each heading, and then each row's label and item. Most labels are GAD's, and some are not.
_DASHBOARD = {
    "Past service funding position – local funding basis": {
        "Funding level (assets/liabilities)": "local.funding_level",
        "Movement in the funding level since {last}": "local.funding_level_change",
        "Asset value used at the valuation": "local.assets",
        "Value of liabilities (including McCloud liability)": "local.liabilities",
        "Surplus (deficit)": "local.surplus",
        "Discount rate – past service": "local.discount_rate_past",
        "Discount rate – future service": "local.discount_rate_future",
        "Assumed pension increase (CPI)": "local.pension_increases",
    },
    "Life expectancy at age 65": {
        "Current pensioners – men aged 65": "life.pensioner_male",
        "Current pensioners – women aged 65": "life.pensioner_female",
        "Future pensioners – men aged 45": "life.future_male",
        "Future pensioners – women aged 45": "life.future_female",
    },
    "Past service funding position – SAB basis": {
        "Market value of assets": "sab.assets",
        "Value of liabilities": "sab.liabilities",
        "Funding level on SAB basis (assets/liabilities)": "sab.funding_level",
        "Funding level on SAB basis (change since last valuation)": "sab.funding_level_change",
    },
}
_SECOND_TABLE = ("contributions.", "plan.", "other.tier3", "other.climate", "other.mccloud_l")


@dataclass
class _Chapter:
    title: str
    paragraphs: list[str]
    headings: list[str]
    # A row of one cell is a subheading.
    rows: list[list[str]]


def _printed(figures: FundReturn, key: str, period: str = CURRENT) -> str:
    figure = figures.get(key, period)
    kind = ITEMS[key].kind
    if figure is None:
        return ""
    if figure.number is None:
        return str(figure.value or "n/a").capitalize()
    if kind.unit == "year":
        return f"{figure.number:.0f}"
    digits = f"{abs(figure.number):,.{decimals_of(figure)}f}"
    units = {"£": f"£{digits}m", "%": f"{digits}%", "y": f"{digits} years"}
    text = units.get(kind.unit[0], digits)
    return f"({text})" if figure.number < 0 else text


def _dashboard(figures: FundReturn, rules: RuleBook) -> Iterator[_Chapter]:
    rows = []
    for heading, items in _DASHBOARD.items():
        rows.append([heading])
        for label, key in items.items():
            if figures.get(key):
                rows.append([label.format(last=rules.previous_year), _printed(figures, key)])
    now = f"{rules.year} valuation"
    last = f"{rules.previous_year} valuation"
    purpose = "These figures are given so that the Government Actuary can compare the funds."
    yield _Chapter("Appendix 2: Section 13 dashboard", [purpose], ["", now], rows)

    keys = [key for key in ITEMS if key.startswith(_SECOND_TABLE) and "_paid_" not in key]
    rows = [
        [ITEMS[key].label, _printed(figures, key), _printed(figures, key, PREVIOUS)]
        for key in keys
        if figures.get(key)
    ]
    yield _Chapter("Contribution rates payable", [], ["", now, last], rows)


def _chapters_before(figures: FundReturn) -> Iterator[_Chapter]:
    """They repeat the dashboard's figures, rounded or for other scenarios, as real reports do."""
    assets = figures.number("local.assets") or 0
    liabilities = figures.number("local.liabilities") or 1

    def position(label: str, assets: float, liabilities: float) -> list[str]:
        return [label, f"£{assets:,.0f}m", f"£{liabilities:,.0f}m", f"{assets / liabilities:.0%}"]

    headings = ["", "Assets", "Liabilities", "Funding level"]
    yield _Chapter(
        "1. Summary of results",
        ["The valuation compares the fund's assets with the benefits that members have earned."],
        ["", "Result"],
        [
            ["Assets", f"£{assets:,.0f}m"],
            ["Value of liabilities", f"£{liabilities:,.0f}m"],
            ["Funding level", f"{assets / liabilities:.0%}"],
        ],
    )
    yield _Chapter(
        "2. Results by kind of employer",
        ["Each employer has a notional share of the assets, and pays for its own members."],
        headings,
        [
            position("Councils", 0.72 * assets, 0.73 * liabilities),
            position("Academies", 0.17 * assets, 0.17 * liabilities),
            position("Other employers", 0.11 * assets, 0.10 * liabilities),
        ],
    )
    yield _Chapter(
        "3. What could change the results",
        ["The results rest on assumptions. Each row changes one of them and keeps the others."],
        headings,
        [
            position("Discount rate 0.5% lower", assets, 1.09 * liabilities),
            position("Inflation 0.5% higher", assets, 1.08 * liabilities),
            position("Members live a year longer", assets, 1.04 * liabilities),
            position("Assets fall by a tenth", 0.9 * assets, liabilities),
        ],
    )


def _certificate(pages: int, rules: RuleBook) -> Iterator[_Chapter]:
    draw = random.Random(pages)
    years = [f"{year}/{(year + 1) % 100}" for year in range(rules.year + 1, rules.year + 4)]
    for page in range(pages):
        first = page * _EMPLOYERS_ON_A_PAGE + 1
        rows = [
            [f"Fictional employer {number}", f"{draw.uniform(17, 24):.1f}%"]
            + [f"£{draw.randrange(1, 90) * 1000:,}" for _ in years]
            for number in range(first, first + _EMPLOYERS_ON_A_PAGE)
        ]
        title = f"Appendix 1: Rates and adjustments certificate, part {page + 1}"
        yield _Chapter(title, [], ["Employer", "Primary rate", *years], rows)


def write_sample_report(fund: str, figures: FundReturn, rules: RuleBook, pages: int = 48) -> bytes:
    import typst

    before = list(_chapters_before(figures))
    dashboard = list(_dashboard(figures, rules))
    certificate = _certificate(pages - 1 - len(before) - len(dashboard), rules)
    chapters = [asdict(chapter) for chapter in (*before, *certificate, *dashboard)]
    report = json.dumps({"fund": fund, "year": str(rules.year), "chapters": chapters})
    options: dict[str, Any] = {"font_paths": [str(FONTS)], "sys_inputs": {"report": report}}
    pdf = typst.compile(_TEMPLATE.read_bytes(), ignore_system_fonts=True, **options)
    assert isinstance(pdf, bytes)
    return pdf
