"""The compliance checklist (Appendix A of both reports)."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from funds.changes import editing
from funds.models import Entry
from funds.rulebook import RuleBook
from reviews.models import ComplianceRecord, ComplianceSample
from reviews.snapshot import ComplianceLine
from submissions.reading.cells import text_of
from submissions.returns import FundReturn

SCOTTISH_REGULATION = 60


class Requirement(NamedTuple):
    short: str
    words: str
    # The paragraph of Regulation 62 in England and Wales, and of Regulation 60 in Scotland.
    paragraph: str
    scottish_paragraph: str
    # The paragraph of GAD's reports.
    appendix: str
    # The regulations ask for "the demographic assumptions" and name none. So the report may leave
    # out one of Table A3's and still comply.
    is_required: bool = True

    def finding_in_words(self, met: bool | None) -> str:
        if met is None:
            return "Not checked"
        if self.is_required:
            return "Met" if met else "Not met"
        return "Stated" if met else "Not stated"

    def source(self, regulation: int) -> str:
        if regulation == SCOTTISH_REGULATION:
            return f"Regulation {regulation}{self.scottish_paragraph}; S {self.appendix}"
        return f"Regulation {regulation}{self.paragraph}; EW {self.appendix}"


# As EW Table A3 lists them.
_DEMOGRAPHIC_ASSUMPTIONS = {
    "mortality_before": "Pre-retirement mortality",
    "mortality_after": "Post-retirement mortality",
    "mortality_dependants": "Dependant mortality",
    "ill_health": "Ill health retirement",
    "normal_health": "Normal health retirements",
    "withdrawals": "Withdrawals",
    "promotional_scale": "Promotional salary scale",
    "family": "Family details (partners and dependants)",
    "fifty_fifty": "50:50 option take-up",
    "commutation": "Commutation",
}
# These are checked from every fund's return. The rest are read from the sample funds' reports.
AUTOMATIC = ("deadline", "three_years")
REQUIREMENTS = {
    "statement": Requirement(
        "Statement", "Report states that it complies with the regulation", "", "", "A.2"
    ),
    "deadline": Requirement(
        "Deadline", "Report and certificate obtained within a year", "(2)", "(2)", "A.3"
    ),
    "three_years": Requirement(
        "Three years' rates",
        "Primary and secondary rates for each of three years",
        "(4)",
        "(4)",
        "A.9",
    ),
    "demographic": Requirement(
        "Assumptions", "Demographic assumptions stated", "(3)", "(3)", "A.5"
    ),
    **{
        key: Requirement(name, name, "(3)", "(3)", "A.5", is_required=False)
        for key, name in _DEMOGRAPHIC_ASSUMPTIONS.items()
    },
    "experience": Requirement(
        "Experience", "Assumptions related to the fund's experience", "(3)", "(3)", "A.6"
    ),
    "regard": Requirement(
        "Rate setting",
        "Rates set with regard to stability, strategy, solvency and cost efficiency",
        "(6)",
        "(5)",
        "A.8",
    ),
    "primary": Requirement(
        "Primary rates",
        "Each employer's primary rate given as a percentage of pay",
        "(5)",
        "(8)",
        "A.11",
    ),
    "secondary": Requirement(
        "Secondary rates",
        "Each employer's secondary rate given as a percentage or an amount",
        "(7)",
        "(8)",
        "A.14",
    ),
    "certificate": Requirement(
        "Certificate",
        "Certificate states the new pensioners and liabilities assumed",
        "(8)",
        "(6)",
        "A.16",
    ),
    "information": Requirement(
        "Data given",
        "The actuary was given the revenue account and other data",
        "(9)",
        "(7)",
        "A.18",
    ),
}


class Evidence(NamedTuple):
    """Whether a requirement is met, or None if that is not known, and how we can tell."""

    met: bool | None
    words: str


_NO_EVIDENCE = Evidence(None, "")


def _first_anniversary(day: date) -> date:
    if (day.month, day.day) == (2, 29):
        return date(day.year + 1, 2, 28)
    return day.replace(year=day.year + 1)


def _deadline(fund_return: FundReturn, signed_on: date, rules: RuleBook) -> Evidence:
    due = _first_anniversary(rules.valuation_date)
    given = fund_return.values().get("report.date")
    if given:
        dated = date.fromisoformat(str(given))
        words = f"The return dates the report {text_of(dated)}. It was due by {text_of(due)}."
        if dated <= rules.valuation_date:
            # No report can be that early, so the date shows nothing.
            return Evidence(None, words)
        return Evidence(dated <= due, words)
    if signed_on <= due:
        return Evidence(
            True,
            f"The return was signed on {text_of(signed_on)}, which we take to show that the "
            f"report was ready by {text_of(due)}.",
        )
    return Evidence(
        None, f"The return gives no date for the report, which was due by {text_of(due)}."
    )


def _three_years(fund_return: FundReturn) -> Evidence:
    keys = ("primary_rate", "secondary_1", "secondary_2", "secondary_3")
    if all(fund_return.number(f"contributions.{key}") is not None for key in keys):
        return Evidence(
            True,
            "The return gives the fund's primary rate and three years' secondary contributions.",
        )
    return Evidence(None, "The return lacks the primary rate or a year's secondary contribution.")


def checklist(
    fund_return: FundReturn,
    signed_on: date,
    rules: RuleBook,
    records: Iterable[ComplianceRecord],
    is_whole: bool,
) -> list[ComplianceLine]:
    """A reviewer's record overrides what the return shows.

    Unless it `is_whole`, as a sample fund's is, it has only the lines that have been checked.
    """
    evidence = {
        "deadline": _deadline(fund_return, signed_on, rules),
        "three_years": _three_years(fund_return),
    }
    for record in records:
        words = f"Page {record.page}. {record.comment}".strip()
        evidence[record.requirement] = Evidence(record.met, words)
    regulation = int(rules.number("valuation.regulation"))
    lines = []
    for key, requirement in REQUIREMENTS.items():
        if key not in evidence and not is_whole:
            continue
        met, words = evidence.get(key, _NO_EVIDENCE)
        source = requirement.source(regulation)
        lines.append(ComplianceLine(key, requirement.words, source, met, words))
    return lines


def record_findings(
    user: User, entry: Entry, findings: Mapping[str, tuple[bool, str, str]], seen: int
) -> None:
    """Save the findings that have changed.

    `findings` gives, for each requirement, whether it is met, the page and any comment. `seen` is
    how many records there were when the reviewer opened the page.
    """
    require(user, REVIEWER)
    with editing(entry.round_id):
        records = list(entry.compliance.all())
        if len(records) != seen:
            raise NotNow("Another reviewer changed the checklist first: look at it again.")
        latest = {
            record.requirement: (record.met, record.page, record.comment) for record in records
        }
        for key, (met, page, comment) in findings.items():
            if latest.get(key) == (met, page, comment):
                continue
            entry.compliance.create(by=user, requirement=key, met=met, page=page, comment=comment)
            finding = REQUIREMENTS[key].finding_in_words(met).lower()
            summary = f"{REQUIREMENTS[key].words}: {finding}, page {page}. {comment}"
            entry.record(user, "compliance", summary.strip(), gad_only=True)


def choose_sample(user: User, entry: Entry) -> None:
    """It replaces any earlier sample of its firm's. What was recorded for that one is kept."""
    require(user, REVIEWER)
    with editing(entry.round_id):
        firms_funds = Entry.objects.filter(round=entry.round_id, firm=entry.firm_id)
        ComplianceSample.objects.filter(entry__in=firms_funds).delete()
        ComplianceSample.objects.create(entry=entry, by=user)
        entry.record(user, "compliance-sample", "Chose it as its firm's sample.", gad_only=True)
