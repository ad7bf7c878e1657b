"""The report's tables of flags, with their key and GAD's reasons."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Cell, Grid, Heading, Paragraph
from measures.measure import Aim
from measures.outcome import Flag
from measures.register import MEASURES
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS
from reports.documents import words
from reports.flag_data import measure_title
from reviews.flag_tables import measures_of
from reviews.snapshot import FundRecord, Snapshot, Verdict

# Shares of the page's width, for the measures that need more or less than usual.
_WIDTHS = {"open_fund": -0.7, "asset_shock": -1.5, "deficit_reconciliation": -1.05}


def flag_cell(flag: Flag) -> Cell:
    return Cell(FLAG_WORDS[flag], flag.value)


def key() -> Iterator[Block]:
    rows = [[flag_cell(flag), Cell(meaning)] for flag, meaning in FLAG_MEANINGS.items()]
    yield Grid(["Flag", "Meaning"], [1, 6], rows)
    yield Paragraph(words.CLOSE, small=True)


def _flag_words(verdict: Verdict) -> str:
    """Such as "White, initially amber, near a threshold"."""
    marks = []
    if verdict.flag != Flag.NONE:
        asterisk = "*" if verdict.undecided else ""
        marks.append(FLAG_WORDS[verdict.flag] + asterisk)
    if verdict.revised:
        marks.append(f"initially {FLAG_WORDS[verdict.outcome.flag].lower()}")
    if verdict.outcome.close:
        marks.append("near a threshold")
    return ", ".join(marks)


def _cell(fund: FundRecord, measure: str) -> Cell:
    verdict = fund.verdicts.get(measure)
    if verdict is None:
        return Cell("")
    result = str(verdict.shown)
    rank = fund.rank(measure)
    if rank:
        result += f" ({rank})"
    lines = [result, _flag_words(verdict)]
    return Cell("\n".join(filter(None, lines)), verdict.flag.value)


def _flag_grid(aim: Aim, snapshot: Snapshot, funds: list[FundRecord]) -> Grid:
    measures = measures_of(aim, snapshot)
    with_maturity = aim == Aim.COST_EFFICIENCY and not snapshot.from_report
    if with_maturity:
        headings, widths = ["Fund", "Maturity"], [1.6, -0.7]
    else:
        headings, widths = ["Fund"], [2.0]
    headings += [measure_title(snapshot, measure) for measure in measures]
    widths += [_WIDTHS.get(measure, -1.15) for measure in measures]
    rows = []
    for fund in funds:
        row = [Cell(fund.name)]
        if with_maturity:
            row.append(Cell("" if fund.maturity is None else f"{fund.maturity:.1f}"))
        rows.append(row + [_cell(fund, measure) for measure in measures])
    return Grid(headings, widths, rows)


def aim_blocks(aim: Aim, snapshot: Snapshot) -> Iterator[Block]:
    funds = [fund for fund in snapshot.funds if fund.verdicts]
    if not funds or not measures_of(aim, snapshot):
        yield Paragraph("There are no results to show.")
        return
    yield from key()
    note = "Ranks are in brackets."
    if any(verdict.undecided for verdict in snapshot.verdicts()):
        note += " An asterisk marks an initial flag, which GAD has not yet decided."
    yield Paragraph(note, small=True)
    yield _flag_grid(aim, snapshot, funds)


def _reason_row(fund: FundRecord, verdict: Verdict) -> list[Cell]:
    return [
        Cell(fund.name),
        Cell(MEASURES[verdict.measure].name),
        flag_cell(verdict.outcome.flag),
        flag_cell(verdict.flag),
        Cell(verdict.reason),
    ]


def reason_blocks(snapshot: Snapshot) -> Iterator[Block]:
    for title, revised in (("Revised flags", True), ("Flags that stand, with a reason", False)):
        rows = [
            _reason_row(fund, verdict)
            for fund in snapshot.funds
            for verdict in fund.verdicts.values()
            if verdict.reason and verdict.revised == revised
        ]
        if rows:
            yield Heading(title)
            yield Grid(["Fund", "Measure", "Initial", "Final", "Reason"], [3, 2, 1.3, 1.3, 6], rows)
        elif revised:
            yield Paragraph("No flag has been revised.")
