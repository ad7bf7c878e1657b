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
    """One fund's outcome on one measure, before and after a change."""

    fund: str
    measure: str
    # None where a rule book does not use the measure.
    before: Outcome | None
    after: Outcome | None

    @property
    def flag_moves(self) -> bool:
        if self.before is None or self.after is None:
            return self.before is not self.after
        return self.before.flag != self.after.flag


def case_of(version: Submission) -> Case:
    """The version under the round's present reference data and rule book."""
    entry = version.entry
    return Case(
        entry.fund.name, version.fund_return, entry.reference, entry.sources, entry.round.rules
    )


def outcomes_of(case: Case) -> dict[str, Outcome]:
    return assess_position(case.position, case.reference, case.rules).measures


def shifts(fund: str, before: Mapping[str, Outcome], after: Mapping[str, Outcome]) -> list[Shift]:
    measures = dict.fromkeys([*before, *after])
    return [Shift(fund, measure, before.get(measure), after.get(measure)) for measure in measures]


def vary_fund(case: Case, change: Variation) -> list[Shift]:
    """The shifts have no ranks, since those could be probed to find other funds' figures."""
    changed = varied(case.position, change, case.rules)
    after = assess_position(changed, case.reference, case.rules).measures
    return shifts(case.name, outcomes_of(case), after)


def _changes_result(shift: Shift, rules: RuleBook) -> bool:
    if shift.before is None or shift.after is None:
        return True
    return not same_result(shift.measure, shift.before, shift.after, rules)


def vary_rules(round: Round, rules: RuleBook) -> list[Shift]:
    """Every signed result that would change, whether or not its flag would."""
    entries = {entry.pk: entry for entry in round.entries.select_related("fund")}
    signed = Submission.objects.filter(entry__round=round).in_force()
    returns = {version.entry_id: figures_of(version.fund_return) for version in signed}
    references = {pk: entry.reference for pk, entry in entries.items()}
    intake_closed = not round.is_open
    before = assess_round(returns, references, round.rules, intake_closed)
    after = assess_round(returns, references, rules, intake_closed)
    every_shift = []
    for pk, entry in entries.items():
        if pk in returns:
            every_shift += shifts(entry.fund.name, before[pk].measures, after[pk].measures)
    return [shift for shift in every_shift if _changes_result(shift, rules)]
