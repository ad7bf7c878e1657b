"""The rows of the flag tables and the queue as HTML. Templates take several times as long."""

from html import escape

from django.utils.safestring import SafeString

from measures.outcome import Flag
from measures.register import MEASURES
from metrics.templatetags.flags import flag_tag
from metrics.wording import FLAG_WORDS
from reviews.flag_tables import SEVERITY
from reviews.history import LastRound
from reviews.queue import QueueItem
from reviews.snapshot import FundRecord, Verdict


def _fund_heading(name_html: str, firm: str, link: str) -> str:
    return f'<th scope="row"><a href="{link}">{name_html}</a><small>{escape(firm)}</small></th>'


def _maturity_cell(maturity: float | None) -> str:
    if maturity is None:
        return '<td class="number"></td>'
    return f'<td class="number">{maturity:.1f}</td>'


def _result_cell(verdict: Verdict, rank: int | None, link: str, was: str) -> str:
    notes = []
    if rank:
        notes.append(f"rank {rank}")
    if verdict.revised:
        notes.append(f"initially {FLAG_WORDS[verdict.outcome.flag].lower()}")
    if verdict.outcome.close:
        notes.append("close")
    if verdict.is_approved and not verdict.printed:
        notes.append("approved")
    tag = "" if verdict.flag == Flag.NONE else flag_tag(verdict.flag)
    return (
        f'<td class="result"><a href="{link}"><span>{escape(verdict.shown)}</span> {tag}</a>'
        f"<small>{', '.join(notes)}</small><small>{escape(was)}</small></td>"
    )


def flag_table_row(
    fund: FundRecord,
    measures: list[str],
    with_maturity: bool,
    funds_address: str,
    query: str,
    last: LastRound | None,
) -> SafeString:
    """`funds_address` is a fund's address up to its slug, and `query` keeps links in an edition."""
    page = escape(f"{funds_address}{fund.slug}/")
    heading = _fund_heading(escape(fund.name), fund.firm, f"{page}{query}")
    if not fund.verdicts:
        columns = len(measures)
        if with_maturity:
            columns += 1
        return SafeString(f'<tr>{heading}<td colspan="{columns}">No signed return</td></tr>')
    cells = []
    if with_maturity:
        cells.append(_maturity_cell(fund.maturity))
    for measure in measures:
        verdict = fund.verdicts.get(measure)
        if verdict:
            link = f"{page}measures/{measure}/{query}"
            was = last.in_words(fund.slug, measure) if last else ""
            cells.append(_result_cell(verdict, fund.rank(measure), link, was))
        else:
            cells.append("<td></td>")
    return SafeString(f"<tr>{heading}{''.join(cells)}</tr>")


def _flag_to_review(verdict: Verdict, page: str, was: str) -> str:
    notes = [verdict.shown]
    if verdict.outcome.close:
        notes.append("close")
    if verdict.proposal:
        notes.append(f"<strong>{FLAG_WORDS[Flag(verdict.proposal.flag)].lower()} proposed</strong>")
    if verdict.lapsed:
        notes.append("<strong>approval lapsed</strong>")
    return (
        f'<li>{flag_tag(verdict.outcome.flag)} <a href="{page}measures/{verdict.measure}/">'
        f"{MEASURES[verdict.measure].name}</a> {', '.join(filter(None, notes))} "
        f'<span class="was">{escape(was)}</span></li>'
    )


def queue_row(item: QueueItem, funds_address: str, last: LastRound | None) -> SafeString:
    fund = item.fund
    page = escape(f"{funds_address}{fund.slug}/")
    name = escape(fund.name)
    worst_first = sorted(item.attention, key=lambda verdict: SEVERITY[verdict.outcome.flag])
    flags = ""
    for verdict in worst_first:
        was = last.in_words(fund.slug, verdict.measure) if last else ""
        flags += _flag_to_review(verdict, page, was)
    reviewer = escape(str(item.reviewer or ""))
    return SafeString(
        "<tr>"
        f'<td><input type="checkbox" name="entry" value="{fund.entry_id}" aria-label="{name}"></td>'
        f"{_fund_heading(name, fund.firm, f'{page}decide/')}"
        f'<td><ul class="chips">{flags}</ul></td>'
        f'<td class="number">{len(item.greens)}</td>'
        f"<td>{reviewer}</td>"
        "</tr>"
    )
