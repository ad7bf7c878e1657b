"""A reviewer's imports of reference data: planned, shown, and only then applied."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.core.files.base import File
from django.utils import timezone

from accounts.access import REVIEWER, NotNow, require
from accounts.models import Organisation, User
from core.checksums import checksum
from funds.changes import editing, reassess
from funds.models import Employer, Entry, Fund, Group, Round
from funds.names import Directory, fold
from funds.reference import MEMBER_GROUPS, Reference
from funds.reference_data import Change, changes_to, update_reference
from submissions.findings import ERROR, WARNING, Finding, Place, has_errors
from submissions.models import Import
from submissions.reading.child_process import run_in_child
from submissions.reading.tables.reference import KINDS, read_reference
from submissions.reading.tables.statistics import Layout, Line, read_statistics
from submissions.reading.values import span, within
from submissions.returns import show

_TOTALS = re.compile(r".*\btotals?\b.*|all .*|england|wales|england (and|&) wales|scotland", re.I)
_COUNCIL = re.compile(
    r"\b(the|council|county|borough|metropolitan|district|city|royal|london|of|ua|cc|bc|mbc|dc)\b",
    re.I,
)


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

    @property
    def changing(self) -> list[Update]:
        return [update for update in self.updates if update.changes]

    @property
    def blocked(self) -> bool:
        return has_errors(self.findings)

    @property
    def stamp(self) -> str:
        """Changes if applying the file would now do anything else."""
        updates = (*self.updates, *self.additions)
        return checksum(repr((u.entry.fund.name, u.changes)).encode() for u in updates)


def start(user: User, round: Round, kind: str, file: File[bytes]) -> Import:
    require(user, REVIEWER)
    (kept := Import(round=round, kind=kind, by=user)).keep(file)
    kept.save()
    return kept


def _entries(round: Round) -> dict[str, Entry]:
    return {entry.fund.name: entry for entry in round.entries.select_related("fund", "firm")}


def _plan_reference(kept: Import) -> Plan:
    rows, findings = run_in_child(read_reference, kept.contents(), kept.name)
    plan, round = Plan(findings=findings), kept.round
    entries, directory, seen = _entries(round), round.directory(), set()
    firms = {fold(o.name): o for o in Organisation.objects.all()}
    for row in rows:
        name, values = directory.find(row.fund) or row.fund, dict(row.values)
        if name in seen:
            plan.findings.append(
                Finding(ERROR, "conflict", f"{name} has two rows: keep one.", row.place)
            )
        seen.add(name)
        if firm := firms.get(fold(row.firm)):
            values["firm"] = firm.name
            if firm.kind != Organisation.Kind.FIRM:
                message = f"{firm} is not an actuarial firm: correct it."
                plan.findings.append(Finding(ERROR, "not-a-firm", message, row.place))
        elif row.firm:
            values["firm"] = row.firm[:200]
            firms[fold(row.firm)] = Organisation(name=values["firm"], kind=Organisation.Kind.FIRM)
            message = f"{row.firm} is not a known firm, so it will be added: check its spelling."
            plan.findings.append(Finding(WARNING, "new-firm", message, row.place))
        after = vars(entries[name].reference if name in entries else Reference()) | values
        if (values.get("members_without_backing") or 0) > sum(after[g] or 0 for g in MEMBER_GROUPS):
            message = (
                f"{name} has more members without backing than in its four groups: correct it."
            )
            plan.findings.append(Finding(ERROR, "impossible", message, row.place))
        if name in entries:
            plan.updates.append(Update(entries[name], values, str(row.place)))
            continue
        fund = round.scheme.funds.filter(name=name).first() or Fund(
            scheme=round.scheme, name=name[:200], fictional=round.fictional
        )
        if fund.fictional == round.fictional:
            plan.additions.append(Update(Entry(round=round, fund=fund), values, str(row.place)))
        else:
            plan.unmatched.append((name, row.place, "Real and fictional funds are kept apart."))
    return plan


class _Authorities:
    """The round's group 1 employers, by code or by name with or without words like Council."""

    def __init__(self, round: Round) -> None:
        employers = Employer.objects.filter(fund__entries__round=round, group=Group.LOCAL_AUTHORITY)
        self.index: list[dict[str, list[Employer]]] = [defaultdict(list) for _ in range(3)]
        self.all = list(employers.select_related("fund"))
        for employer in self.all:
            for index, key in zip(
                self.index, self._keys(employer.code, employer.name), strict=True
            ):
                index[key].append(employer)

    @staticmethod
    def _keys(code: str, name: str) -> tuple[str, str, str]:
        return fold(code), fold(name), fold(_COUNCIL.sub("", name))

    def find(self, line: Line) -> list[Employer]:
        keys = zip(self.index, self._keys(line.code, line.name), strict=True)
        return next((index[key] for index, key in keys if key and key in index), [])


