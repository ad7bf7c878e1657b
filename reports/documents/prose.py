"""Sentences that are drafted from the figures each time that the report is built."""

from collections.abc import Collection, Iterator, Sequence
from statistics import median

from core.words import counted, listed
from measures.outcome import Flag
from reports import overview
from reports.charts import tables
from reports.headlines import in_pounds
from reports.material import Material
from reviews.compliance_tables import Tally
from reviews.consistency import Comparison
from reviews.fund_verdict import because, concerns
from reviews.snapshot import FundRecord, Snapshot, Verdict

# With more funds than this, a sentence counts them and does not name them.
_MOST_NAMED = 12
_MOVES = {
    "New": ("is new", "are new"),
    "Continuing": ("continues", "continue"),
    "Cleared": ("has cleared", "have cleared"),
    "Not assessed": ("is not assessed this time", "are not assessed this time"),
}
_TOTALS = {
    overview.ASSETS: "The market value of assets",
    overview.LOCAL_LEVEL: "The funding level on local bases",
    overview.SAB_LEVEL: "The funding level on the Scheme Advisory Board (SAB) basis",
    overview.BEST_ESTIMATE_LEVEL: "The funding level on the best estimate basis",
    overview.EMPLOYER_RATE: "The average employer contribution rate",
}


def _figure(value: float, unit: str = "") -> str:
    return f"{value:z,.1f}{unit}".replace("-", "−")


def _named(funds: Sequence[FundRecord]) -> str:
    if len(funds) > _MOST_NAMED:
        return counted(len(funds), "fund")
    return listed(sorted(fund.short_name for fund in funds))


def coverage(snapshot: Snapshot) -> str:
    assessed = snapshot.with_results()
    absent = [fund for fund in snapshot.funds if not fund.verdicts]
    if not assessed:
        return "No fund has results yet."
    sentence = f"This report covers {counted(len(assessed), 'fund')}."
    if absent:
        sentence += f" There is no signed return for {_named(absent)}."
    return sentence


def _amount(line: overview.Line, value: float) -> str:
    if line is overview.ASSETS:
        return " ".join(in_pounds(value))
    return _figure(value, "% of pay" if line is overview.EMPLOYER_RATE else "%")


def _total_sentence(line: overview.Line, total: overview.Total, year: int) -> str:
    assert total.figure is not None
    opening = f"{_TOTALS[line]} was {_amount(line, total.figure)}"
    if total.before is None or total.after is None:
        return f"{opening}."
    before, after = _amount(line, total.before), _amount(line, total.after)
    if total.funds_compared < total.funds:
        compared = counted(total.funds_compared, "fund")
        return (
            f"{opening}. For the {compared} that can be compared, it was {after}, against {before} "
            f"in {year}."
        )
    if before == after:
        return f"{opening}, the same as in {year}."
    return f"{opening}, {'up' if total.after > total.before else 'down'} from {before} in {year}."


def scheme_position(material: Material) -> list[str]:
    totals = overview.scheme_totals(material.figures)
    year = material.snapshot.rules.previous_year
    given = [line for line in _TOTALS if line in totals and totals[line].figure is not None]
    return [_total_sentence(line, totals[line], year) for line in given]


def _share_of_funds(count: int, total: int) -> str:
    if count == total:
        return "the one fund" if total == 1 else "every fund"
    return counted(count, "fund")


def flags_given(snapshot: Snapshot, measures: Collection[str], subject: str) -> str:
    """`subject` opens the sentence, as in "On solvency". It may be blank."""
    flags = [fund.flags(measures) for fund in snapshot.with_results()]
    red = len([own for own in flags if Flag.RED in own])
    amber = len([own for own in flags if Flag.AMBER in own and Flag.RED not in own])
    opening = f"{subject}, the review gives" if subject else "The review gives"
    if not red and not amber:
        return f"{opening} no fund a red or amber flag."
    if not red:
        return f"{opening} an amber flag to {_share_of_funds(amber, len(flags))}, and no red flag."
    more = f", and an amber flag to {amber} more" if amber else ""
    return f"{opening} a red flag to {_share_of_funds(red, len(flags))}{more}."


def flag_movement(material: Material, measures: Collection[str]) -> str:
    if material.movement is None:
        return ""
    parts: list[str] = []
    for name, changes in material.movement.groups:
        count = len([change for change in changes if change.measure in measures])
        if count:
            one, many = _MOVES[name]
            noun = "" if parts else f" red or amber {'flag' if count == 1 else 'flags'}"
            parts.append(f"{count}{noun} {one if count == 1 else many}")
    year = material.snapshot.rules.previous_year
    if not parts:
        return f"No red or amber flag has been raised or cleared since {year}."
    return f"Since {year}, {listed(parts)}."


