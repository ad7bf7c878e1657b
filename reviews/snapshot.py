"""A round's results in one form, whether they are the current ones or an edition's.

An edition stores these classes under their field names, so a field must not be renamed.
"""

from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, NamedTuple, Self

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.outcome import Flag, Outcome
from metrics.case import Case
from metrics.engine.ranks import PERIOD
from metrics.wording import show_outcome
from reviews.progress import APPROVED, OPEN, PROPOSED, DecisionStep
from submissions.returns import FundReturn

FORMAT = 1


@dataclass(slots=True)
class Verdict:
    """One fund's result on one measure, with the flag that the reviewers have given it."""

    # The id of the `Result`.
    id: int
    measure: str
    outcome: Outcome
    # The approved flag, or until there is one the initial flag.
    flag: Flag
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
    def needs_proposal(self) -> bool:
        """Whether it is open, and cannot be approved until a reviewer proposes a flag."""
        return self.state == OPEN and not self.is_plain_green

    @property
    def shown(self) -> str:
        """The value as the pages print it."""
        return show_outcome(self.measure, self.outcome, self.printed)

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
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            **{**data, "outcome": Outcome.from_data(data["outcome"]), "flag": Flag(data["flag"])}
        )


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
    def from_data(cls, data: dict[str, Any]) -> Self:
        verdicts = {stored["measure"]: Verdict.from_data(stored) for stored in data["verdicts"]}
        return cls(**{**data, "verdicts": verdicts})

    def rank(self, measure: str) -> int | None:
        if measure == PERIOD:
            return self.period_rank
        verdict = self.verdicts.get(measure)
        return verdict.outcome.rank if verdict else None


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
        fields["funds"] = [FundRecord.from_data(fund) for fund in data["funds"]]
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
