"""The rows of the flag tables and the queue as HTML. Templates take several times as long."""

from html import escape

from django.utils.safestring import SafeString

from core.words import ordinal
from measures.outcome import Flag
from metrics.templatetags.flags import flag_chip, flag_tag
from metrics.wording import FLAG_WORDS, NEAR_A_THRESHOLD
from reviews.flag_tables import ON_PAY_MARK, SEVERITY, is_marked_as_on_pay
from reviews.history import LastRound
from reviews.measure_rows import flag_notes
from reviews.queue import QueueItem
from reviews.snapshot import FundRecord, Verdict
from reviews.viewing import Viewing


def fund_link(fund: FundRecord, address: str) -> SafeString:
    """Its short name, with the full one for a pointer and a screen reader."""
    name = escape(fund.name)
    return SafeString(
        f'<a href="{escape(address)}" aria-label="{name}" title="{name}">'
        f"{escape(fund.short_name)}</a>"
    )


def figure_in_a_table(fund: FundRecord, verdict: Verdict) -> str:
    """The column's heading has the unit, so a figure in another unit is marked."""
    yardstick = verdict.yardstick
    if verdict.outcome.value is None:
        return verdict.shown.figure
    digits = yardstick.digits(verdict.outcome.value, verdict.printed)
    if yardstick.measure.is_a_shock and is_marked_as_on_pay(fund, yardstick.rules):
        return f"{ON_PAY_MARK} {digits}"
    return digits


def _last_result(fund: FundRecord, measure: str, last: LastRound | None) -> str:
    """Its flag is named unless it was green."""
    verdict = last.verdict(fund.slug, measure) if last else None
    if last is None or verdict is None or not verdict.shown:
        return ""
    words = f"{last.year}: {figure_in_a_table(last.funds[fund.slug], verdict)}"
    if verdict.flag in (Flag.RED, Flag.AMBER, Flag.WHITE):
        words += f", {verdict.flag}"
    return words


def _result_cells(fund: FundRecord, verdict: Verdict, viewing: Viewing) -> str:
    notes = flag_notes(verdict)
    if verdict.is_approved and verdict.flag != Flag.GREEN and not viewing.edition:
        notes.append("Approved")
    notes.append(_last_result(fund, verdict.measure, viewing.last_round))
    link = escape(viewing.fund_address(fund, f"measures/{verdict.measure}/"))
    rank = fund.rank(verdict.measure)
    place = f"<i>{ordinal(rank)}</i> " if rank else ""
    cells = (
        f'<td class="result">{place}<a href="{link}" class="cell cell--{verdict.flag}">'
        f"<span>{escape(figure_in_a_table(fund, verdict))}</span>{flag_chip(verdict.flag)}</a>"
        f"{''.join(f'<small>{note}</small>' for note in notes if note)}</td>"
    )
    if verdict.yardstick.measure.is_after_shock:
        cells += f'<td class="quiet">{(verdict.outcome.status or "").capitalize()}</td>'
    return cells


def flag_table_row(
    fund: FundRecord, measures: list[str], with_maturity: bool, width: int, viewing: Viewing
) -> SafeString:
    """`width` is the number of columns after the fund's and the firm's."""
    heading = fund_link(fund, viewing.fund_address(fund))
    verdicts = [fund.verdicts[measure] for measure in measures if measure in fund.verdicts]
    shocks = [verdict.yardstick for verdict in verdicts if verdict.yardstick.measure.is_a_shock]
    mark = ""
    if shocks and is_marked_as_on_pay(fund, shocks[0].rules):
        mark = f' <span class="on-pay">{ON_PAY_MARK} On pay</span>'
    cells = [f'<th scope="row">{heading}{mark}</th><td class="quiet">{escape(fund.firm)}</td>']
    if len(verdicts) < len(measures):
        words = "Its flags are being worked out" if verdicts else "No signed return"
        cells.append(f'<td class="quiet" colspan="{width}">{words}</td>')
        return SafeString(f"<tr>{''.join(cells)}</tr>")
    if with_maturity:
        maturity = "" if fund.maturity is None else f"{fund.maturity:.1f}"
        cells.append(f'<td class="number">{maturity}</td>')
    cells += [_result_cells(fund, verdict, viewing) for verdict in verdicts]
    is_flagged = any(verdict.is_of_concern for verdict in verdicts)
    return SafeString(f'<tr class="{"flagged" if is_flagged else "calm"}">{"".join(cells)}</tr>')


def _flag_to_review(verdict: Verdict, page: str, was: str) -> str:
    notes = [escape(verdict.shown.amount)]
    if verdict.is_listed:
        notes.append("listed for review")
    if verdict.outcome.close:
        notes.append(NEAR_A_THRESHOLD.lower())
    if verdict.proposal:
        notes.append(f"<strong>{FLAG_WORDS[Flag(verdict.proposal.flag)].lower()} proposed</strong>")
    if verdict.lapsed:
        notes.append("<strong>approval lapsed</strong>")
    return (
        f'<li>{flag_tag(verdict.outcome.flag)} <a href="{page}measures/{verdict.measure}/">'
        f"{verdict.yardstick.title}</a> {', '.join(filter(None, notes))} "
        f'<span class="was">{escape(was)}</span></li>'
    )


def queue_row(item: QueueItem, viewing: Viewing) -> SafeString:
    fund = item.fund
    last = viewing.last_round
    page = escape(viewing.fund_address(fund))
    name = escape(fund.name)
    flags = ""
    for verdict in sorted(item.attention, key=lambda verdict: SEVERITY[verdict.outcome.flag]):
        was = last.in_words(fund.slug, verdict.measure) if last else ""
        flags += _flag_to_review(verdict, page, was)
    return SafeString(
        "<tr>"
        f'<td><input type="checkbox" name="entry" value="{fund.entry_id}" aria-label="{name}"></td>'
        f'<th scope="row"><a href="{page}decide/">{name}</a><small>{escape(fund.firm)}</small></th>'
        f'<td><ul class="chips">{flags}</ul></td>'
        f'<td class="number">{len(item.greens)}</td>'
        f"<td>{escape(str(item.reviewer or ''))}</td>"
        "</tr>"
    )
