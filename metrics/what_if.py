"""What would happen to the flags under other figures or rules. Nothing here is saved."""

from collections.abc import Mapping
from typing import NamedTuple

from funds.models import Round
from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.outcome import Outcome
from metrics.assessing import same_result
from metrics.case import Case, figures_of
from metrics.engine.assess import assess_position, assess_round
from metrics.engine.position import on_pay
from metrics.engine.variation import Variation, varied
from metrics.yardstick import Shown, yardstick_for
from submissions.models import Submission


class Shift(NamedTuple):
    """One fund's outcome on one measure, before and after a change."""

    fund: str
    measure: str
    # None where a rule book does not use the measure.
    before: Outcome | None
    after: Outcome | None
    shown_before: Shown
    shown_after: Shown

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


class Assessed(NamedTuple):
    """A fund's outcomes, with what is needed to put them into words."""

    outcomes: Mapping[str, Outcome]
    reference: Reference
    rules: RuleBook

    def shown(self, measure: str) -> Shown:
        if measure not in self.outcomes:
            return Shown()
        yardstick = yardstick_for(self.rules, measure, on_pay(self.reference, self.rules))
        shown: Shown = yardstick.show(self.outcomes[measure])
        return shown


def assessed(case: Case, change: Variation | None = None) -> Assessed:
    fund = varied(case.position, change, case.rules) if change else case.position
    outcomes = assess_position(fund, case.reference, case.rules).measures
    return Assessed(outcomes, case.reference, case.rules)


def shifts(fund: str, before: Assessed, after: Assessed) -> list[Shift]:
    return [
        Shift(
            fund,
            measure,
            before.outcomes.get(measure),
            after.outcomes.get(measure),
            before.shown(measure),
            after.shown(measure),
        )
        for measure in dict.fromkeys([*before.outcomes, *after.outcomes])
    ]


def vary_fund(case: Case, change: Variation) -> list[Shift]:
    """The shifts have no ranks, since those could be probed to find other funds' figures."""
    return shifts(case.name, assessed(case), assessed(case, change))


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
            now = Assessed(before[pk].measures, references[pk], round.rules)
            then = Assessed(after[pk].measures, references[pk], rules)
            every_shift += shifts(entry.fund.name, now, then)
    return [shift for shift in every_shift if _changes_result(shift, rules)]
