"""Opening a round, and changing its settings, funds, firms and rule book."""

import hashlib
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import ProtectedError
from django.utils.text import slugify

from accounts import recipients
from accounts.access import REVIEWER, NotNow, require
from accounts.models import Organisation, User
from core import mail
from funds import register
from funds.changes import editing, locked, reassess, round_opened, rules_changed
from funds.models import Entry, Fund, Round, Scheme
from funds.reference import LABELS, OWN_FIGURES
from funds.reference_data import Change, changes_to, update_reference
from funds.rulebook import CARRIED_OVER, RuleBook, RuleBookError, load_rules
from measures.parameter import OFF

# The source that a rule book gives for a value that a reviewer has set.
REVIEWERS_OWN = "set by a reviewer for this round"


def _copy_entry(round: Round, old: Entry, same_date: bool) -> Entry:
    names = [name for name in LABELS if same_date or name not in OWN_FIGURES]
    values = {name: getattr(old, name) for name in names}
    sources = {name: f"copied from {old.round}" for name in names if values[name] is not None}
    return Entry(round=round, fund=old.fund, firm=old.firm, sources=sources, **values)


def _entries_copied_from(previous: Round, round: Round, same_date: bool) -> list[Entry]:
    old_entries = previous.entries.filter(fund__is_retired=False).select_related("fund", "firm")
    return [_copy_entry(round, old, same_date) for old in old_entries]


def _entries_for_real_funds(round: Round) -> list[Entry]:
    particulars = register.particulars()
    entries = []
    for fund in round.scheme.funds.filter(fictional=False, is_retired=False):
        names = [name for name in (fund.name, *fund.other_names) if name in particulars]
        values = particulars[names[0]] if names else {}
        sources = dict.fromkeys(values, "GAD's last report")
        entries.append(Entry(round=round, fund=fund, sources=sources, **values))
    return entries


def _redated(rules: RuleBook, day: date) -> RuleBook:
    """The rule book for another valuation date, with its market rates marked as carried over."""
    sources = {"valuation.date": REVIEWERS_OWN}
    for key, source in rules.sources.items():
        follows_markets = key.startswith(("best_estimate.", "returns."))
        if follows_markets and rules.values[key] != OFF and not source.startswith(CARRIED_OVER):
            sources[key] = f"{CARRIED_OVER} {rules.year} ({source})"[:200]
    return rules.changed({"valuation.date": day.isoformat()}, sources)


def _rules_for(start: Round | Scheme, day: date) -> RuleBook:
    """A real round for a new date takes the rule book that is shipped for it, if there is one."""
    scheme = start.scheme if isinstance(start, Round) else start
    shipped = [load_rules(name) for name in register.SCHEMES[scheme.slug].rule_books]
    for_that_date = next((rules for rules in shipped if rules.valuation_date == day), None)
    if isinstance(start, Scheme):
        before = [rules for rules in shipped if rules.valuation_date <= day]
        return before[-1] if before else shipped[0]
    if start.fictional or start.rules.valuation_date == day:
        return start.rules
    return for_that_date or start.rules


@transaction.atomic
def open_round(
    user: User, start: Round | Scheme, name: str, valuation_date: date, deadline: date | None
) -> Round:
    """Open a copy of an earlier round, or one with a scheme's real funds and shipped rule book."""
    require(user, REVIEWER)
    previous = start if isinstance(start, Round) else None
    scheme = start.scheme if isinstance(start, Round) else start
    rules = _rules_for(start, valuation_date)
    round, created = Round.objects.get_or_create(
        slug=slugify(name)[:50],
        defaults={
            "scheme": scheme,
            "name": name,
            "previous": previous,
            "deadline": deadline,
            "fictional": bool(previous and previous.fictional),
        },
    )
    if not created:
        raise NotNow(f"There is already a round called {round}: choose another name.")
    dated = rules if valuation_date == rules.valuation_date else _redated(rules, valuation_date)
    data = dated.to_data() | {"name": round.slug}
    round.rule_books.create(number=1, data=data, reason=f"Copied from {rules.name}.", made_by=user)
    if previous:
        same_date = valuation_date == previous.rules.valuation_date
        entries = _entries_copied_from(previous, round, same_date)
    else:
        entries = _entries_for_real_funds(round)
    Entry.objects.bulk_create(entries)
    round.record(user, "opened", f"Opened the round with {len(entries)} funds, from {start}.")
    round_opened.send(Round, round=round, user=user)
    for firm in {entry.firm_id for entry in entries}:
        mail.notify(
            recipients.staff_of(firm), f"{round} is open for returns", round.get_absolute_url()
        )
    return round


