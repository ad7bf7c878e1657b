"""Deficit reconciliation (EW D.35-37, S D.27-28)."""

from collections.abc import Iterator
from typing import NamedTuple

from measures.inputs import Input, missing_from
from measures.measure import Aim, Measure
from measures.outcome import Flag, NotAssessed, Reading, is_over
from measures.parameter import choice
from measures.position import Position
from measures.rules import Rules
from measures.telling import Telling
from measures.thresholds import Condition
from measures.working import Step, Working, rate

IN_SURPLUS = choice("deficit_reconciliation.in_surplus", "A fund in surplus is", "tested", "green")
# What the end point was judged by. The report gives only the first, so the others are ours.
_BY_END_DATES = "end dates"
_BY_SURPLUS = "surplus"
_BY_HORIZON = "horizon"


class _Answer(NamedTuple):
    # None where an input is missing.
    is_yes: bool | None
    missing: tuple[str, ...] = ()

    def __str__(self) -> str:
        return {True: "Yes", False: "No", None: "Unknown"}[self.is_yes]


def _exceeds(first: Input, second: Input, scale: float = 1) -> _Answer:
    if first.value is None or second.value is None:
        return _Answer(None, missing_from(first, second))
    return _Answer(is_over(scale * first.value, scale * second.value))


def _is_in_local_deficit(fund: Position) -> _Answer:
    if fund.local_assets.value is None or fund.local_liabilities.value is None:
        return _Answer(None, missing_from(fund.local_assets, fund.local_liabilities))
    return _Answer(is_over(fund.local_liabilities.value, fund.local_assets.value))


def _rate_fell(fund: Position) -> _Answer:
    # Compared as percentages, so that the tolerance is the same as for other thresholds.
    return _exceeds(fund.previous_employer_rate, fund.employer_rate, scale=100)


def _end_point_moved_later(fund: Position) -> tuple[_Answer, str]:
    """The answer, and what it was judged by."""
    by_end_dates = _exceeds(fund.deficit_end, fund.previous_deficit_end)
    if by_end_dates.is_yes is not None:
        return by_end_dates, _BY_END_DATES
    in_deficit = _is_in_local_deficit(fund)
    if in_deficit.is_yes is False:
        return _Answer(False), _BY_SURPLUS
    by_horizon = _exceeds(fund.horizon_end, fund.previous_horizon_end)
    if by_horizon.is_yes is None:
        return _Answer(None, by_end_dates.missing + by_horizon.missing), _BY_END_DATES
    # A later horizon counts only against a fund that is known to be in deficit.
    if by_horizon.is_yes and in_deficit.is_yes is None:
        return _Answer(None, by_end_dates.missing + in_deficit.missing), _BY_END_DATES
    return by_horizon, _BY_HORIZON


def _surplus_is_green(rules: Rules) -> bool:
    return rules.choice(IN_SURPLUS.key) == "green"


def deficit_reconciliation(fund: Position, rules: Rules) -> Reading:
    """Fails where contributions fell and the end point moved later (EW D.36-37, S D.28)."""
    moved_later, _ = _end_point_moved_later(fund)
    grounds_to_fail = [_rate_fell(fund), moved_later]
    if _surplus_is_green(rules):
        grounds_to_fail.append(_is_in_local_deficit(fund))
    if any(answer.is_yes is False for answer in grounds_to_fail):
        return Reading(passed=True)
    if any(answer.is_yes is None for answer in grounds_to_fail):
        missing = dict.fromkeys(key for answer in grounds_to_fail for key in answer.missing)
        raise NotAssessed(tuple(missing))
    return Reading(passed=False)


def _conditions(rules: Rules) -> list[Condition]:
    conditions = [Condition(Flag.AMBER, "contributions fell and the end point moved later")]
    if _surplus_is_green(rules):
        when = "it is in surplus, regardless of the above"
        conditions.append(Condition(Flag.GREEN, when, "in_surplus"))
    return conditions


# The figures to show, and what is our assumption, for each way of judging the end point.
_END_POINT_STEPS = {
    _BY_END_DATES: ("{deficit_end} > {previous_deficit_end}", ""),
    _BY_SURPLUS: (
        "no pair of end dates",
        "With no end date at both valuations, we pass a fund that is in surplus.",
    ),
    _BY_HORIZON: (
        "{horizon_end} > {previous_horizon_end}",
        "With no end date at both valuations, we use the time horizon.",
    ),
}


def _clause(result: Telling) -> str:
    both = "both cut contributions and delayed the end of its deficit"
    if result.flag is not Flag.GREEN:
        return f"it has {both}"
    if _surplus_is_green(result.rules):
        return f"it is in surplus, or has not {both}"
    return f"it has not {both}"


def _moved(what: str, before: str, after: str) -> str:
    if before == after:
        return f"{what} stayed at {after}"
    return f"{what} moved from {before} to {after}"


def _facts(fund: Position) -> list[str]:
    facts = []
    before, now = fund.previous_employer_rate.value, fund.employer_rate.value
    if before is not None and now is not None:
        facts.append(f"{_moved('Contributions', rate(before), rate(now))} of pay.")
    ends = {
        "The end of the deficit": (fund.previous_deficit_end.value, fund.deficit_end.value),
        "The end of the time horizon": (fund.previous_horizon_end.value, fund.horizon_end.value),
    }
    for what, (before, now) in ends.items():
        if before is not None and now is not None:
            return [*facts, f"{_moved(what, f'{before:.0f}', f'{now:.0f}')}."]
    return facts


def _steps(working: Working) -> Iterator[Step]:
    moved_later, judged_by = _end_point_moved_later(working.fund)
    if judged_by == _BY_SURPLUS or _surplus_is_green(working.rules):
        in_deficit = _is_in_local_deficit(working.fund).is_yes
        yield working.step(
            "Is it in surplus?",
            "assets ≥ liabilities, on the local basis",
            "{local_assets} ≥ {local_liabilities}",
            str(_Answer(None if in_deficit is None else not in_deficit)),
            "We judge surplus on the local basis.",
        )
    yield working.step(
        "Did contributions fall?",
        "employer rate < previous employer rate",
        "{employer_rate} < {previous_employer_rate}",
        str(_rate_fell(working.fund)),
    )
    figures, ours = _END_POINT_STEPS[judged_by]
    yield working.step(
        "Did the end point move later?",
        "end point > previous end point",
        figures,
        str(moved_later),
        ours,
    )


_END_DATES = ("deficit_end", "previous_deficit_end", "horizon_end", "previous_horizon_end")

DEFICIT_RECONCILIATION = Measure(
    key="deficit_reconciliation",
    name="Deficit reconciliation",
    aim=Aim.COST_EFFICIENCY,
    meaning="Whether the fund has both cut contributions and delayed the end of its deficit.",
    unit="",
    inputs=(
        "employer_rate",
        "local_assets",
        "local_liabilities",
        "previous_employer_rate",
        *_END_DATES,
    ),
    judged_on=("employer_rate", "previous_employer_rate", *_END_DATES),
    formula=deficit_reconciliation,
    steps=_steps,
    clause=_clause,
    facts=_facts,
    conditions=_conditions,
    settings=(IN_SURPLUS,),
)
