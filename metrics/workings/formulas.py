"""The measures again, as spreadsheet formulas. They share no arithmetic with the engine.

A name in braces is a cell: a figure from the return, an item of reference data, a parameter or
an earlier row. An absent figure is text, so whatever needs it fails and shows as missing too.
That is the purpose of each "+0" and "+0*": arithmetic on text fails, where a bare cell would not.
"""

from typing import NamedTuple

from funds.parameters import ASSET_CLASSES, PARAMETERS
from funds.rulebook import RuleBook
from measures.flagging import bands
from measures.measure import Measure
from measures.thresholds import TIMES_DISCOUNT_RATE

TOLERANCE = "1E-9"


class Row(NamedTuple):
    name: str
    label: str
    formula: str
    digits: str = "#,##0.0000"


def _first(*sources: str) -> str:
    """The first of these that is a number."""
    head, *rest = sources
    if not rest:
        return f"{head}+0"
    return f"IF(ISNUMBER({head}),{head},{_first(*rest)})"


def _members(status: str, what: str) -> str:
    key = f"members.{status}"
    return _first(f"{{{key}.all.{what}}}", f"{{{key}.male.{what}}}+{{{key}.female.{what}}}")


def _period(share: str) -> str:
    """The years for this share of pay to add up to the deficit or surplus, or "none"."""
    annuity = f"ABS({{D}})/({share}*{{pay}})"
    term = f'IF({{d}}=0,{annuity},IF({{d}}*{annuity}<1,-LN(1-{{d}}*{annuity})/{{d}},"none"))'
    return f'IF(100*{share}>{TOLERANCE},{term},"none")'


_MIX = [f"{{mix.{name}}}" for name in ASSET_CLASSES]
_SEEKING = "+".join(
    f'IF({{rule:mix.{name}}}="return_seeking",N({{mix.{name}}}),0)' for name in ASSET_CLASSES
)
_SPLIT = ("{sab.liabilities_active}", "{sab.liabilities_deferred}", "{sab.liabilities_pensioner}")
_PERCENT = "0.0000%"