def undecided(snapshot: Snapshot) -> str:
    count = len([verdict for verdict in snapshot.verdicts() if verdict.undecided])
    if not count:
        return ""
    return f"The reviewers have yet to decide {counted(count, 'flag')}, so the results may change."


def _ranges(verdicts: Sequence[Verdict]) -> Iterator[str]:
    """A sentence for each unit, since a shock's differs between funds."""
    by_unit: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        if verdict.outcome.value is not None:
            by_unit.setdefault(verdict.yardstick.unit, []).append(verdict)
    for _, own in sorted(by_unit.items(), key=lambda pair: -len(pair[1])):
        own.sort(key=lambda verdict: verdict.outcome.value or 0)
        lowest, highest = own[0].shown, own[-1].shown
        if len(own) == 1:
            yield f"One fund has a value of {lowest.amount}."
        elif lowest.figure == highest.figure:
            yield f"For {len(own)} funds the value is {lowest.amount}."
        else:
            yardstick = own[0].yardstick
            middle = yardstick.digits(
                median(each.outcome.value or 0 for each in own), own[0].printed
            )
            yield (
                f"For {len(own)} funds the values run from {lowest.figure} to {highest.amount}, "
                f"with a median of {middle}{yardstick.sign or ' ' + yardstick.per}."
            )


def measure_results(snapshot: Snapshot, measure: str) -> str:
    funds = [fund for fund in snapshot.funds if measure in fund.verdicts]
    verdicts = [fund.verdicts[measure] for fund in funds]
    sentences = list(_ranges(verdicts))
    in_surplus = [each for each in verdicts if each.shown.figure == "In surplus"]
    if in_surplus:
        sentences.append(f"There is no value for {counted(len(in_surplus), 'fund')} in surplus.")
    if snapshot.rules.is_proposed(measure):
        return " ".join([*sentences, "The measure is only proposed, so it raises no flag."])
    listed_funds = [fund for fund in funds if fund.verdicts[measure].is_listed]
    if listed_funds:
        sentences.append(f"It is listed for {_named(listed_funds)}.")
    having = {
        flag: [fund for fund in funds if fund.verdicts[measure].flag is flag] for flag in Flag
    }
    if not having[Flag.RED] and not having[Flag.AMBER]:
        sentences.append("No fund is red or amber.")
    for flag in (Flag.RED, Flag.AMBER, Flag.WHITE, Flag.NOT_ASSESSED):
        if having[flag]:
            sentences.append(f"It is {flag.replace('_', ' ')} for {_named(having[flag])}.")
    return " ".join(sentences)


def why_it_is_flagged(fund: FundRecord, measures: Collection[str]) -> str:
    sentences = [
        f"{verdict.yardstick.title} is {verdict.flag} because {because(verdict)}."
        for verdict in concerns(fund)
        if verdict.measure in measures
    ]
    return " ".join(sentences)


def automatic_check(tally: Tally) -> str:
    total = tally.met + tally.not_met + tally.not_shown
    findings = []
    if tally.met:
        findings.append(f"is met by {_share_of_funds(tally.met, total)}")
    if tally.not_met:
        findings.append(f"is not met by {_share_of_funds(tally.not_met, total)}")
    if tally.not_shown:
        findings.append(
            f"cannot be told from the return of {_share_of_funds(tally.not_shown, total)}"
        )
    return f"The requirement “{tally.line.requirement}” {listed(findings)}."


def _spread(subject: str, values: Sequence[float], unit: str) -> str:
    lowest, highest = _figure(min(values), unit), _figure(max(values), unit)
    if lowest == highest:
        return f"{subject} is {lowest}."
    middle = _figure(median(values), unit)
    return f"{subject} runs from {lowest} to {highest}, with a median of {middle}."


def funding_gap(material: Material) -> str:
    table = tables.funding(material.figures)
    headings = [column.heading for column in table.columns]
    if tables.GAP not in headings:
        return ""
    gaps = [row[headings.index(tables.GAP)] for row in table.rows]
    subject = "In percentage points, the SAB funding level less the local one"
    return _spread(subject, [gap for gap in gaps if isinstance(gap, float)], "")


def assumption_spread(comparison: Comparison) -> str:
    values = [each.value for each in comparison.funds.values()]
    return _spread(f"“{comparison.name}”", values, comparison.unit)


def outliers(comparisons: Sequence[Comparison]) -> str:
    outlying = [each.fund.entry_id for comparison in comparisons for each in comparison.outliers]
    if not outlying:
        return "No assumption lies far from those of the other funds."
    funds = counted(len(set(outlying)), "fund")
    return f"The comparison finds {counted(len(outlying), 'outlying assumption')}, in {funds}."
