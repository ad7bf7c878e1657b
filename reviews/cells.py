"""The rows of the flag tables and the queue. A template takes several times as long."""

from html import escape

from django.utils.safestring import SafeString

from measures.outcome import Flag
from measures.register import MEASURES
from metrics.templatetags.flags import flag_tag
from metrics.wording import FLAG_WORDS
from reviews.flag_tables import SEVERITY
from reviews.queue import QueueItem
from reviews.snapshot import FundRecord, Verdict


def _cell(verdict: Verdict, rank: int | None, address: str) -> str:
    notes = [
        f"rank {rank}" if rank else "",
        f"initially {FLAG_WORDS[verdict.outcome.flag].lower()}" if verdict.revised else "",
        "close" if verdict.outcome.close else "",
        "approved" if verdict.is_approved and not verdict.printed else "",
    ]
    tag = "" if verdict.flag == Flag.NONE else flag_tag(verdict.flag)
    return (
        f'<td class="result"><a href="{address}"><span>{escape(verdict.shown)}</span> {tag}</a>'
        f"<small>{', '.join(filter(None, notes))}</small></td>"
    )


def row_html(
    fund: FundRecord, measures: list[str], with_maturity: bool, address: str, query: str
) -> SafeString:
    page = escape(f"{address}{fund.slug}/")
    cells = [
        '<th scope="row"><a '
        f'href="{page}{query}">{escape(fund.name)}</a><small>{escape(fund.firm)}</small></th>'
    ]
    if not fund.verdicts:
        cells.append(f'<td colspan="{len(measures) + with_maturity}">No signed return</td>')
    elif with_maturity:
        cells.append(
            f'<td class="number">{"" if fund.maturity is None else f"{fund.maturity:.1f}"}</td>'
        )
    for measure in measures if fund.verdicts else ():
        verdict = fund.verdicts.get(measure)
        cells.append(
            _cell(verdict, fund.rank(measure), f"{page}measures/{measure}/{query}")
            if verdict
            else "<td></td>"
        )
    return SafeString(f"<tr>{''.join(cells)}</tr>")


def _chip(verdict: Verdict, page: str) -> str:
    notes = [
        verdict.shown,
        "close" if verdict.outcome.close else "",
        f"<strong>{FLAG_WORDS[Flag(verdict.proposal.flag)].lower()} proposed</strong>"
        if verdict.proposal
        else "",
        "<strong>approval lapsed</strong>" if verdict.lapsed else "",
    ]
    return (
        f'<li>{flag_tag(verdict.outcome.flag)} <a href="{page}measures/{verdict.measure}/">'
        f"{MEASURES[verdict.measure].name}</a> {', '.join(filter(None, notes))}</li>"
    )


def queue_row_html(item: QueueItem, address: str) -> SafeString:
    fund = item.fund
    page, name = escape(f"{address}{fund.slug}/"), escape(fund.name)
    attention = sorted(item.attention, key=lambda verdict: SEVERITY[verdict.outcome.flag])
    return SafeString(
        f'<tr><td><input type="checkbox" name="entry" value="{fund.entry_id}" '
        f'aria-label="{name}"></td>'
        f'<th scope="row"><a href="{page}">{name}</a><small>{escape(fund.firm)}</small></th>'
        f'<td><ul class="chips">{"".join(_chip(verdict, page) for verdict in attention)}</ul></td>'
        "<td "
        f'class="number">{len(item.greens)}</td><td>{escape(str(item.reviewer or ""))}</td></tr>'
    )
