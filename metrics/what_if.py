"""What would happen to the flags under other figures or rules. Nothing here is saved."""

from collections.abc import Mapping
from typing import NamedTuple

from funds.models import Round
from funds.rulebook import RuleBook
from measures.outcome import Outcome
from metrics.assessing import same_result
from metrics.case import Case, figures_of
from metrics.engine.assess import assess_position, assess_round
from metrics.engine.variation import Variation, varied
from submissions.models import Submission


class Shift(NamedTuple):
    fund: str
    measure: str
    # None where a rule book does not use the measure.
    before: Outcome | None
    after: Outcome | None

    @property
    def flag_moves(self) -> bool:
        return (self.before and self.before.flag) != (self.after and self.after.flag)


def case_of(version: Submission) -> Case:
    """The version under the round's present reference data and rule book."""
    entry = version.entry
    return Case(
        entry.fund.name, version.fund_return, entry.reference, entry.sources, entry.round.rules
    )


def shifts(fund: str, before: Mapping[str, Outcome], after: Mapping[str, Outcome]) -> list[Shift]:
    return [Shift(fund, m, before.get(m), after.get(m)) for m in {**before, **after}]


def vary_fund(case: Case, change: Variation) -> list[Shift]:
    """With no ranks, which could be probed to find other funds' figures."""
    now, then = (
        assess_position(position, case.reference, case.rules).measures
        for position in (case.position, varied(case.position, change, case.rules))
    )
    return shifts(case.name, now, then)


def vary_rules(round: Round, rules: RuleBook) -> list[Shift]:
    """Every signed result that would change, whether or not its flag would."""
    entries = {entry.pk: entry for entry in round.entries.select_related("fund")}
    signed = Submission.objects.filter(entry__round=round).in_force()
    returns = {version.entry_id: figures_of(version.fund_return) for version in signed}
    references = {pk: entry.reference for pk, entry in entries.items()}
    now, then = (
        assess_round(returns, references, r, not round.is_open) for r in (round.rules, rules)
    )
    return [
        shift
        for pk, entry in entries.items()
        if pk in returns
        for shift in shifts(entry.fund.name, now[pk].measures, then[pk].measures)
        if not (
            shift.before
            and shift.after
            and same_result(shift.measure, shift.before, shift.after, rules)
        )
    ]
