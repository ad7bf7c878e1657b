"""The compliance checklist (Appendix A of both reports)."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from funds.changes import editing
from funds.models import Entry
from funds.rulebook import RuleBook
from reviews.models import ComplianceRecord
from reviews.snapshot import ComplianceLine
from submissions.reading.cells import text_of
from submissions.returns import FundReturn

SCOTTISH_REGULATION = 60


class Requirement(NamedTuple):
    short: str
    words: str
    # Of Regulation 62, and of Scotland's Regulation 60.
    paragraphs: tuple[str, str]
    appendix: str


REQUIREMENTS = {
    "deadline": Requirement(
        "Deadline", "Report and certificate obtained within a year", ("(2)", "(2)"), "A.3"
    ),
    "three_years": Requirement(
        "Three years' rates",
        "Primary and secondary rates for each of three years",
        ("(4)", "(4)"),
        "A.9",
    ),
    "demographic": Requirement(
        "Assumptions", "Demographic assumptions stated", ("(3)", "(3)"), "A.5"
    ),
    "experience": Requirement(
        "Experience", "Assumptions related to the fund's experience", ("(3)", "(3)"), "A.6"
    ),
    "regard": Requirement(
        "Rate setting",
        "Rates set with regard to stability, strategy, solvency and cost efficiency",
        ("(6)", "(5)"),
        "A.8",
    ),
    "primary": Requirement(
        "Primary rates",
        "Each employer's primary rate given as a percentage of pay",
        ("(5)", "(8)"),
        "A.11",
    ),
    "secondary": Requirement(
        "Secondary rates",
        "Each employer's secondary rate given as a percentage or an amount",
        ("(7)", "(8)"),
        "A.14",
    ),
    "certificate": Requirement(
        "Certificate",
        "Certificate states the new pensioners and liabilities assumed",
        ("(8)", "(6)"),
        "A.16",
    ),
    "information": Requirement(
        "Data given",
        "The actuary was given the revenue account and other data",
        ("(9)", "(7)"),
        "A.18",
    ),
}
Evidence = tuple[bool | None, str]


def _deadline(fund_return: FundReturn, signed_on: date, rules: RuleBook) -> Evidence:
    valued = rules.valuation_date
    due = valued.replace(
        year=valued.year + 1, day=min(valued.day, 28) if valued.month == 2 else valued.day
    )
    if given := fund_return.values().get("report.date"):
        dated = date.fromisoformat(str(given))
        return (
            dated <= due if dated > valued else None
        ), f"The return dates the report {text_of(dated)}. It was due by {text_of(due)}."
    if signed_on <= due:
        return (
            True,
            f"The return was signed on {text_of(signed_on)}, which we take to show that the "
            f"report was ready by {text_of(due)}.",
        )
    return None, f"The return gives no date for the report, which was due by {text_of(due)}."


def _three_years(fund_return: FundReturn) -> Evidence:
    keys = ("primary_rate", "secondary_1", "secondary_2", "secondary_3")
    if all(fund_return.number(f"contributions.{key}") is not None for key in keys):
        return (
            True,
            "The return gives the fund's primary rate and three years' secondary contributions.",
        )
    return None, "The return lacks the primary rate or a year's secondary contribution."


def checklist(
    fund_return: FundReturn, signed_on: date, rules: RuleBook, records: Iterable[ComplianceRecord]
) -> list[ComplianceLine]:
    """A reviewer's record stands over what the data shows."""
    evidence = {
        "deadline": _deadline(fund_return, signed_on, rules),
        "three_years": _three_years(fund_return),
    }
    for record in records:
        evidence[record.requirement] = record.met, f"Page {record.page}. {record.comment}".strip()
    regulation = int(rules.number("valuation.regulation"))
    scottish = regulation == SCOTTISH_REGULATION
    return [
        ComplianceLine(
            key,
            requirement.words,
            f"Regulation {regulation}{requirement.paragraphs[scottish]}; "
            f"{'S' if scottish else 'EW'} {requirement.appendix}",
            *evidence.get(key, (None, "")),
        )
        for key, requirement in REQUIREMENTS.items()
    ]


def record_findings(
    user: User, entry: Entry, findings: Mapping[str, tuple[bool, str, str]], seen: int
) -> None:
    """By requirement: whether it is met, the page, and any comment. `seen` counts the records."""
    require(user, REVIEWER)
    with editing(entry.round_id):
        records = list(entry.compliance.all())
        if len(records) != seen:
            raise NotNow("Another reviewer changed the checklist first: look at it again.")
        held = {r.requirement: (r.met, r.page, r.comment) for r in records}
        for key, (met, page, comment) in findings.items():
            if held.get(key) != (met, page, comment):
                entry.compliance.create(
                    by=user, requirement=key, met=met, page=page, comment=comment
                )
                summary = (
                    f"{REQUIREMENTS[key].words}: {'met' if met else 'not met'}, page {page}. "
                    f"{comment}"
                )
                entry.record(user, "compliance", summary.strip(), gad_only=True)
