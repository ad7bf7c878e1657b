"""Assessing one fund, and a whole round."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.flagging import initial_flag
from measures.inputs import Input
from measures.measure import Measure
from measures.outcome import Flag, NotApplicable, NotAssessed, Outcome
from measures.position import Figures, Position
from measures.register import MEASURES
from metrics.engine.position import position
from metrics.engine.ranks import Key, Outcomes, rank_round
from metrics.engine.screen import screen_round

# Raise this with any change that alters a result, so that stored results are worked out again.
ENGINE_VERSION = 1

EXEMPT = "GAD's reference data says that this measure does not apply to the fund."


@dataclass(frozen=True)
class FundAssessment:
    """Liabilities are in £m, and the employer cost is a percentage of pay."""

    measures: Outcomes
    liabilities: float | None
    employer_cost: float | None
    maturity: float | None


def assess_measure(measure: Measure, fund: Position, rules: RuleBook) -> Outcome:
    if measure.needs_active_members and not fund.has_active_members:
        return Outcome(Flag.NOT_APPLICABLE, reason="The fund has no active members.")
    try:
        reading = measure.formula(fund, rules)
    except NotAssessed as gap:
        return Outcome(Flag.NOT_ASSESSED, missing=gap.missing, reason=gap.reason)
    except NotApplicable as why:
        return Outcome(Flag.NOT_APPLICABLE, reason=why.reason)
    flag = initial_flag(measure, reading, rules, fund.on_pay)
    return Outcome(flag, reading.value, reading.status, compared=reading.compared)


class _Nearby(NamedTuple):
    """The fund, with its restated liabilities a little lower and a little higher."""

    lower: Position
    higher: Position


def _nearby_positions(fund: Position, rules: RuleBook) -> _Nearby | None:
    """None where the liabilities were not restated by us, since GAD's own are not in doubt."""
    liabilities = fund.liabilities
    if liabilities.value is None or not liabilities.ours or not fund.has_active_members:
        return None
    margin = rules.fraction("restatement.close_margin")
    return _Nearby(
        lower=replace(fund, liabilities=Input(liabilities.value * (1 - margin))),
        higher=replace(fund, liabilities=Input(liabilities.value * (1 + margin))),
    )


def _is_near_threshold(measure: Measure, flag: Flag, nearby: _Nearby, rules: RuleBook) -> bool:
    """Whether a small error in the restated liabilities would change the flag."""
    if not measure.uses_liabilities:
        return False
    if assess_measure(measure, nearby.higher, rules).flag != flag:
        return True
    if flag is Flag.GREEN and measure.is_green_in_surplus:
        # Lower liabilities cannot spoil such a green.
        return False
    return assess_measure(measure, nearby.lower, rules).flag != flag


def _maturity(fund: Position) -> float | None:
    """Best estimate liabilities over pay (S D.6)."""
    if fund.liabilities.value is None or not fund.pay.value:
        return None
    return fund.liabilities.value / fund.pay.value


def assess_position(fund: Position, reference: Reference, rules: RuleBook) -> FundAssessment:
    nearby = _nearby_positions(fund, rules)
    outcomes = {}
    for key in rules.measures:
        if key in reference.exempt:
            outcomes[key] = Outcome(Flag.NOT_APPLICABLE, reason=EXEMPT)
            continue
        outcome = assess_measure(MEASURES[key], fund, rules)
        if nearby:
            outcome.close = _is_near_threshold(MEASURES[key], outcome.flag, nearby, rules)
        outcomes[key] = outcome
    cost = fund.employer_cost.value
    return FundAssessment(
        measures=outcomes,
        liabilities=fund.liabilities.value,
        employer_cost=None if cost is None else 100 * cost,
        maturity=_maturity(fund),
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
    assessments = {
        key: assess_fund(figures, references[key], rules) for key, figures in returns.items()
    }
    outcomes = {key: assessment.measures for key, assessment in assessments.items()}
    ranked = screen_round(rank_round(outcomes, references, rules, intake_closed), references, rules)
    # `outcomes` holds the assessments' own dictionaries, so this puts the ranks into them.
    for key, measures in outcomes.items():
        measures.update(ranked.pop(key))
    return assessments
