from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

from django import template
from django.utils.html import format_html

from funds.measures import MEASURES
from funds.models import Round
from funds.rulebook import RuleBook
from metrics.engine.assess import assess_position
from metrics.engine.outcome import Flag, Outcome
from metrics.previews import Preview, previews
from metrics.what_if import Shift, case_of, shifts
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS, outcome_note, show_outcome
from metrics.workings.limits import reason_for
from submissions.models import Submission

register = template.Library()


@register.filter
@cache
def flag_tag(flag: str) -> str:
    return format_html('<strong class="flag flag--{}">{}</strong>', flag, FLAG_WORDS[Flag(flag)])


@register.filter
def flag_word(flag: str) -> str:
    return FLAG_WORDS[Flag(flag)]


@register.filter
def measure_name(measure: str) -> str:
    return MEASURES[measure]


@register.filter
def value_for(outcome: Outcome | None, measure: str) -> str:
    return show_outcome(measure, outcome) if outcome else ""


@register.filter
def note(outcome: Outcome) -> str:
    return outcome_note(outcome)


@register.filter
def proposes(rules: RuleBook, measure: str) -> bool:
    return rules.is_proposed(measure)


@register.filter
def method_of(rules: RuleBook, measure: str) -> str:
    return rules.sources[f"{measure}.use"]


@register.filter
def rank_on(fund: Any, measure: str) -> Any:
    return fund.rank(measure)


register.simple_tag(reason_for, name="why")


@register.inclusion_tag("metrics/key.html")
def flag_key() -> dict[str, Any]:
    return {"meanings": FLAG_MEANINGS}


@register.simple_tag
def previews_of(round: Round, versions: Sequence[Submission]) -> dict[int, Preview]:
    return previews(round, list(versions))


@register.filter
def flag_counts(preview: Preview) -> list[tuple[Flag, int]]:
    rules = preview.assessment.rule_book.rules
    counts = Counter(o.flag for m, o in preview.outcomes.items() if not rules.is_proposed(m))
    return [(flag, counts[flag]) for flag in list(Flag)[:5] if counts[flag]]


@register.inclusion_tag("metrics/preview.html")
def version_flags(version: Submission) -> dict[str, Any]:
    preview = previews(version.entry.round, [version]).get(version.pk)
    if preview is None:
        return {}
    case = preview.case(version)
    return {
        "version": version,
        "preview": preview,
        "rows": [(m, preview.outcomes[m], case.rules.is_proposed(m)) for m in case.rules.measures],
        "rules": case.rules,
        "on_pay": case.position.on_pay,
    }


@register.simple_tag
def flags_compared(first: Submission, second: Submission) -> list[Shift]:
    """Both on today's reference data and rules, so that only the figures make the difference."""
    cases = map(case_of, (first, second))
    before, after = (assess_position(c.position, c.reference, c.rules).measures for c in cases)
    return shifts("", before, after)
