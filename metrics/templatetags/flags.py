from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.text import get_text_list

from funds.rulebook import RuleBook
from measures.measure import Aim
from measures.outcome import Flag, Outcome
from measures.register import MEASURES, keys_for
from metrics.previews import previews
from metrics.provisional import awaiting_confirmation, flags_of, unlocked_by
from metrics.what_if import Shift, case_of, outcomes_of, shifts
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS, outcome_note, show_outcome
from metrics.workings.limits import reason_for
from submissions.checks.questions import Question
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
    return MEASURES[measure].name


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


@register.simple_tag(takes_context=True)
def flag_counts(
    context: Any, version: Submission, among: Sequence[Submission]
) -> list[tuple[Flag, int]]:
    """The page's versions are all ranked at the first call, and that is kept on the request."""
    request = context["request"]
    if not hasattr(request, "previews"):
        request.previews = previews(version.entry.round, list(among))
    preview = request.previews.get(version.pk)
    if preview is None:
        return []
    rules = preview.assessment.rule_book.rules
    outcomes = preview.outcomes.items()
    counts = Counter(outcome.flag for key, outcome in outcomes if not rules.is_proposed(key))
    uncounted = (Flag.NOT_APPLICABLE, Flag.NONE)
    return [(flag, counts[flag]) for flag in Flag if counts[flag] and flag not in uncounted]


def _counts_in_words(flags: list[Flag]) -> str:
    counts = Counter(flags)
    words = [f"{counts[flag]} {FLAG_WORDS[flag].lower()}" for flag in Flag if counts[flag]]
    return get_text_list(words, "and")


@register.inclusion_tag("metrics/preview.html", takes_context=True)
def version_flags(
    context: Any, version: Submission, questions: Sequence[Question] | None
) -> dict[str, Any]:
    """`questions` are on the same page, so a flag that waits for their answers links to them."""
    flags = flags_of(version)
    outcomes = flags.outcomes
    if not version.signed_at:
        outcomes = awaiting_confirmation(flags)
    rules = flags.case.rules
    counted = [outcome.flag for key, outcome in outcomes.items() if not rules.is_proposed(key)]
    return {
        "request": context["request"],
        "version": version,
        "up_to_date": flags.up_to_date,
        "counts": _counts_in_words(counted),
        "aims": {
            aim.heading: [(key, outcomes[key]) for key in keys_for(aim) if key in outcomes]
            for aim in Aim
        },
        "answerable": flags_unlocked(version, questions),
        "rules": rules,
        "on_pay": flags.case.position.on_pay,
    }


@register.simple_tag
def flags_unlocked(version: Submission, questions: Sequence[Question] | None) -> list[str]:
    if not questions:
        return []
    return unlocked_by(version, [question.slot for question in questions])


@register.simple_tag
def flags_compared(first: Submission, second: Submission) -> list[Shift]:
    """Both on today's reference data and rules, so that only the figures make the difference."""
    return shifts("", outcomes_of(case_of(first)), outcomes_of(case_of(second)))
