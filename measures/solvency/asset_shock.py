"""Asset shock (EW C.37-43, S C.20-26)."""

from collections.abc import Iterator

from measures.basis import standard_annuity
from measures.inputs import Input, need
from measures.measure import Aim, Measure
from measures.outcome import Flag, Reading, surplus_or_deficit
from measures.parameter import Parameter, choice
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Base, Side, Threshold
from measures.working import Step, Working, money, rate

FALL = Parameter("asset_shock.fall", "Fall in return-seeking assets", "%", 1, 100)
BASE = choice("asset_shock.base", "Measured against", "reference", "pay")
_ALL_EMPLOYERS = Input(1.0)


def asset_shock(fund: Position, rules: Rules) -> Reading:
    """The yearly cost of making good a fall in return-seeking assets (EW C.41, S C.23)."""
    # Spending power belongs to the tax-raising employers alone, so they bear only their share.
    share_borne = _ALL_EMPLOYERS if fund.on_pay else fund.tax_raising_share
    assets, liabilities, return_seeking, share, resources = need(
        fund.assets, fund.liabilities, fund.return_seeking_share, share_borne, fund.shock_base
    )
    loss = rules.fraction(FALL.key) * return_seeking * assets
    cost = loss * share / (standard_annuity(rules) * resources)
    return Reading(100 * cost, surplus_or_deficit(liabilities - (assets - loss)))


def _clause(result: Telling) -> str:
    fall = result.rules.number(FALL.key)
    return f"a {fall:g}% fall in return-seeking assets would cost {result.amount} each year"


def _steps(working: Working) -> Iterator[Step]:
    fund = working.fund
    assets, liabilities, return_seeking = need(
        fund.assets, fund.liabilities, fund.return_seeking_share
    )
    fall = working.rules.fraction(FALL.key)
    working.shown["loss"] = money(fall * return_seeking * assets)
    yield working.step(
        "Loss",
        "fall × return-seeking share × assets",
        rate(fall) + " × {return_seeking_share} × {assets}",
        working.shown["loss"],
    )
    surplus_after = assets * (1 - fall * return_seeking) - liabilities
    yield working.step(
        "Position after the shock",
        "assets − loss − best estimate liabilities",
        "{assets} − {loss} − {liabilities}",
        f"{money(surplus_after)}, a {surplus_or_deficit(-surplus_after)}",
    )
    yield from working.annuity_steps()
    if fund.on_pay:
        yield working.step("Asset shock", "loss ÷ (annuity × pay)", "{loss} ÷ ({annuity} × {pay})")
    else:
        yield working.step(
            "Asset shock",
            "loss × tax-raising share ÷ (annuity × spending power)",
            "{loss} × {tax_raising_share} ÷ ({annuity} × {spending_power})",
        )


ASSET_SHOCK = Measure(
    key="asset_shock",
    name="Asset shock",
    aim=Aim.SOLVENCY,
    meaning="The extra yearly cost to employers if return-seeking assets fell by {fall}%.",
    unit="%",
    inputs=("assets", "liabilities", "return_seeking_share", "tax_raising_share", "spending_power"),
    inputs_on_pay=("assets", "liabilities", "return_seeking_share", "pay"),
    formula=asset_shock,
    steps=_steps,
    clause=_clause,
    bar_range=(0, 5),
    thresholds=(
        Threshold(Flag.AMBER, Side.OVER, "%", Base.SPENDING_POWER),
        Threshold(Flag.RED, Side.OVER, "%", Base.SPENDING_POWER),
        Threshold(Flag.AMBER, Side.OVER, "%", Base.PAY),
        Threshold(Flag.RED, Side.OVER, "%", Base.PAY),
    ),
    is_green_in_surplus=True,
    settings=(FALL, BASE),
    is_after_shock=True,
    has_status=True,
)
