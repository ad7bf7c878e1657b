"""The rule book, and what another would do to the round."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from accounts.access import PARTICIPANTS, REVIEWER, Request, allow, done
from core.checksums import checksum
from funds import rounds
from funds.lookup import find_round, whole_number
from funds.models import Round
from funds.parameters import GROUPS
from metrics.what_if import vary_rules
from reviews.forms.rounds import RulesForm
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def rule_book(request: Request, slug: str) -> HttpResponse:
    viewing = Viewing.asked_for(request, slug)
    round = viewing.round
    number = viewing.edition.results["rules_version"] if viewing.edition else round.rule_book.number
    if request.user.is_reviewer:
        number = whole_number(request.GET.get("version")) or number
    version = get_object_or_404(round.rule_books, number=number)
    rules = version.rules
    groups = [
        (
            title,
            [
                (p, str(rules.values[key]).replace("_", "-"), rules.sources[key])
                for key, p in rules.stated.items()
                if p.group == group
            ],
        )
        for group, title in GROUPS.items()
    ]
    context = {
        "version": version,
        "groups": [(title, rows) for title, rows in groups if rows],
        "versions": round.rule_books.select_related("made_by"),
    }
    return render(request, "reviews/rule_book.html", viewing.context() | context)


def _effects(round: Round, form: RulesForm) -> dict[str, Any]:
    shifts = vary_rules(round, form.rules)
    moves = [shift for shift in shifts if shift.flag_moves]
    return {
        "changes": form.changes(),
        "moves": moves,
        "revalued": len(shifts) - len(moves),
        "tried": True,
    }


@allow(REVIEWER)
def edit_rules(request: Request, slug: str) -> HttpResponse:
    round = find_round(request.user, slug)
    form = RulesForm(round.rules, request.POST or None, with_sources=True)
    seen = whole_number(request.POST.get("seen")) or round.rule_book.number
    context: dict[str, Any] = {"round": round, "form": form, "seen": seen, "editing": True}
    if form.is_valid():
        # Only the very rule book whose effects were shown can be saved.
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
