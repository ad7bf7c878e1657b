"""A reviewer's imports of reference data: planned, shown, and only then applied."""

from dataclasses import dataclass, field
from typing import Any

from django.core.files.base import File
from django.utils import timezone

from accounts.access import REVIEWER, NotNow, require
from accounts.models import Organisation, User
from core.checksums import checksum
from core.words import counted
from funds.changes import editing, reassess
from funds.models import Employer, Entry, Fund, Round
from funds.names import fold
from funds.reference import MEMBER_GROUPS, Reference
from funds.reference_data import Change, changes_to, update_reference
from submissions.findings import ERROR, WARNING, Finding, Place, has_errors
from submissions.models import Import
from submissions.reading.child_process import run_in_child
from submissions.reading.tables.authorities import read_authorities
from submissions.reading.tables.reference import KINDS, read_reference
from submissions.reading.tables.statistics import Layout, read_statistics
from submissions.reading.values import span, within
from submissions.returns import show
from submissions.services.authorities import EmployerChanges, plan_authorities
from submissions.services.import_matching import match_authorities, match_funds
from submissions.services.undoing import Effects
from submissions.spec import Kind


@dataclass
class Update:
    entry: Entry
    values: dict[str, Any]
    # The rows that gave the figure.
    rows: str = ""

    @property
    def changes(self) -> list[Change]:
        return changes_to(self.entry, self.values)


@dataclass
class Plan:
    updates: list[Update] = field(default_factory=list)
    # Funds that the file has and the round has not. Their entries are unsaved.
    additions: list[Update] = field(default_factory=list)
    # Each row that gave nothing: its name, its place and why.
    unmatched: list[tuple[str, Place, str]] = field(default_factory=list)
    absent: list[Entry] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    employers: EmployerChanges = field(default_factory=EmployerChanges)

    @property
    def changing(self) -> list[Update]:
        return [update for update in self.updates if update.changes]

    @property
    def blocked(self) -> bool:
        return has_errors(self.findings)

    @property
    def stamp(self) -> str:
        """A checksum of the changes, by which a preview that is out of date is noticed."""
        updates = (*self.updates, *self.additions)
        parts: list[object] = [(each.entry.fund.name, each.changes) for each in updates]
        employers = (*self.employers.added, *self.employers.removed)
        parts += [(each.pk, each.name, each.fund_id) for each in employers]
        return checksum(repr(part).encode() for part in parts)


def start(user: User, round: Round, kind: str, file: File[bytes]) -> Import:
    require(user, REVIEWER)
    kept = Import(round=round, kind=kind, by=user)
    kept.keep(file)
    kept.save()
    return kept


def _entries(round: Round) -> dict[str, Entry]:
    return {entry.fund.name: entry for entry in round.entries.select_related("fund", "firm")}


def _plan_firm(
    plan: Plan, firms: dict[str, Organisation], written: str, place: Place
) -> Organisation | None:
    """The firm that a row names, if any. A new one is added to `firms`, unsaved."""
    if not fold(written):
        return None
    firm = firms.get(fold(written))
    if firm and firm.kind != Organisation.Kind.FIRM:
        message = f"{firm} is not an actuarial firm: correct it."
        plan.findings.append(Finding(ERROR, "not-a-firm", message, place))
    if firm is None:
        firm = Organisation(name=written[:200], kind=Organisation.Kind.FIRM)
        firms[fold(written)] = firm
        message = f"{written} is not a known firm, so it will be added: check its spelling."
        plan.findings.append(Finding(WARNING, "new-firm", message, place))
    return firm


def _has_too_many_without_backing(entry: Entry | None, values: dict[str, Any]) -> bool:
    before = entry.reference if entry else Reference()
    after = vars(before) | values
    all_members: int = sum(after[group] or 0 for group in MEMBER_GROUPS)
    return (values.get("members_without_backing") or 0) > all_members


def _plan_addition(
    plan: Plan, round: Round, name: str, values: dict[str, Any], place: Place
) -> None:
    fund = round.scheme.funds.filter(name=name).first()
    if fund is None:
        fund = Fund(scheme=round.scheme, name=name[:200], fictional=round.fictional)
    alike = round.directory().could_be(name)
    if len(alike) > 1 and not fund.pk:
        plan.unmatched.append((name, place, f"It could be {' or '.join(alike[:4])}."))
    elif fund.is_retired:
        plan.unmatched.append((name, place, "The register has this fund as retired."))
    elif fund.fictional == round.fictional:
        plan.additions.append(Update(Entry(round=round, fund=fund), values, str(place)))
    else:
        plan.unmatched.append((name, place, "Real and fictional funds are kept apart."))


def _plan_reference(kept: Import) -> Plan:
    rows, findings = run_in_child(read_reference, kept.contents(), kept.name)
    plan = Plan(findings=findings)
    entries = _entries(kept.round)
    directory = kept.round.directory()
    firms = {fold(each.name): each for each in Organisation.objects.all()}
    names_seen = set()
    for row in rows:
        name = directory.find(row.fund) or row.fund
        if name in names_seen:
            message = f"{name} has two rows: keep one."
            plan.findings.append(Finding(ERROR, "conflict", message, row.place))
        names_seen.add(name)
        values = dict(row.values)
        firm = _plan_firm(plan, firms, row.firm, row.place)
        if firm:
            values["firm"] = firm.name
        if _has_too_many_without_backing(entries.get(name), values):
            message = (
                f"{name} has more members without backing than in its four groups: correct it."
            )
            plan.findings.append(Finding(ERROR, "impossible", message, row.place))
        if name in entries:
            plan.updates.append(Update(entries[name], values, str(row.place)))
        else:
            _plan_addition(plan, kept.round, name, values, row.place)
    return plan