# Rows that are the same for every fund.
SHARED = [
    Row("i", "Discount rate", "{rule:best_estimate.discount_rate}/100", _PERCENT),
    Row("e", "Earnings growth", "{rule:best_estimate.earnings_growth}/100", _PERCENT),
    Row("c", "Pension increases", "{rule:best_estimate.pension_increases}/100", _PERCENT),
    Row("n", "Standard recovery period", "{rule:valuation.spread_years}+0"),
    Row("d", "Net force of interest", "LN((1+{i})/(1+{e}))", "0.00000000"),
    Row("a", "Annuity", "IF({d}=0,{n},(1-EXP(-{d}*{n}))/{d})", "0.000000"),
    Row("g", "Years of cash flow", "{n}*(1+{e})^({n}/2)", "0.000000"),
    Row(
        "x",
        "Real discount, SAB over best estimate (ours)",
        "(100+{rule:sab.discount_rate})/(100+{rule:sab.pension_increases})/((1+{i})/(1+{c}))",
        "0.00000000",
    ),
    Row(
        "y",
        "Real earnings, best estimate over SAB (ours)",
        "(1+{e})/(1+{c})/((100+{rule:sab.earnings_growth})/(100+{rule:sab.pension_increases}))",
        "0.00000000",
    ),
    Row(
        "fitted",
        "Fitted factor for the bases' other differences (ours)",
        "{rule:restatement.other_differences}/100",
        "0.000000",
    ),
]
# Rows with a column for each fund.
INPUTS = [
    Row("A", "Assets, £m", "{sab.assets}+0"),
    Row("active_pay", "Active members' pay, £m", _members("active", "amount")),
    Row("pay", "Pay, £m", _first("{active_pay}", "{contributions.payroll_1}")),
    Row("actives", "Active members", _members("active", "number"), "#,##0"),
    Row("idle", "No active members (1 is yes)", "IF(OR({pay}=0,{actives}=0),1,0)", "0"),
    Row("R", "Employer rate", "{contributions.average_employer_rate}/100", _PERCENT),
    Row(
        "C",
        "One year's contributions, £m",
        _first("{contributions.employer_paid_first_year}", "{R}*{pay}"),
    ),
    Row("pensions", "Pensioners' pensions, £m", _members("pensioner", "amount")),
    Row("dependants", "Dependants' pensions, £m", _members("dependant", "amount")),
    Row("B", "One year's benefits, £m", _first("{benefits_paid}", "{pensions}+N({dependants})")),
    Row(
        "everyone",
        "Members in all four groups",
        "{members_group_1}+{members_group_2}+{members_group_3}+{members_group_4}",
        "#,##0",
    ),
    Row(
        "unbacked",
        "Members without statutory backing",
        _first("{members_without_backing}", "{members_group_3}+{members_group_4}"),
        "#,##0",
    ),
    Row(
        "NS",
        "Non-statutory share",
        _first("{unbacked}/{everyone}", "{other.non_statutory_share}/100"),
        _PERCENT,
    ),
    Row(
        "T",
        "Tax-raising share",
        _first("{tax_raising_share}/100", "{members_group_1}/{everyone}"),
        _PERCENT,
    ),
    Row(
        "S",
        "Return-seeking share",
        _first(f"({_SEEKING})/SUM({','.join(_MIX)})", "{assets.return_seeking_share}/100"),
        _PERCENT,
    ),
    Row(
        "weighted",
        "Return weighted by the mix (ours)",
        "({S}*{rule:returns.return_seeking}+(1-{S})*{rule:returns.defensive})/100",
        _PERCENT,
    ),
    Row(
        "E",
        "Expected return",
        _first("{expected_return}/100", "{assets.expected_return}/100", "{weighted}"),
        _PERCENT,
    ),
    Row(
        "by_member",
        "Restating factor by kind of member (ours)",
        f"({_SPLIT[0]}*{{x}}^{{rule:restatement.active}}*{{y}}^{{rule:restatement.active_pay}}"
        f"+{_SPLIT[1]}*{{x}}^{{rule:restatement.deferred}}"
        f"+{_SPLIT[2]}*{{x}}^{{rule:restatement.pensioner}})"
        f"/({'+'.join(_SPLIT)})",
        "0.000000",
    ),
    Row(
        "factor",
        "Restating factor used (ours)",
        _first("{by_member}", "{x}^{rule:restatement.whole_fund}"),
        "0.000000",
    ),
    Row(
        "L",
        "Best estimate liabilities, £m",
        _first("{best_estimate_liabilities}", "{sab.liabilities}*{factor}*{fitted}"),
    ),
    Row(
        "whole_cost",
        "SAB future service cost, with members'",
        'IF({sab.future_service_cost_includes_members}="yes",{sab.future_service_cost},'
        'IF({sab.future_service_cost_includes_members}="no",'
        "{sab.future_service_cost}+{contributions.employee_rate},NA()))/100",
        _PERCENT,
    ),
    Row(
        "K",
        "Best estimate employer cost",
        _first(
            "{best_estimate_employer_cost}/100",
            "{whole_cost}*{x}^{rule:restatement.accrual}-{contributions.employee_rate}/100",
        ),
        _PERCENT,
    ),
    Row("D", "Deficit, £m", "{L}-{A}"),
    Row("surplus", "In surplus (1 is yes)", f"IF({{D}}-{TOLERANCE}>0,0,1)", "0"),
    Row(
        "on_pay",
        "Shocks are set against pay (1 is yes)",
        'IF(OR({shock_base}="pay",{rule:asset_shock.base}="pay"),1,0)',
        "0",
    ),
    Row("base", "Pay or spending power, £m", "IF({on_pay}=1,{pay},{spending_power})+0"),
    Row("loss", "Loss in the asset shock, £m", "{rule:asset_shock.fall}/100*{S}*{A}"),
    Row(
        "shocked",
        "In surplus after the shock (1 is yes)",
        f"IF({{D}}+{{loss}}-{TOLERANCE}>0,0,1)",
        "0",
    ),
    Row(
        "target",
        "Liabilities at the end of the period, £m",
        "{L}*(1+{i})^{n}+({K}*{pay}-{B})*{g}*(1+{i})^({n}/2)",
    ),
    Row("flow", "Net cash flow, £m", "({C}-{B})*{g}"),
    Row(
        "required",
        "Required return",
        "IF({target}+0>0,((SQRT({flow}^2+4*{A}*{target})-{flow})/(2*{A}))^(2/{n})-1,NA())",
        _PERCENT,
    ),
    Row(
        "local_surplus",
        "In surplus on the local basis (1 is yes)",
        f"IF({{local.liabilities}}-{{local.assets}}>{TOLERANCE},0,1)",
        "0",
    ),
    Row(
        "fell",
        "Contributions fell (1 is yes)",
        f"IF({{previous:contributions.average_employer_rate}}"
        f"-{{contributions.average_employer_rate}}>{TOLERANCE},1,0)",
        "0",
    ),
    Row(
        "end_later",
        "Deficit recovery ends later (1 is yes)",
        "IF({plan.deficit_end_year}-{previous:plan.deficit_end_year}>0,1,0)",
        "0",
    ),
    Row(
        "horizon_later",
        "The time horizon ends later (1 is yes)",
        "IF({plan.horizon_end_year}-{previous:plan.horizon_end_year}>0,1,0)",
        "0",
    ),
    Row(
        "later",
        "The end point moved later (1 is yes)",
        _first("{end_later}", "IF({local_surplus}=1,0,{horizon_later})"),
        "0",
    ),
]

