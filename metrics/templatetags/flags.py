from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from django import template
from django.urls import reverse
from django.utils.html import format_html

from core.words import listed
from funds.citations import cited
from measures.glossary import GLOSSARY
from measures.measure import Aim
from measures.outcome import Flag, Outcome
from measures.register import MEASURES, keys_for
from metrics.case import Case
from metrics.flag_marks import FLAG_MARKS
from metrics.previews import previews
from metrics.provisional import awaiting_confirmation, flags_of, unlocked_by
from metrics.what_if import Shift, assessed, case_of, shifts
from metrics.wording import FLAG_MEANINGS, FLAG_WORDS, NEAR_A_THRESHOLD_MEANING
from metrics.workings.limits import reason_for
from metrics.yardstick import Shown, yardstick_for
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
@cache
def flag_chip(flag: str, measure: str = "") -> str:
    """The flag as a letter or a dot. Its word is given to a screen reader and a pointer."""
    words = FLAG_WORDS[Flag(flag)]
    if measure:
        words = f"{MEASURES[measure].name}: {words.lower()}"
    return format_html(
        '<span class="chip chip--{0}" role="img" aria-label="{1}" title="{1}">{2}</span>',
        flag,
        words,
        FLAG_MARKS[Flag(flag)].letter,
    )


register.filter(cited)


@register.simple_tag
def term(key: str, words: str = "") -> str:
    """A link to the glossary. A pointer that rests on it shows the meaning."""
    entry = GLOSSARY[key]
    return format_html(
        '<a class="term" href="{}#{}" title="{}">{}</a>',
        reverse("glossary"),
        key,
        entry.meaning,
        words or entry.name,
    )


@register.inclusion_tag("metrics/key.html")
def flag_key() -> dict[str, Any]:
    return {"meanings": FLAG_MEANINGS, "near_a_threshold": NEAR_A_THRESHOLD_MEANING}


@register.inclusion_tag("metrics/chip_key.html")
def chip_key() -> dict[str, Any]:
    return {"flags": [flag for flag in Flag if flag is not Flag.NONE]}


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
    return listed(words)


class _PreviewRow(NamedTuple):
    measure: str
    title: str
    outcome: Outcome
    shown: Shown
    why: str


def _preview_rows(aim: Aim, outcomes: dict[str, Outcome], case: Case) -> list[_PreviewRow]:
    rows = []
    for key in keys_for(aim):
        if key in outcomes:
            yardstick = yardstick_for(case.rules, key, case.position.on_pay)
            outcome = outcomes[key]
            why = reason_for(yardstick, outcome)
            rows.append(_PreviewRow(key, yardstick.title, outcome, yardstick.show(outcome), why))
    return rows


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
        "aims": {aim.heading: _preview_rows(aim, outcomes, flags.case) for aim in Aim},
        "answerable": flags_unlocked(version, questions),
    }


@register.simple_tag
def flags_unlocked(version: Submission, questions: Sequence[Question] | None) -> list[str]:
    if not questions:
        return []
    return unlocked_by(version, [question.slot for question in questions])


@register.simple_tag
def flags_compared(first: Submission, second: Submission) -> list[Shift]:
    """Both on today's reference data and rules, so that only the figures make the difference."""
    return shifts("", assessed(case_of(first)), assessed(case_of(second)))
