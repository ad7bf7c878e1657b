"""The sections that each role sees in a round and in a fund, and the pages that each holds."""

from typing import NamedTuple

from accounts.models import User
from funds.models import Round


class Section(NamedTuple):
    name: str
    # Each page's name, by its route. The first is where the section's link leads.
    pages: dict[str, str]
    # Other routes that belong to it, and are reached from its pages.
    within: tuple[str, ...] = ()

    def holds(self, route: str) -> bool:
        return route in self.pages or route in self.within


def _one_page(name: str, route: str, *within: str) -> Section:
    return Section(name, {route: name}, within)


_TABLES = (_one_page("Solvency", "solvency"), _one_page("Cost efficiency", "cost-efficiency"))
_OTHER_AIMS = Section(
    "Compliance and consistency", {"compliance": "Compliance", "consistency": "Consistency"}
)
_FINDINGS = _one_page("Findings", "findings", "round", "scheme", "chart", "round-changes")
_DOWNLOADS = _one_page("Downloads", "round-downloads", "report-file")
_SETTING_UP = ("round-settings", "reference", "new-import", "import", "rule-book", "edit-rules")


def _for_an_actuary(user: User, round: Round) -> list[Section]:
    sections = []
    if round.entries.filter(firm=user.organisation_id).exists() and not round.from_report:
        sections.append(_one_page("Your funds", "round", "sign-together"))
        if not round.is_published:
            sections.append(_one_page("Upload", "new-upload", "upload", "specification"))
    rule_book = _one_page("Rule book", "rule-book")
    if not round.first_published_at:
        return [*sections, *_TABLES, _one_page("Calculators", "calculators"), rule_book]
    sections += [_FINDINGS, *_TABLES, _DOWNLOADS]
    return [*sections, rule_book] if round.is_published else sections


def _for_a_reviewer(round: Round) -> list[Section]:
    overview = _one_page("Overview", "round", "progress", "transition", "audit", *_SETTING_UP)
    report_pages = {
        "findings": "Findings",
        "scheme": "Totals and charts",
        "round-changes": "What has changed",
        "commentary": "Commentary",
        "remedial-steps": "Remedial steps",
        "round-downloads": "Downloads",
    }
    if round.is_published:
        del report_pages["commentary"]
    report = Section("Report", report_pages, ("chart", "projections", "report-file"))
    if round.is_published:
        return [overview, *_TABLES, _OTHER_AIMS, report]
    queue = _one_page("Review queue", "queue", "adjustments", "round-queries", "unassessed")
    return [overview, queue, *_TABLES, _OTHER_AIMS, report]


def round_sections(user: User, round: Round) -> list[Section]:
    if round.from_report:
        return [_FINDINGS, *_TABLES, _DOWNLOADS, _one_page("Rule book", "rule-book")]
    if user.is_actuary:
        return _for_an_actuary(user, round)
    if user.is_reviewer:
        return _for_a_reviewer(round)
    remedial = _one_page("Remedial steps", "remedial-steps", "remedial-step")
    return [_FINDINGS, *_TABLES, _OTHER_AIMS, remedial, _DOWNLOADS]


def fund_sections(user: User, round: Round) -> list[Section]:
    flags = _one_page("Flags", "fund", "measure", "fund-guarantee", "edit-guarantee")
    return_pages = {"versions": "Return", "employers": "Employers", "members": "Members"}
    within_return = (
        *("submission", "change-row", "sign", "send-back", "compare", "version-measure"),
        *("draft", "draft-section", "schedule", "membership"),
    )
    what_if = Section("What if", {"what-if": "What if", "fund-projections": "Projections"})
    history = Section("History", {"fund-rounds": "Every round", "fund-audit": "Audit trail"})
    if user.is_actuary:
        return [
            flags,
            Section("Return", return_pages, within_return),
            _one_page("Documents", "documents"),
            _one_page("Queries", "queries"),
            what_if,
            history,
        ]
    return_pages |= {
        "documents": "Documents",
        "fund-reference": "Reference data",
        "fund-compliance": "Compliance checklist",
    }
    sections = [
        flags,
        Section("Return", return_pages, within_return),
        Section("Queries", {"queries": "Queries", "notes": "Private notes"}),
        what_if,
        history,
    ]
    return sections if round.is_published else [_one_page("Decide", "decide-fund"), *sections]
