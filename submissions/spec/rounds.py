"""The data specification as one round has it: its own items, with its own usual ranges."""

from dataclasses import dataclass, replace
from functools import cached_property

from funds.rulebook import RuleBook
from measures.rules import per_rule_book
from submissions.spec import SECTIONS, Item, Section


@dataclass(frozen=True)
class Specification:
    sections: tuple[Section, ...]

    @cached_property
    def items(self) -> dict[str, Item]:
        return {item.key: item for section in self.sections for item in section.items}


def _with_usual_range(item: Item, rules: RuleBook) -> Item:
    if item.kind.by_round is None:
        return item
    return replace(item, kind=item.kind.with_range(item.kind.by_round.under(rules)))


@per_rule_book
def specification_for(rules: RuleBook) -> Specification:
    sections = []
    for section in SECTIONS:
        asked_for = [item for item in section.items if item.first_year <= rules.year]
        if asked_for:
            items = tuple(_with_usual_range(item, rules) for item in asked_for)
            sections.append(replace(section, items=items))
    return Specification(tuple(sections))
