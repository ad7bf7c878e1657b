"""Assessing one fund, and a whole round."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields
from operator import attrgetter

from funds.reference import Reference
from funds.rulebook import RuleBook
from metrics.engine import cost_efficiency, solvency
from metrics.engine.inputs import Input
from metrics.engine.outcome import Flag, NotApplicable, NotAssessed, Outcome, Reading
from metrics.engine.position import Figures, Position, position
from metrics.engine.ranks import Key, Outcomes, rank_round
from metrics.engine.thresholds import GREEN_IN_SURPLUS, initial_flag

# Raise this with any change that alters a result, so that stored results are worked out again.
ENGINE_VERSION = 1

_FOR_EVERY_FUND = (solvency.open_fund, solvency.sab_funding_level, solvency.non_statutory)
_MEASURES: dict[str, Callable[[Position, RuleBook], Reading]] = {
    measure.__name__: measure
    for measure in (
        *_FOR_EVERY_FUND,
        solvency.asset_shock,
        solvency.employer_default,
        cost_efficiency.deficit_period,
        cost_efficiency.required_return,
        cost_efficiency.repayment_shortfall,
        cost_efficiency.return_scope,
        cost_efficiency.deficit_reconciliation,
        cost_efficiency.surplus_retention,
    )
}
_FREE_OF_LIABILITIES = {"open_fund", "sab_funding_level", "non_statutory", "deficit_reconciliation"}
_fields_of = attrgetter(*(field.name for field in fields(Position)))
EXEMPT = "GAD's reference data says that this measure does not apply to the fund."


@dataclass(frozen=True)
class FundAssessment:
    """Liabilities are in £m, and the employer cost is a percentage of pay."""

    measures: Outcomes
    liabilities: float | None
    employer_cost: float | None
    maturity: float | None


def assess_measure(measure: str, fund: Position, rules: RuleBook) -> Outcome:
    if not fund.has_active_members and _MEASURES[measure] not in _FOR_EVERY_FUND:
        return Outcome(Flag.NOT_APPLICABLE, reason="The fund has no active members.")
    try:
        reading = _MEASURES[measure](fund, rules)
    except NotAssessed as gap:
        return Outcome(Flag.NOT_ASSESSED, missing=gap.missing, reason=gap.reason)
    except NotApplicable as why:
        return Outcome(Flag.NOT_APPLICABLE, reason=why.reason)
    flag = initial_flag(measure, reading, rules, fund.on_pay)
    return Outcome(flag, reading.value, reading.status)


def _flag(measure: str, fund: Position, rules: RuleBook) -> Flag:
    try:
        return initial_flag(measure, _MEASURES[measure](fund, rules), rules, fund.on_pay)
    except NotAssessed:
        return Flag.NOT_ASSESSED
    except NotApplicable:
        return Flag.NOT_APPLICABLE


def _near_positions(fund: Position, rules: RuleBook) -> list[Position]:
    """The fund with its restated liabilities a little lower and higher. GAD's own do not move."""
    liabilities, margin = fund.liabilities, rules.fraction("restatement.close_margin")
    if liabilities.value is None or not liabilities.ours or not fund.has_active_members:
        return []
    near = [Position(*_fields_of(fund)) for _ in range(2)]
    for other, factor in zip(near, (1 - margin, 1 + margin), strict=True):
        other.liabilities = Input(liabilities.value * factor)
    return near


def assess_position(fund: Position, reference: Reference, rules: RuleBook) -> FundAssessment:
    near = _near_positions(fund, rules)
    measures = {}
    for measure in rules.measures:
        if measure in reference.exempt:
            outcome = Outcome(Flag.NOT_APPLICABLE, reason=EXEMPT)
        else:
            outcome = assess_measure(measure, fund, rules)
            # Lower liabilities cannot spoil these greens, so only higher ones need be tried.
            lower_is_safe = outcome.flag is Flag.GREEN and measure in GREEN_IN_SURPLUS
            for other in () if measure in _FREE_OF_LIABILITIES else near[lower_is_safe:]:
                if _flag(measure, other, rules) != outcome.flag:
                    outcome.close = True
        measures[measure] = outcome
    liabilities, cost, pay = fund.liabilities.value, fund.employer_cost.value, fund.pay.value
    return FundAssessment(
        measures,
        liabilities,
        employer_cost=None if cost is None else 100 * cost,
        maturity=liabilities / pay if liabilities is not None and pay else None,  # S D.6
    )


def assess_fund(figures: Figures, reference: Reference, rules: RuleBook) -> FundAssessment:
    """Assess a fund alone: it has no ranks, and no flag for its SAB funding level."""
    return assess_position(position(figures, reference, rules), reference, rules)


def assess_round(
    returns: Mapping[Key, Figures],
    references: Mapping[Key, Reference],
    rules: RuleBook,
    intake_closed: bool = False,
) -> dict[Key, FundAssessment]:
    """Assess and rank every return. A fund with reference data and no return is awaited."""
    alone = {key: assess_fund(figures, references[key], rules) for key, figures in returns.items()}
    outcomes = {key: assessment.measures for key, assessment in alone.items()}
    ranked = rank_round(outcomes, references, rules, intake_closed)
    for key, measures in outcomes.items():
        measures.update(ranked.pop(key))
    return alone
