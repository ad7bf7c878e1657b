"""The pages for reading and editing the rule book, and for trying other rules on the round."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from core.checksums import checksum
from funds import rounds
from funds.citations import cited
from funds.lookup import find_round, whole_number
from funds.models import Round
from funds.rulebook import RuleBook
from metrics.what_if import vary_rules
from reviews.forms.rules import RulesForm
from reviews.rule_sections import Group, in_parts, value_in_words
from reviews.viewing import Viewing


def _stated_in_parts(rules: RuleBook) -> dict[str, list[Group]]:
    """Each row has a label, value and source, and whether it is waiting to be confirmed."""
    unconfirmed = rules.unconfirmed
    rows = {
        key: (
            parameter.label,
            value_in_words(parameter, rules.values[key]),
            cited(rules.sources[key]),
            key in unconfirmed,
        )
        for key, parameter in rules.stated.items()
    }
    return in_parts(rows, rules)


@allow(*PARTICIPANTS)
def rule_book(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    round = viewing.round
    number = viewing.edition.results["rules_version"] if viewing.edition else round.rule_book.number
    if request.user.is_reviewer:
        number = whole_number(request.GET.get("version")) or number
    version = get_object_or_404(round.rule_books, number=number)
    context = {
        "version": version,
        "parts": _stated_in_parts(version.rules),
        "to_confirm": len(version.rules.unconfirmed),
        "is_latest": number == round.rule_book.number,
        "versions": round.rule_books.select_related("made_by"),
    }
    return render(request, "reviews/rule_book.html", viewing.context() | context)


def _effects(round: Round, form: RulesForm) -> dict[str, Any]:
    """What the typed rules would do to the round's results."""
    shifts = vary_rules(round, form.rules)
    moves = [shift for shift in shifts if shift.flag_moves]
    return {
        "changes": form.changes(),
        "moves": moves,
        "revalued": len(shifts) - len(moves),
        "tried": True,
        "left_to_confirm": len(form.rules.unconfirmed),
    }


@allow(REVIEWER)
def edit_rules(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = RulesForm(round.rules, request.POST or None, with_sources=True)
    seen = whole_number(request.POST.get("seen")) or round.rule_book.number
    context: dict[str, Any] = {"round": round, "form": form, "seen": seen, "editing": True}
    if form.is_valid():
        # A rule book can be saved only after its effects have been shown.
        shown = checksum([repr(form.rules.to_data()).encode()])
        if form.changes() and request.POST.get("confirm") == shown:
            rounds.change_rules(request.user, round, form.rules, form.cleaned_data["reason"], seen)
            done(request, f"Version {seen + 1} of the rule book is saved.")
            return redirect("rule-book", slug)
        context |= _effects(round, form) | {"shown": shown}
    return render(request, "reviews/edit_rules.html", context)


@allow(REVIEWER)
def round_what_if(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = RulesForm(round.rules, request.POST or None, with_sources=False)
    effects = _effects(round, form) if form.is_valid() else {}
    return render(request, "reviews/edit_rules.html", {"round": round, "form": form, **effects})
