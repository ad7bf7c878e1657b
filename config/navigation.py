"""A page's one row of links, its breadcrumb, and the other pages of its section."""

from typing import Any, NamedTuple

from django import template
from django.urls import reverse

from config.sections import Section, fund_sections, round_sections
from funds.names import short_name

register = template.Library()

# These pages show an edition, so a link to one stays in the edition that is being read.
_SHOW_AN_EDITION = {
    *("findings", "scheme", "round-changes", "solvency", "cost-efficiency"),
    *("compliance", "consistency", "rule-book", "fund", "fund-rounds", "web-report"),
}
_OUTSIDE_ANY_ROUND = {"calculators"}


class Link(NamedTuple):
    name: str
    address: str
    # The value of `aria-current`: "page", or "true" for the section that holds the page.
    current: str = ""


class Navigation(NamedTuple):
    # What the row of links is about: "Round" or "Fund", and its name.
    kind: str
    name: str
    sections: list[Link]
    trail: list[Link]
    related: list[Link]


class _Linker(NamedTuple):
    here: str
    arguments: list[str]
    edition_query: str

    def to_page(self, route: str, name: str) -> Link:
        address = reverse(route, args=[] if route in _OUTSIDE_ANY_ROUND else self.arguments)
        if route in _SHOW_AN_EDITION:
            address += self.edition_query
        return Link(name, address, "page" if route == self.here else "")

    def to_section(self, section: Section, holds_page: bool) -> Link:
        link = self.to_page(next(iter(section.pages)), section.name)
        return link._replace(current=link.current or "true") if holds_page else link


def _links(sections: list[Section], linker: _Linker) -> tuple[list[Link], list[Link], list[Link]]:
    """The sections, the end of the breadcrumb, and the pages of the section that is open."""
    opened = next((section for section in sections if section.holds(linker.here)), None)
    row = [linker.to_section(section, section is opened) for section in sections]
    if opened is None:
        return row, [], []
    pages = [linker.to_page(route, name) for route, name in opened.pages.items()]
    last_crumb = next((page for page in pages if page.current), pages[0]._replace(name=opened.name))
    is_front_page = opened.holds("round") or opened.holds("fund")
    return row, [] if is_front_page else [last_crumb], pages if len(pages) > 1 else []


@register.simple_tag(takes_context=True)
def navigation(context: Any) -> Navigation | None:
    round, entry, fund = context.get("round"), context.get("entry"), context.get("fund")
    if not round:
        return None
    request, viewing = context["request"], context.get("viewing")
    here = request.resolver_match.url_name
    if here == "home":
        here = "round"
    query = viewing.query if viewing else ""
    in_round = _Linker(here, [round.slug], query)
    trail = [Link("All rounds", reverse("rounds")), in_round.to_page("round", round.name)]
    if entry:
        fund = entry.fund
    if fund:
        in_fund = _Linker(here, [round.slug, fund.slug], query)
        trail.append(in_fund.to_page("fund", short_name(fund.name)))
    if entry and not round.from_report:
        row, crumbs, related = _links(fund_sections(request.user, round), in_fund)
        return Navigation("Fund", short_name(entry.fund.name), row, trail + crumbs, related)
    row, crumbs, related = _links(round_sections(request.user, round), in_round)
    return Navigation("Round", round.name, row, trail + crumbs, related)
