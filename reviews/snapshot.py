"""A round's results in one form, whether they are today's or an edition's."""

from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, NamedTuple, Self

from funds.reference import Reference
from funds.rulebook import RuleBook
from measures.outcome import Flag, Outcome
from metrics.case import Case
from metrics.engine.ranks import PERIOD
from metrics.wording import show_outcome
from reviews.progress import APPROVED, OPEN, PROPOSED, Step
from submissions.returns import FundReturn

FORMAT = 1


@dataclass(slots=True)
class Verdict:
    """A result, and what GAD has made of it."""

    id: int
    measure: str
    outcome: Outcome
    # The approved flag, or until there is one the initial flag.
    flag: Flag
    # Open, proposed or approved; empty where no decision is needed.
    state: str = ""
    reason: str = ""
    # For reviewers only, and never in an edition.
    proposal: Step | None = None
    lapsed: bool = False
    # The measure was copied from GAD's report, so it has only that precision.
    printed: bool = False

    @property
    def revised(self) -> bool:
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
        return self.state == OPEN and self.outcome.flag == Flag.GREEN

    @property
    def shown(self) -> str:
        return show_outcome(self.measure, self.outcome, self.printed)

    def to_data(self) -> dict[str, Any]:
        kept = {
            name: getattr(self, name) for name in ("id", "measure", "state", "reason", "printed")
        }
        return kept | {"outcome": self.outcome.to_data(), "flag": self.flag.value}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            **{**data, "outcome": Outcome.from_data(data["outcome"]), "flag": Flag(data["flag"])}
        )


@dataclass
class FundRecord:
    entry_id: int
    name: str
    slug: str
    firm: str
    ranked: bool
    on_pay: bool
    # None until the fund has a signed return.
    version: int | None = None
    liabilities: float | None = None
    employer_cost: float | None = None
    maturity: float | None = None
    period_rank: int | None = None
    verdicts: dict[str, Verdict] = field(default_factory=dict)

    def to_data(self) -> dict[str, Any]:
        return vars(self) | {"verdicts": [verdict.to_data() for verdict in self.verdicts.values()]}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            **{**data, "verdicts": {v["measure"]: Verdict.from_data(v) for v in data["verdicts"]}}
        )

    def rank(self, measure: str) -> int | None:
        if measure == PERIOD:
            return self.period_rank
        verdict = self.verdicts.get(measure)
        return verdict.outcome.rank if verdict else None


@dataclass
class Snapshot:
    name: str
    scheme: str
    notice: str
    from_report: bool
    rules: RuleBook
    rules_version: int
    funds: list[FundRecord]

    @property
    def measures(self) -> list[str]:
        """GAD's report prints no measure that it only proposes."""
        return [
            m for m in self.rules.measures if not (self.from_report and self.rules.is_proposed(m))
        ]

    def verdicts(self) -> list[Verdict]:
        return [verdict for fund in self.funds for verdict in fund.verdicts.values()]

    def to_data(self) -> dict[str, Any]:
        funds = [fund.to_data() for fund in self.funds]
        return vars(self) | {"format": FORMAT, "rules": self.rules.to_data(), "funds": funds}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        read: dict[str, Any] = {
            "rules": RuleBook.from_data(data["rules"]),
            "funds": list(map(FundRecord.from_data, data["funds"])),
        }
        return cls(**{name: value for name, value in data.items() if name != "format"} | read)


class ComplianceLine(NamedTuple):
    key: str
    requirement: str
    source: str
    # None until the data or a reviewer shows it.
    met: bool | None
    evidence: str


@dataclass
class FundDetail:
    """What stands behind one fund's results."""

    fund_return: FundReturn
    reference: Reference
    sources: dict[str, str]
    signer: str
    signed_on: date
    documents: list[str]
    compliance: list[ComplianceLine]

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
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(
            fund_return=FundReturn.from_data(data["found"]),
            reference=Reference.from_data(data["reference"]),
            sources=data["sources"],
            signer=data["signer"],
            signed_on=date.fromisoformat(data["signed_on"]),
            documents=data["documents"],
            compliance=[ComplianceLine(*line) for line in data["compliance"]],
        )
