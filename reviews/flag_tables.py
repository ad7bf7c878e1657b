"""The solvency and cost efficiency tables (EW Tables C2 and D2): their rows, filters and order."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from funds.names import fold
from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.measure import Aim
from measures.outcome import Flag
from measures.register import MEASURES
from measures.rules import per_rule_book
from measures.thresholds import Side
from metrics.engine.position import on_pay
from metrics.yardstick import Yardstick, yardstick_for
from reviews.snapshot import FundRecord, Snapshot, worst_first

ON_PAY_MARK = "†"
# The order of a download for which none has been chosen.
FULL_NAME = "name"
# Each flag's place when the worst come first.
SEVERITY = {flag: order for order, flag in enumerate(Flag)}


def measures_of(aim: Aim, snapshot: Snapshot) -> list[str]:
    return [measure for measure in snapshot.measures if MEASURES[measure].aim is aim]


def usual_yardstick(snapshot: Snapshot, measure: str) -> Yardstick:
    """The one that a column's heading gives. A fund that is measured otherwise is marked."""
    usual: Yardstick = yardstick_for(snapshot.rules, measure, _all_on_pay(snapshot.rules))
    return usual


def is_marked_as_on_pay(fund: FundRecord, rules: RuleBook) -> bool:
    """Whether its shocks are set against pay, in a round where the others' are not."""
    return fund.on_pay and not _all_on_pay(rules)


@per_rule_book
def _all_on_pay(rules: RuleBook) -> bool:
    return on_pay(Reference(), rules)


def rules_in_brief(snapshot: Snapshot, measure: str) -> list[str]:
    """When the measure is flagged, such as "Amber over 3%"."""
    rules = snapshot.rules
    usual = usual_yardstick(snapshot, measure)
    lines = [f"{each.flag.capitalize()} if {each.when}" for each in usual.measure.conditions(rules)]
    lines += _bands_in_brief(usual)
    if usual.measure.is_a_shock and any(
        is_marked_as_on_pay(each, rules) for each in snapshot.funds
    ):
        on_pay_lines = _bands_in_brief(yardstick_for(rules, measure, True))
        lines += [f"{ON_PAY_MARK} {line} of pay" for line in on_pay_lines]
    if usual.measure.is_after_shock and lines:
        lines.append("Green if in surplus")
    return lines


def _bands_in_brief(yardstick: Yardstick) -> list[str]:
    return [
        f"{band.flag.capitalize()} {'up to' if band.side is Side.UP_TO else band.side} "
        f"{yardstick.mark(band.edge)}"
        for band in reversed(yardstick.bands)
    ]


def _sort_value(fund: FundRecord, column: str) -> Any:
    if column == "fund":
        return fund.short_name.casefold()
    if column == FULL_NAME:
        return fund.name.casefold()
    if column == "firm":
        return fund.firm.casefold() or None
    if column == "maturity":
        return fund.maturity
    verdict = fund.verdicts.get(column)
    if verdict is None:
        return None
    measure = MEASURES[column]
    if not measure.unit:
        return SEVERITY[verdict.flag]
    if verdict.outcome.value is None:
        return measure.order_without_number.get(verdict.outcome.status or "")
    return verdict.outcome.value


@dataclass(frozen=True)
class Selection:
    """The filters and the order that a reader has chosen for a table."""

    search: str = ""
    flag: str = ""
    firm: str = ""
    # A column's key, after a minus sign for the reverse order. With none, the worst come first.
    sort: str = ""

    @classmethod
    def of(cls, query: Mapping[str, Any]) -> Self:
        return cls(
            query.get("q", "").strip(),
            query.get("flag", ""),
            query.get("firm", ""),
            query.get("sort", ""),
        )

    @property
    def narrows(self) -> bool:
        return bool(self.search or self.flag or self.firm)

    def keeps(self, fund: FundRecord, measures: list[str]) -> bool:
        if self.search and fold(self.search) not in fold(fund.name):
            return False
        if self.firm and self.firm != fund.firm:
            return False
        if not self.flag:
            return True
        verdicts = fund.verdicts
        return any(verdicts[key].flag == self.flag for key in measures if key in verdicts)

    def rows(self, snapshot: Snapshot, measures: list[str]) -> list[FundRecord]:
        """A fund with nothing in the sorted column comes last, whichever way it runs."""
        funds = [fund for fund in snapshot.funds if self.keeps(fund, measures)]
        if not self.sort:
            return sorted(funds, key=lambda fund: (not fund.verdicts, worst_first(fund, measures)))
        column = self.sort.removeprefix("-")
        with_value = []
        without_value = []
        for fund in funds:
            value = _sort_value(fund, column)
            if value is None:
                without_value.append(fund)
            else:
                with_value.append((value, fund))
        with_value.sort(key=lambda pair: pair[0], reverse=self.sort.startswith("-"))
        return [fund for _, fund in with_value] + without_value
