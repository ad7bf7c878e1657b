"""Planning an import of authorities, which become their funds' group 1 employers."""

from dataclasses import dataclass, field

from funds.models import Employer, Group, Round
from funds.names import fold
from submissions.findings import ERROR, Finding, Place
from submissions.reading.tables.authorities import Authority


@dataclass
class EmployerChanges:
    # These are not saved yet.
    added: list[Employer] = field(default_factory=list)
    # An authority that has moved to another fund is both removed and added.
    removed: list[Employer] = field(default_factory=list)
    unmatched: list[tuple[str, Place, str]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def _identity(code: str, name: str) -> str:
    return fold(code) or fold(name)


class _Planner:
    def __init__(self, round: Round) -> None:
        self.day = round.rules.valuation_date.isoformat()
        self.directory = round.directory()
        self.funds = {entry.fund.name: entry.fund for entry in round.entries.select_related("fund")}
        on_record = Employer.objects.filter(fund__scheme=round.scheme, group=Group.LOCAL_AUTHORITY)
        on_record = on_record.filter(fund__fictional=round.fictional).select_related("fund")
        self.on_record = {_identity(each.code, each.name): each for each in on_record}
        self.places: dict[str, Place] = {}
        self.changes = EmployerChanges()

    def _leave_out(self, authority: Authority, why: str) -> None:
        self.changes.unmatched.append((authority.name, authority.place, why))

    def _why_no_fund(self, written: str) -> str:
        alike = self.directory.could_be(written)
        if len(alike) > 1:
            return f"“{written[:80]}” could be {' or '.join(alike[:4])}."
        return f"“{written[:80]}” is not a fund in this round." if written else "It names no fund."

    def _is_repeated(self, authority: Authority) -> bool:
        first = self.places.setdefault(_identity(authority.code, authority.name), authority.place)
        if first != authority.place:
            message = f"{authority.name} is also in {first}: keep one row for it."
            self.changes.findings.append(Finding(ERROR, "conflict", message, authority.place))
        return first != authority.place

    def add(self, authority: Authority) -> None:
        known = self.on_record.get(_identity(authority.code, authority.name))
        known = known or self.on_record.get(fold(authority.name))
        has_ended = bool(authority.end) and authority.end < self.day
        if has_ended or authority.start > self.day:
            self._leave_out(authority, "It did not exist at the valuation date.")
            if known and has_ended and known not in self.changes.removed:
                self.changes.removed.append(known)
            return
        fund = self.funds.get(self.directory.find(authority.fund) or "")
        if fund is None:
            self._leave_out(authority, self._why_no_fund(authority.fund))
        elif not self._is_repeated(authority) and (known is None or known.fund != fund):
            self.changes.removed += [known] if known else []
            self.changes.added.append(
                Employer(
                    fund=fund,
                    name=authority.name,
                    code=authority.code,
                    group=Group.LOCAL_AUTHORITY,
                    statutory_backing=True,
                )
            )


def plan_authorities(round: Round, authorities: list[Authority]) -> EmployerChanges:
    planner = _Planner(round)
    for authority in authorities:
        planner.add(authority)
    return planner.changes
