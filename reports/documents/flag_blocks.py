"""The report's tables of flags, with their key and GAD's reasons."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Cell, Grid, Heading, Paragraph
from measures.measure import Aim
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS
from reports.documents import words
from reports.flag_data import proposed
from reviews.flag_tables import measures_of
from reviews.snapshot import FundRecord, Snapshot

_WIDTHS = {"open_fund": -0.7, "asset_shock": -1.5, "deficit_reconciliation": -1.05}


def flag_cell(flag: Flag) -> Cell:
    return Cell(FLAG_WORDS[flag], flag.value)


def key() -> Iterator[Block]:
    rows = [[flag_cell(flag), Cell(meaning)] for flag, meaning in FLAG_MEANINGS.items()]
    yield Grid(["Flag", "Meaning"], [1, 6], rows)
    yield Paragraph(words.CLOSE, small=True)


def _cell(fund: FundRecord, measure: str) -> Cell:
    if (verdict := fund.verdicts.get(measure)) is None:
        return Cell("")
    marks = [
        "" if verdict.flag == Flag.NONE else FLAG_WORDS[verdict.flag] + "*" * verdict.undecided,
        f"initially {FLAG_WORDS[verdict.outcome.flag].lower()}" if verdict.revised else "",
        "close" if verdict.outcome.close else "",
    ]
    rank = f" ({fund.rank(measure)})" if fund.rank(measure) else ""
    lines = verdict.shown.replace("then in", "then") + rank, ", ".join(filter(None, marks))
    return Cell("\n".join(filter(None, lines)), verdict.flag.value)


def aim_blocks(aim: Aim, snapshot: Snapshot) -> Iterator[Block]:
    measures = measures_of(aim, snapshot)
    funds = [fund for fund in snapshot.funds if fund.verdicts]
    if not funds or not measures:
        yield Paragraph("There are no results to show.")
        return
    yield from key()
    initial = " An asterisk marks an initial flag, which GAD has not yet decided."
    undecided = any(verdict.undecided for verdict in snapshot.verdicts())
    yield Paragraph("Ranks are in brackets." + initial * undecided, small=True)
    headings = [MEASURES[m].name + proposed(snapshot, m) for m in measures]
    rows = [[Cell(fund.name), *(_cell(fund, m) for m in measures)] for fund in funds]
    widths = [2.0, *(_WIDTHS.get(m, -1.15) for m in measures)]
    if aim == "cost-efficiency" and not snapshot.from_report:
        headings.insert(0, "Maturity")
        widths[:1] = 1.6, -0.7
        for row, fund in zip(rows, funds, strict=True):
            row.insert(1, Cell("" if fund.maturity is None else f"{fund.maturity:.1f}"))
    yield Grid(["Fund", *headings], widths, rows)


def reason_blocks(snapshot: Snapshot) -> Iterator[Block]:
    for title, revised in (("Revised flags", True), ("Flags that stand, with a reason", False)):
        rows = [
            [
                *(Cell(fund.name), Cell(MEASURES[v.measure].name)),
                *(flag_cell(v.outcome.flag), flag_cell(v.flag), Cell(v.reason)),
            ]
            for fund in snapshot.funds
            for v in fund.verdicts.values()
            if v.reason and v.revised == revised
        ]
        if rows:
            yield Heading(title)
            yield Grid(["Fund", "Measure", "Initial", "Final", "Reason"], [3, 2, 1.3, 1.3, 6], rows)
        elif revised:
            yield Paragraph("No flag has been revised.")