def _range_finding(fund: str, total: float, kind: Kind, place: Place) -> Finding | None:
    ranges = [(ERROR, "possible", kind.possible), (WARNING, "usual", kind.usual)]
    for severity, word, bounds in ranges:
        if not within(total, bounds):
            message = (
                f"{fund} comes to {show(total, kind)}, outside the {word} "
                f"{span(bounds, kind)}: check the columns and the unit."
            )
            return Finding(severity, "out-of-range", message, place)
    return None


def _plan_statistics(kept: Import, layout: Layout) -> Plan:
    entries = _entries(kept.round)
    lines = run_in_child(read_statistics, kept.contents(), kept.name, layout)
    if kept.kind == Import.Kind.SF3:
        key = "benefits_paid"
        matches = match_funds(lines, entries)
    else:
        key = "spending_power"
        matches = match_authorities(lines, kept)
    plan = Plan(unmatched=matches.unmatched, findings=matches.findings)
    for fund, rows in matches.by_fund.items():
        blank = [line for line in rows if line.amount is None]
        if blank:
            why = f"It has no figure, so {fund} is left as it is."
            plan.unmatched += [(line.name, line.place, why) for line in blank]
            continue
        total = round(sum(line.amount or 0 for line in rows), 6)
        out_of_range = _range_finding(fund, total, KINDS[key], rows[0].place)
        if out_of_range:
            plan.findings.append(out_of_range)
        source = ", ".join(f"{line.name or line.code} ({line.place})" for line in rows)
        values = {key: total} | dict(zip(MEMBER_GROUPS, rows[0].members, strict=False))
        plan.updates.append(Update(entries[fund], values, source))
    return plan


def _plan_authorities(kept: Import) -> Plan:
    authorities, findings = run_in_child(read_authorities, kept.contents(), kept.name)
    changes = plan_authorities(kept.round, authorities)
    findings += changes.findings
    return Plan(unmatched=changes.unmatched, findings=findings, employers=changes)


def plan_import(kept: Import, layout: Layout | None = None) -> Plan:
    if kept.kind == Import.Kind.AUTHORITIES:
        return _plan_authorities(kept)
    plan = _plan_statistics(kept, layout) if layout else _plan_reference(kept)
    updated = {update.entry.pk for update in plan.updates}
    plan.absent = [entry for entry in _entries(kept.round).values() if entry.pk not in updated]
    return plan


def _add_funds(user: User, additions: list[Update], effects: Effects) -> None:
    for addition in additions:
        entry = addition.entry
        if entry.fund.pk is None:
            entry.fund.save()
            effects.new_funds.append(entry.fund.pk)
        entry.save()
        entry.record(user, "fund-added", "Added the fund to the round.")
        effects.added_entries.append(entry.pk)


def _change_employers(changes: EmployerChanges, effects: Effects) -> None:
    removed = Employer.objects.filter(pk__in=[each.pk for each in changes.removed])
    fields = ("fund_id", "name", "code", "group", "statutory_backing", "members")
    effects.removed_employers = [dict(each) for each in removed.values(*fields)]
    removed.delete()
    effects.new_employers = [each.pk for each in Employer.objects.bulk_create(changes.added)]


def apply(
    user: User, kept: Import, plan: Plan, stamp: str, add_funds: bool = False, reason: str = ""
) -> int:
    """Returns how many funds changed. `stamp` is that of the plan that the reviewer saw."""
    require(user, REVIEWER)
    if plan.blocked:
        raise NotNow("The file has errors, so nothing was changed: put them right first.")
    with editing(kept.round_id) as round:
        entries = _entries(round)
        for update in plan.updates:
            update.entry = entries.get(update.entry.fund.name, update.entry)
        added_since = any(addition.entry.fund.name in entries for addition in plan.additions)
        if plan.stamp != stamp or added_since:
            raise NotNow("The reference data has changed since the preview: look at it again.")
        added = plan.additions if add_funds else []
        effects = Effects()
        for update in plan.changing:
            entry = update.entry
            effects.changes += [
                [entry.pk, name, old, new, entry.sources.get(name, "")]
                for name, old, new in update.changes
            ]
        _add_funds(user, added, effects)
        _change_employers(plan.employers, effects)
        changing = [*plan.changing, *added]
        for update in changing:
            source = f"{kept.name}: {update.rows}"
            update_reference(update.entry, update.values, source, user, reason=reason)
        changed = {update.entry.fund_id for update in changing}
        changed |= {each.fund_id for each in (*plan.employers.added, *plan.employers.removed)}
        if changed:
            kept.effects, kept.undone_at = effects.to_data(), None
        kept.applied_at = timezone.now()
        kept.save()
        funds = counted(len(changed), "fund")
        summary = f"Imported {kept.name} (SHA-256 {kept.checksum}), changing {funds}."
        round.record(user, "imported", summary)
        reassess(round)
    return len(changed)
