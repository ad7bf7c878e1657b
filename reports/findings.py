"""The findings page: what a department needs to know of a round, on one screen."""

from typing import Any, NamedTuple

from measures.outcome import Flag
from reports.charts.catalogue import flag_map, funding_and_contributions
from reports.charts.on_pages import shown
from reports.headlines import headline, headline_figures, with_worst_flag
from reports.round_figures import RoundFigures
from reviews import shared
from reviews.commentary import AIMS, ReportText, text_of_report
from reviews.fund_verdict import concern_counts, reviewers_reasons, why_flagged
from reviews.remedial import recommended_in
from reviews.snapshot import FundRecord, worst_first
from reviews.table_rows import fund_link
from reviews.viewing import Viewing

_PAGE_WIDTH = 1240
# Each is a format, the program that people know it by, a name and a note.
_DOWNLOADS = (
    ("pdf", "PDF", "Report and appendices", "This is the full report."),
    ("docx", "Word", "Report for editing", "Use it to draft briefings and letters."),
    ("xlsx", "Excel", "All measures and flags", "It also has the figures behind every chart."),
)


class Concern(NamedTuple):
    link: str
    counts: list[tuple[Flag, int]]
    why: str
    reasons: list[str]
    # Its worst flag in the last round.
    earlier: Flag | None


def _concerns(funds: list[FundRecord], viewing: Viewing) -> list[Concern]:
    last = viewing.last_round
    concerns = []
    for fund in sorted(funds, key=worst_first):
        earlier = last.funds.get(fund.slug) if last else None
        concerns.append(
            Concern(
                fund_link(fund, viewing.fund_address(fund)),
                concern_counts(fund),
                why_flagged(fund),
                reviewers_reasons(fund),
                earlier.worst_flag if earlier else None,
            )
        )
    return concerns


def _from_the_results(viewing: Viewing) -> dict[str, Any]:
    figures = RoundFigures.seen_in(viewing)
    snapshot = figures.snapshot
    reds = _concerns(with_worst_flag(snapshot, Flag.RED), viewing)
    ambers = _concerns(with_worst_flag(snapshot, Flag.AMBER), viewing)
    return {
        "headline": headline(snapshot),
        "key_figures": headline_figures(figures),
        "reds": reds,
        "ambers": ambers,
        "flagged_count": len(reds) + len(ambers),
        "without_results": len(snapshot.funds) - len(snapshot.with_results()),
        "undecided": len([verdict for verdict in snapshot.verdicts() if verdict.undecided]),
        "flag_map": shown(flag_map(snapshot, _PAGE_WIDTH), viewing),
        "scatter": shown(funding_and_contributions(figures), viewing),
    }


def findings_page(viewing: Viewing) -> dict[str, Any]:
    """The caller has made sure that the person may see every fund."""
    assert viewing.sees_every_fund
    if viewing.edition:
        text = ReportText.in_details(shared.details_of(viewing.edition))
    else:
        text = text_of_report(viewing.round)
    return {
        **viewing.context(),
        **viewing.remember("findings", lambda: _from_the_results(viewing)),
        "recommendations": text.recommendations,
        "opinions": [
            (name, text.opinion_on(aim)) for aim, name in AIMS.items() if text.opinion_on(aim)
        ],
        "downloads": _DOWNLOADS,
        "remedial_steps": recommended_in(viewing.round, viewing.edition, viewing.user),
    }