# A value is a number, or a word that stands for its absence.
VALUES = {
    "open_fund": 'IF(OR({open}="yes",{guarantee}="yes"),"passed","failed")',
    "sab_funding_level": "100*{A}/{sab.liabilities}",
    "non_statutory": "100*{NS}",
    "asset_shock": "100*{loss}*IF({on_pay}=1,1,{T})/({a}*{base})+0*{L}",
    "employer_default": 'IF({surplus}+0=1,"surplus",100*{D}*{NS}/({a}*{base}))',
    "deficit_period": f'IF({{surplus}}+0=1,"surplus",{_period("({R}-{K})")})',
    "required_return": "100*{required}",
    "repayment_shortfall": 'IF({surplus}+0=1,"surplus",100*({R}-{K}-{D}/({a}*{pay})))',
    "return_scope": "100*({E}-{required})",
    "deficit_reconciliation": (
        'IF(OR({fell}=0,{later}=0,AND({rule:deficit_reconciliation.in_surplus}="green",'
        '{local_surplus}=1)),"passed",IF({fell}*{later}=1,"failed",NA()))'
    ),
    "surplus_retention": f'IF({{surplus}}+0=0,"deficit",{_period("({K}-{R})")})',
}
# A band's test, by its side. Each is completed by the tolerance.
_TESTS = {
    "over": "{value}>{limit}+",
    "to": "{value}<={limit}+",
    "below": "{value}<{limit}-",
    "from": "{value}>={limit}-",
}
# The flag for each word that a measure gives in place of a number.
_WORDS = {
    "open_fund": {"passed": '"green"', "failed": "{rule:open_fund.closed}"},
    "deficit_period": {"none": '"red"'},
    "deficit_reconciliation": {"passed": '"green"', "failed": '"amber"'},
    "surplus_retention": {"none": '"green"', "deficit": '"not_applicable"'},
}


def _flag_from_bands(measure: Measure, rules: RuleBook, on_pay: bool) -> str:
    in_force = bands(rules, measure, on_pay)
    formula = '"green"' if in_force else '"none"'
    for band in reversed(in_force):
        limit = f"{{rule:{band.parameter}}}"
        if PARAMETERS[band.parameter].unit == TIMES_DISCOUNT_RATE:
            limit += "*100*{i}"
        test = _TESTS[band.side].format(value=f"{{{measure.key}}}", limit=limit) + TOLERANCE
        formula = f'IF({test},"{band.flag}",{formula})'
    return formula


def value_formula(measure: Measure) -> str:
    does_not_apply = f'ISNUMBER(SEARCH("{measure.key}",{{exempt}}))'
    if measure.needs_active_members:
        does_not_apply = f"OR({does_not_apply},{{idle}}=1)"
    return f'IF({does_not_apply},"n/a",{VALUES[measure.key]})'


def flag_formula(measure: Measure, rules: RuleBook) -> str:
    """The SAB funding level's flag rests on other funds' figures, so it is not worked out here."""
    on_pay = _flag_from_bands(measure, rules, on_pay=True)
    on_spending = _flag_from_bands(measure, rules, on_pay=False)
    formula = on_pay
    if on_pay != on_spending:
        formula = f"IF({{on_pay}}=1,{on_pay},{on_spending})"
    flags_by_word = {"missing": '"not_assessed"', "n/a": '"not_applicable"'}
    flags_by_word |= _WORDS.get(measure.key, {})
    if measure.is_after_shock:
        formula = f'IF({{shocked}}=1,"green",{formula})'
    elif measure.is_green_in_surplus:
        flags_by_word["surplus"] = '"green"'
    for word, flag in reversed(flags_by_word.items()):
        formula = f'IF({{{measure.key}}}="{word}",{flag},{formula})'
    return formula
