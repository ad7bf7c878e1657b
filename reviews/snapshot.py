"""A round's results in one form, whether they are the current ones or an edition's.

An edition stores these classes under their field names, so a field must not be renamed.
"""

from collections.abc import Collection
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple, Self

from funds.names import short_name
from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.outcome import SURPLUS, Flag, Outcome
from metrics.case import Case
from metrics.engine.ranks import PERIOD
from metrics.workings.limits import reason_for
from metrics.yardstick import Shown, Yardstick, yardstick_for
from reviews.progress import APPROVED, OPEN, PROPOSED, DecisionStep
from submissions.returns import FundReturn

FORMAT = 1
OF_CONCERN = (Flag.RED, Flag.AMBER)
_WORST_FIRST = (*OF_CONCERN, Flag.WHITE, Flag.NOT_ASSESSED, Flag.GREEN)


@dataclass
class Verdict:
    """One fund's result on one measure, with the flag that the reviewers have given it."""

    # The id of the `Result`.
    id: int
    measure: str
    outcome: Outcome
    # The approved flag, or until there is one the initial flag.
    flag: Flag
    yardstick: Yardstick = field(compare=False, repr=False)
    # Open, proposed or approved; empty where no decision is needed.
    state: str = ""
    reason: str = ""
    # The waiting proposal. This and `lapsed` are for reviewers only, and never in an edition.
    proposal: DecisionStep | None = None
    # An earlier result was approved, and this one has not been.
    lapsed: bool = False
    # Two reviewers had raised the earlier result's flag, so one cannot now approve a green.
    was_raised: bool = False
    # The measure was copied from GAD's report, so it has only that precision.
    printed: bool = False

    @property
    def revised(self) -> bool:
        """Whether the reviewers changed the initial flag."""
        return self.flag != self.outcome.flag

    @property
    def undecided(self) -> bool:
        return self.state in (OPEN, PROPOSED)

    @property
    def is_approved(self) -> bool:
        return self.state == APPROVED

    @property
    def is_plain_green(self) -> bool:
        """Whether one reviewer can approve it alone."""
        return self.state == OPEN and self.outcome.flag == Flag.GREEN and not self.was_raised

    @property
    def is_listed(self) -> bool:
        """Whether a screen has put the fund before the reviewers, with no flag."""
        return self.yardstick.measure.is_a_screen and self.outcome.flag is Flag.NONE

    @property
    def needs_proposal(self) -> bool:
        """Whether it is open, and cannot be approved until a reviewer proposes a flag."""
        return self.state == OPEN and not self.is_plain_green

    @cached_property
    def shown(self) -> Shown:
        """The value as it is printed, with its unit."""
        return self.yardstick.show(self.outcome, self.printed)

    @property
    def amount_in_context(self) -> str:
        """The amount, with the reason where a surplus makes it green whatever its size."""
        outcome = self.outcome
        is_green_in_surplus = outcome.status == SURPLUS and outcome.flag is Flag.GREEN
        if is_green_in_surplus and outcome.value and self.yardstick.measure.is_after_shock:
            return f"{self.shown.amount}, and still in surplus"
        return self.shown.amount

    @property
    def why(self) -> str:
        """Why the initial flag is what it is."""
        return reason_for(self.yardstick, self.outcome, self.printed)

    @property
    def is_of_concern(self) -> bool:
        """A measure that is only proposed has no state, and its colour is not a flag."""
        return bool(self.state) and self.flag in OF_CONCERN

    def to_data(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "measure": self.measure,
            "state": self.state,
            "reason": self.reason,
            "printed": self.printed,
            "outcome": self.outcome.to_data(),
            "flag": self.flag.value,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any], yardstick: Yardstick) -> Self:
        read: dict[str, Any] = {
            "outcome": Outcome.from_data(data["outcome"]),
            "flag": Flag(data["flag"]),
        }
        return cls(**(data | read), yardstick=yardstick)


@dataclass
class FundRecord:
    """One fund in a snapshot: who it is, its headline figures, and its verdicts by measure."""

    entry_id: int
    name: str
    slug: str
    firm: str
    ranked: bool
    # Shocks are measured against pay, and not spending power.
    on_pay: bool
    # None until the fund has a signed return.
    version: int | None = None
    liabilities: float | None = None
    employer_cost: float | None = None
    maturity: float | None = None
    # Its rank on the deficit period.
    period_rank: int | None = None
    verdicts: dict[str, Verdict] = field(default_factory=dict)

    def to_data(self) -> dict[str, Any]:
        return vars(self) | {"verdicts": [verdict.to_data() for verdict in self.verdicts.values()]}

    @classmethod
    def from_data(cls, data: dict[str, Any], rules: RuleBook) -> Self:
        verdicts = {}
        for stored in data["verdicts"]:
            yardstick = yardstick_for(rules, stored["measure"], data["on_pay"])
            verdicts[stored["measure"]] = Verdict.from_data(stored, yardstick)
        return cls(**{**data, "verdicts": verdicts})

    @property
    def short_name(self) -> str:
        return short_name(self.name)

    def value(self, measure: str) -> float | None:
        verdict = self.verdicts.get(measure)
        return verdict.outcome.value if verdict else None

    def flags(self, measures: Collection[str] | None = None) -> list[Flag]:
        """Its flags on the measures that are reviewed, or on these of them."""
        return [
            verdict.flag
            for measure, verdict in self.verdicts.items()
            if verdict.state and (measures is None or measure in measures)
        ]

    @property
    def worst_flag(self) -> Flag | None:
        """Red, amber, white, not assessed or green, in that order. None if it has no flags."""
        flags = self.flags()
        return next((flag for flag in _WORST_FIRST if flag in flags), None)

    @property
    def is_decided(self) -> bool:
        return not any(verdict.undecided for verdict in self.verdicts.values())

    def rank(self, measure: str) -> int | None:
        if measure == PERIOD:
            return self.period_rank
        verdict = self.verdicts.get(measure)
        return verdict.outcome.rank if verdict else None