def settings_stamp(round: Round) -> str:
    """A checksum of the name, deadline and funds, so that a stale form can be refused."""
    fund_ids = sorted(round.entries.values_list("fund", flat=True))
    return hashlib.sha256(repr((round.name, round.deadline, fund_ids)).encode()).hexdigest()


def _set_funds(user: User, round: Round, funds: Collection[Fund]) -> None:
    entries = {entry.fund: entry for entry in round.entries.select_related("fund")}
    for fund, entry in entries.items():
        if fund in funds:
            continue
        try:
            entry.delete()
        except ProtectedError:
            raise NotNow(
                f"{fund} has a return or other records, so it stays in the round."
            ) from None
        round.record(user, "fund-removed", f"Took {fund} out of the round.")
    for fund in funds:
        if fund not in entries:
            added = round.entries.create(fund=fund)
            added.record(user, "fund-added", "Added the fund to the round.")


def change_settings(
    user: User, round: Round, name: str, deadline: date | None, funds: Collection[Fund], seen: str
) -> None:
    require(user, REVIEWER)
    with editing(round.pk) as round:
        if seen != settings_stamp(round):
            raise NotNow("The round's settings have changed since you opened them: look again.")
        _set_funds(user, round, funds)
        if (name, deadline) != (round.name, round.deadline):
            round.name, round.deadline = name, deadline
            round.save(update_fields=["name", "deadline"])
            round.record(
                user,
                "settings-changed",
                f"Set the name to {name} and the deadline to {deadline or 'none'}.",
            )
        reassess(round)


def _store_rules(user: User, round: Round, rules: RuleBook, reason: str) -> None:
    old = round.rules
    if rules.year != old.year and round.entries.filter(submissions__isnull=False).exists():
        raise NotNow("Returns have been read for this valuation year, so it cannot change.")
    number = round.rule_book.number + 1
    round.rule_books.create(number=number, data=rules.to_data(), reason=reason, made_by=user)
    moves = [
        f"{key} from {old.values[key]} to {value}"
        for key, value in rules.values.items()
        if value != old.values[key]
    ]
    summary = f"Made version {number} of the rule book ({'; '.join(moves) or 'sources only'})"
    round.record(user, "rules-changed", f"{summary}: {reason}")


def change_rules(user: User, round: Round, rules: RuleBook, reason: str, seen: int) -> None:
    """`seen` is the number of the version that the reviewer edited."""
    require(user, REVIEWER)
    with editing(round.pk) as round:
        if round.rule_book.number != seen:
            raise NotNow("The rule book has changed since you opened it: look at it again.")
        old = round.rules
        _store_rules(user, round, rules, reason)
        rules_changed.send(Round, round=round, old=old, new=rules, reason=reason, user=user)
        reassess(round)


def restore_rules(
    user: User, round: Round, values: Mapping[str, Any], sources: Mapping[str, str], reason: str
) -> None:
    """Put earlier values back, as a new version. The caller holds the round's lock."""
    try:
        rules = round.rules.changed(values, sources)
    except RuleBookError as error:
        raise NotNow(f"Reject the later change to the rule book first, since {error}") from error
    _store_rules(user, round, rules, reason)


def change_reference(
    user: User, entry: Entry, values: Mapping[str, Any], source: str, seen: str | None
) -> list[Change]:
    require(user, REVIEWER)
    entry.refresh_from_db()
    # Remedial steps run on after publication, so the firm alone can still change then.
    only_firm = {change.name for change in changes_to(entry, values)} <= {"firm"}
    lock = locked if only_firm else editing
    with lock(entry.round_id) as round:
        entry.refresh_from_db()
        if seen is not None and entry.stamp != seen:
            raise NotNow("The reference data has changed since you opened it: look at it again.")
        changes = update_reference(entry, values, source, user)
        if changes:
            reassess(round)
    return changes


def assign_firm(user: User, round: Round, entry_ids: Collection[int], firm: Organisation) -> int:
    """Give the funds to a firm, and return how many did not already have it."""
    require(user, REVIEWER)
    changed = 0
    with locked(round.pk) as round:
        for entry in round.entries.filter(pk__in=entry_ids):
            if update_reference(entry, {"firm": firm.name}, "entered by hand", user):
                changed += 1
    return changed
