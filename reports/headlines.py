"""A round's results in one sentence and five figures."""

from collections.abc import Callable, Iterator

from core.words import counted
from measures.outcome import Flag
from metrics.engine.ranks import LEVEL
from reports import overview
from reports.round_figures import RoundFigures
from reviews.key_figures import KeyFigure, movement
from reviews.snapshot import FundRecord, Snapshot


def with_worst_flag(snapshot: Snapshot, flag: Flag) -> list[FundRecord]:
    return [fund for fund in snapshot.funds if fund.worst_flag is flag]


def headline(snapshot: Snapshot) -> str:
    total = len(snapshot.with_results())
    red, amber, green = (
        len(with_worst_flag(snapshot, f)) for f in (Flag.RED, Flag.AMBER, Flag.GREEN)
    )
    if not total:
        return "No fund has results yet"
    if not red and not amber:
        return "No fund has a red or amber flag"
    count, flag = (red, "a red flag") if red else (amber, "an amber flag")
    have = "has" if count == 1 else "have"
    if not red:
        return f"No fund has a red flag, but {count} of {total} {have} {flag}"
    if 2 * green > total:
        return f"Most funds are green, but {count} of {total} {have} {flag}"
    return f"{count} of {counted(total, 'fund')} {have} {flag}"


def in_pounds(millions: float) -> tuple[str, str]:
    """The amount, and "million" or "billion"."""
    if millions >= 1000:
        return f"£{millions / 1000:,.1f}", "billion"
    return f"£{millions:,.1f}", "million"


def _count_of(name: str, figures: RoundFigures, counts: Callable[[FundRecord], bool]) -> KeyFigure:
    """The last round's count is given only where the funds in both hold most of the assets."""
    funds = figures.snapshot.with_results()
    now = len([fund for fund in funds if counts(fund)])
    note = ""
    if figures.previous:
        slugs = {fund.slug for fund in funds}
        earlier = [fund for fund in figures.previous.snapshot.with_results() if fund.slug in slugs]
        if overview.hold_most_of_the_assets([fund.slug for fund in earlier], figures):
            was = len([fund for fund in earlier if counts(fund)])
            note = movement(str(now), str(was), now > was, figures.snapshot.rules.previous_year)
    return KeyFigure(name, str(now), f"of {len(funds)}", note)


def _total_figure(
    name: str, total: overview.Total | None, show: Callable[[float], tuple[str, str]], year: int
) -> Iterator[KeyFigure]:
    if total is None or total.figure is None:
        return
    note = ""
    if total.before is not None and total.after is not None:
        before, after = (" ".join(show(each)).strip() for each in (total.before, total.after))
        note = movement(after, before, total.after > total.before, year)
        if total.funds_compared < total.funds:
            note = f"The {total.funds_compared} funds compared: {after}, and {before} in {year}"
    yield KeyFigure(name, *show(total.figure), note)


def _is_under_funded(fund: FundRecord) -> bool:
    level = fund.value(LEVEL)
    return level is not None and level < 100


def headline_figures(figures: RoundFigures) -> list[KeyFigure]:
    if not figures.snapshot.with_results():
        return []
    totals = overview.scheme_totals(figures)
    year = figures.snapshot.rules.previous_year
    level, rate = totals.get(overview.SAB_LEVEL), totals.get(overview.EMPLOYER_RATE)
    return [
        _count_of("Funds with a red flag", figures, lambda fund: fund.worst_flag is Flag.RED),
        *_total_figure("SAB funding level", level, lambda each: (f"{each:.1f}%", ""), year),
        _count_of("Funds below 100% funded", figures, _is_under_funded),
        *_total_figure(
            "Employer contributions", rate, lambda each: (f"{each:.1f}%", "of pay"), year
        ),
        *_total_figure("Total assets", totals.get(overview.ASSETS), in_pounds, year),
    ]
