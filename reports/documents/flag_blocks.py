"""The report's tables of flags, with their key and the reviewers' reasons."""

from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Cell, Grid
from core.words import listed, ordinal
from measures.measure import Aim
from measures.outcome import Flag
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS
from reviews.flag_tables import ON_PAY_MARK, is_marked_as_on_pay, measures_of, usual_yardstick
from reviews.snapshot import FundRecord, Snapshot, Verdict
from reviews.table_rows import figure_in_a_table

_NEAR_MARK = "≈"


def flag_cell(flag: Flag) -> Cell:
    return Cell(FLAG_WORDS[flag], flag.value)


def key(caption: str = "") -> Grid:
    rows = [[flag_cell(flag), Cell(meaning)] for flag, meaning in FLAG_MEANINGS.items()]
    return Grid(["Flag", "Meaning"], [1, 6], rows, caption, "flag-key")


def _cell(fund: FundRecord, verdict: Verdict) -> Cell:
    """A plain green has only its value. A proposed measure's colour is not a flag."""
    words = [figure_in_a_table(fund, verdict)]
    if verdict.outcome.close:
        words.append(_NEAR_MARK)
    is_proposed = verdict.yardstick.rules.is_proposed(verdict.measure)
    is_unlisted = verdict.yardstick.measure.is_a_screen and verdict.flag is Flag.NOT_APPLICABLE
    is_named = verdict.flag not in (Flag.GREEN, Flag.NONE) and not is_proposed and not is_unlisted
    if is_named:
        words.append(FLAG_WORDS[verdict.flag] + ("*" if verdict.undecided else ""))
    note = f"initially {verdict.outcome.flag.replace('_', ' ')}" if verdict.revised else ""
    if verdict.is_listed:
        note = "listed"
    return Cell(
        " ".join(filter(None, words)), verdict.flag.value if is_named else "green", note=note
    )


def _row(fund: FundRecord, measures: list[str], snapshot: Snapshot) -> list[str | Cell]:
    row: list[str | Cell] = []
    for measure in measures:
        verdict = fund.verdicts.get(measure)
        declared = usual_yardstick(snapshot, measure).measure
        row.append(_cell(fund, verdict) if verdict else "")
        if declared.is_after_shock:
            row.append((verdict.outcome.status or "").capitalize() if verdict else "")
        if declared.rank:
            rank = fund.rank(measure)
            row.append(ordinal(rank) if rank else "")
    return row


def _headings(measures: list[str], snapshot: Snapshot) -> list[tuple[str, float]]:
    columns = []
    for measure in measures:
        yardstick = usual_yardstick(snapshot, measure)
        unit = f" ({yardstick.unit})" if yardstick.unit else ""
        columns.append(
            (yardstick.title + unit, -1.7 if yardstick.measure.words_without_number else -1.25)
        )
        if yardstick.measure.is_after_shock:
            columns.append(("After the shock", -0.7))
        if yardstick.measure.rank:
            columns.append(("Rank", -0.5))
    return columns


def _notes(aim: Aim, snapshot: Snapshot) -> str:
    verdicts = [each for each in snapshot.verdicts() if each.yardstick.measure.aim is aim]
    notes = ["A result is green unless another flag is named."]
    flagged = {each.yardstick.title for each in verdicts if each.state}
    never_flagged = sorted({each.yardstick.title for each in verdicts} - flagged)
    if never_flagged:
        notes.append(f"No flag is given on: {listed(never_flagged)}.")
    if any(
        each.flag is Flag.NONE and not each.state and each.yardstick.title not in never_flagged
        for each in verdicts
    ):
        notes.append("A fund with no rank has no flag on its funding level.")
    if any(each.yardstick.measure.is_a_screen for each in verdicts):
        notes.append("A large surplus has no flag unless the reviewers gave one to a listed fund.")
    has_shocks = any(each.yardstick.measure.is_a_shock for each in verdicts)
    if has_shocks and any(is_marked_as_on_pay(fund, snapshot.rules) for fund in snapshot.funds):
        notes.append(f"{ON_PAY_MARK} marks a percentage of pay, and not of spending power.")
    if any(each.outcome.close for each in verdicts):
        notes.append(f"{_NEAR_MARK} marks a result that is near a threshold.")
    if any(each.undecided for each in verdicts):
        notes.append("An asterisk marks an initial flag, which the reviewers have not yet decided.")
    return " ".join(notes)


def results_table(aim: Aim, snapshot: Snapshot) -> Iterator[Block]:
    measures = measures_of(aim, snapshot)
    with_maturity = aim is Aim.COST_EFFICIENCY and not snapshot.from_report
    columns = [("Fund", 2.0), *([("Maturity", -0.6)] if with_maturity else [])]
    columns += _headings(measures, snapshot)
    rows = []
    for fund in sorted(snapshot.with_results(), key=lambda fund: fund.short_name.casefold()):
        row: list[str | Cell] = [fund.short_name]
        if with_maturity:
            row.append("" if fund.maturity is None else f"{fund.maturity:.1f}")
        rows.append(row + _row(fund, measures, snapshot))
    headings, widths = [name for name, _ in columns], [width for _, width in columns]
    caption = f"{aim.heading}: results by fund"
    yield Grid(headings, widths, rows, caption, f"table-{aim}", _notes(aim, snapshot))


def _flag_and_change(verdict: Verdict) -> str:
    words = f"{verdict.yardstick.title}: {FLAG_WORDS[verdict.flag].lower()}"
    if verdict.revised:
        words += f", initially {FLAG_WORDS[verdict.outcome.flag].lower()}"
    return words


def reasons_table(aim: Aim, snapshot: Snapshot) -> Grid | None:
    """A reason that was given for several of a fund's flags is printed once."""
    rows = []
    for fund in snapshot.funds:
        by_reason: dict[str, list[str]] = {}
        for verdict in fund.verdicts.values():
            if verdict.reason and verdict.yardstick.measure.aim is aim:
                by_reason.setdefault(verdict.reason, []).append(_flag_and_change(verdict))
        rows += [[fund.short_name, "\n".join(flags), reason] for reason, flags in by_reason.items()]
    if not rows:
        return None
    caption = f"{aim.heading}: the reviewers' reasons"
    return Grid(["Fund", "Flags", "Reason"], [2, 3.5, 5.5], rows, caption, f"reasons-{aim}")