def _match(kept: Import, lines: list[Line], plan: Plan) -> dict[str, list[Line]]:
    """The lines that belong to each fund."""
    is_sf3, entries = kept.kind == Import.Kind.SF3, _entries(kept.round)
    by_code = Directory({name: [entry.fund.code] for name, entry in entries.items()})
    authorities = _Authorities(kept.round)
    matched, first = defaultdict[str, list[Line]](list), dict[object, Line]()
    for line in lines:
        employers = [] if is_sf3 else authorities.find(line)
        fund = by_code.find(line.code) if is_sf3 else employers[0].fund.name if employers else None
        why = ""
        if kept.kind == Import.Kind.WELSH and "police" in line.name.casefold():
            why = "Police funding is left out (EW C.14)."
        elif len(employers) > 1:
            why = f"It could be {' or '.join(f'{e} in {e.fund}' for e in employers[:3])}."
        elif fund is None and _TOTALS.fullmatch(line.name or line.code):
            why = "A total, which is skipped."
        elif fund is None:
            why = (
                "No "
                f"{'fund has this code' if is_sf3 else 'group 1 employer has this name or code'}."
            )
        if why or fund is None:
            plan.unmatched.append((f"{line.code} {line.name}".strip(), line.place, why))
            continue
        if (earlier := first.setdefault(fund if is_sf3 else employers[0].pk, line)) is not line:
            message = f"{line.name or line.code} is also in {earlier.place}: keep one row for it."
            plan.findings.append(Finding(ERROR, "conflict", message, line.place))
        plan.findings += line.findings
        matched[fund].append(line)
    for employer in () if is_sf3 else authorities.all:
        if employer.fund.name in matched and employer.pk not in first:
            message = (
                f"{employer} has no row, so the sum for {employer.fund} leaves it out: check that."
            )
            plan.findings.append(Finding(WARNING, "no-row", message, Place(kept.name)))
    return matched


def _plan_statistics(kept: Import, layout: Layout) -> Plan:
    plan, entries = Plan(), _entries(kept.round)
    key = "benefits_paid" if kept.kind == Import.Kind.SF3 else "spending_power"
    kind = KINDS[key]
    lines = run_in_child(read_statistics, kept.contents(), kept.name, layout)
    for fund, rows in _match(kept, lines, plan).items():
        if blank := [line for line in rows if line.amount is None]:
            why = f"It has no figure, so {fund} is left as it is."
            plan.unmatched += [(line.name, line.place, why) for line in blank]
            continue
        total = round(sum(line.amount or 0 for line in rows), 6)
        for severity, bounds, word in (
            (ERROR, kind.possible, "possible"),
            (WARNING, kind.usual, "usual"),
        ):
            if not within(total, bounds):
                message = (
                    f"{fund} comes to {show(total, kind)}, outside the {word} "
                    f"{span(bounds, kind)}: check the columns and the unit."
                )
                plan.findings.append(Finding(severity, "out-of-range", message, rows[0].place))
                break
        source = ", ".join(f"{line.name or line.code} ({line.place})" for line in rows)
        plan.updates.append(Update(entries[fund], {key: total}, source))
    return plan


def plan_import(kept: Import, layout: Layout | None = None) -> Plan:
    plan = _plan_statistics(kept, layout) if layout else _plan_reference(kept)
    updated = {update.entry.pk for update in plan.updates}
    plan.absent = [entry for entry in _entries(kept.round).values() if entry.pk not in updated]
    return plan


def apply(user: User, kept: Import, plan: Plan, stamp: str, add_funds: bool = False) -> int:
    """Returns how many funds changed. `stamp` is that of the plan that the reviewer saw."""
    require(user, REVIEWER)
    if plan.blocked:
        raise NotNow("The file has errors, so nothing was changed: put them right first.")
    with editing(kept.round_id) as round:
        entries = _entries(round)
        for update in plan.updates:
            update.entry = entries.get(update.entry.fund.name, update.entry)
        if plan.stamp != stamp or any(u.entry.fund.name in entries for u in plan.additions):
            raise NotNow("The reference data has changed since the preview: look at it again.")
        added = plan.additions if add_funds else []
        for addition in added:
            addition.entry.fund.save()
            addition.entry.save()
            addition.entry.record(user, "fund-added", "Added the fund to the round.")
        changing = [*plan.changing, *added]
        for update in changing:
            update_reference(update.entry, update.values, f"{kept.name}: {update.rows}", user)
        kept.applied_at = timezone.now()
        kept.save()
        summary = f"Imported {kept.name} (SHA-256 {kept.checksum}), changing {len(changing)} funds."
        round.record(user, "imported", summary)
        reassess(round)
    return len(changing)