def worst_first(fund: FundRecord, measures: Collection[str] | None = None) -> tuple[Any, ...]:
    """A sort key: most reds, then most ambers, whites and unassessed flags, and then by name."""
    flags = fund.flags(measures)
    return (*(-flags.count(flag) for flag in _WORST_FIRST[:-1]), fund.short_name.casefold())


@dataclass
class Snapshot:
    """A round's funds and results at one moment, with the rule book that they were made under."""

    name: str
    scheme: str
    notice: str
    from_report: bool
    rules: RuleBook
    rules_version: int
    funds: list[FundRecord]

    @property
    def measures(self) -> list[str]:
        """The measures to show. GAD's report prints none that it only proposes."""
        if self.from_report:
            return [key for key in self.rules.measures if not self.rules.is_proposed(key)]
        return list(self.rules.measures)

    def fund_with_slug(self, slug: str | None) -> FundRecord | None:
        return next((fund for fund in self.funds if fund.slug == slug), None)

    def only(self, entry_ids: Collection[int]) -> "Snapshot":
        return replace(self, funds=[fund for fund in self.funds if fund.entry_id in entry_ids])

    def with_results(self) -> list[FundRecord]:
        return [fund for fund in self.funds if fund.verdicts]

    def funds_ranked(self, measure: str) -> int:
        """How many funds a rank on this measure is out of."""
        if measure == PERIOD:
            # Funds in surplus have no period, and are ranked ahead of those that have.
            periods = [fund.verdicts.get(PERIOD) for fund in self.funds if fund.ranked]
            return len([each for each in periods if each and each.outcome.status])
        return len([fund for fund in self.funds if fund.rank(measure)])

    def firm_names(self) -> list[str]:
        return sorted({fund.firm for fund in self.funds if fund.firm})

    def verdicts(self) -> list[Verdict]:
        return [verdict for fund in self.funds for verdict in fund.verdicts.values()]

    def to_data(self) -> dict[str, Any]:
        funds = [fund.to_data() for fund in self.funds]
        return vars(self) | {"format": FORMAT, "rules": self.rules.to_data(), "funds": funds}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        fields = {name: value for name, value in data.items() if name != "format"}
        fields["rules"] = RuleBook.from_data(data["rules"])
        fields["funds"] = [FundRecord.from_data(fund, fields["rules"]) for fund in data["funds"]]
        return cls(**fields)


class ComplianceLine(NamedTuple):
    """One requirement of the regulations, and whether a fund has met it."""

    key: str
    requirement: str
    source: str
    # None until the data or a reviewer shows it.
    met: bool | None
    evidence: str


@dataclass
class FundDetail:
    """The signed return, reference data and checklist behind one fund's results."""

    fund_return: FundReturn
    reference: Reference
    sources: dict[str, str]
    signer: str
    signed_on: date
    documents: list[str]
    compliance: list[ComplianceLine]
    # Whether its report was chosen to stand for its firm's in checking compliance.
    is_sample: bool = False

    def case(self, name: str, rules: RuleBook) -> Case:
        return Case(name, self.fund_return, self.reference, self.sources, rules)

    def to_data(self) -> dict[str, Any]:
        return {
            # The key under which the first release stored it.
            "found": self.fund_return.to_data(),
            "reference": asdict(self.reference) | {"exempt": list(self.reference.exempt)},
            "sources": self.sources,
            "signer": self.signer,
            "signed_on": self.signed_on.isoformat(),
            "documents": self.documents,
            "compliance": [list(line) for line in self.compliance],
            "is_sample": self.is_sample,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        compliance = [ComplianceLine(*line) for line in data["compliance"]]
        # The first release chose no samples, so any fund that a reviewer checked is taken as one.
        was_checked = any(line.evidence.startswith("Page ") for line in compliance)
        return cls(
            fund_return=FundReturn.from_data(data["found"]),
            reference=Reference.from_data(data["reference"]),
            sources=data["sources"],
            signer=data["signer"],
            signed_on=date.fromisoformat(data["signed_on"]),
            documents=data["documents"],
            compliance=compliance,
            is_sample=data.get("is_sample", was_checked),
        )
