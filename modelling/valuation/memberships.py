"""Membership files. The file itself is kept only until it is read, and then only its figures."""

import io
import logging
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import ContentFile, File
from django.db import InterfaceError, OperationalError, transaction
from django.dispatch import Signal
from django.utils import timezone

from accounts.access import ACTUARY, REVIEWER, require
from accounts.models import User
from funds.models import Entry
from modelling.models import Membership
from modelling.valuation.engine.benefits import SHIPPED, Structure, read_structure
from modelling.valuation.readers.members import (
    DAYS,
    MEMBER_LIMITS,
    SECTION_PENSIONS,
    STATUSES,
    day_number,
    read_members,
)
from submissions.checks.plausibility import members as stated
from submissions.checks.schedule import Comparison, compare
from submissions.findings import READER_FAILED, Refused
from submissions.reading.child_process import run_in_child
from submissions.returns import FundReturn
from submissions.spec.items import COUNT, PENSIONS

log = logging.getLogger(__name__)
membership_sent = Signal()
State = Membership.State


def check_party(user: User, entry: Entry | None) -> None:
    require(user, ACTUARY, REVIEWER)
    if entry and user.is_actuary and entry.firm_id != user.organisation_id:
        raise PermissionDenied


def receive(user: User, entry: Entry | None, file: File[bytes]) -> Membership:
    """With no fund, it is for an unfunded scheme, and only the sender's organisation sees it."""
    check_party(user, entry)
    sent = Membership(entry=entry, organisation_id=user.organisation_id, by=user)
    sent.keep(file, MEMBER_LIMITS)
    copies = Membership.objects.visible_to(user).filter(
        entry=entry, checksum=sent.checksum, deleted_at=None
    )
    same = copies.exclude(state=State.FAILED).first()
    if same:
        sent.file.delete(save=False)
        return same
    with transaction.atomic():
        sent.save()
        sent.record(user, f"Uploaded members (SHA-256 {sent.checksum}).")
        transaction.on_commit(lambda: membership_sent.send(Membership, pk=sent.pk), robust=True)
    return sent


def _pensions(members: Mapping[str, Any]) -> Any:
    """Service in a section that does not ship is left out, as its accrual is not yet known."""
    given = sum(
        members.get(name, 0)
        for name in ("pension", "final_salary_pension", "remedy_pension", *SECTION_PENSIONS)
    )
    from_service = 0
    for structure in SHIPPED:
        for section in read_structure(structure).sections:
            service = members.get(f"service_{section.name}")
            if service is not None:
                from_service += section.earned(service, members.get("pay", 0))
    return given + from_service


def _summary(members: Mapping[str, Any]) -> dict[str, dict[str, float]]:
    summary = {}
    pensions = _pensions(members)
    for code, status in enumerate(STATUSES):
        has_status = members["status"] == code
        number = int(has_status.sum())
        if not number:
            continue
        amounts = members.get("pay", 0) if status == "active" else pensions
        # The summary outlasts the members, so for a few it gives only the year of birth.
        step = DAYS if number < 10 else 1
        summary[status] = {
            "number": number,
            "born": float(members["born"][has_status].mean() // step * step + step / 2),
            "amount": float((has_status * amounts).sum()),
        }
    return summary


def _likely_benefits(sent: Membership, members: Mapping[str, Any]) -> Structure:
    """No basis has been chosen yet, so the warnings assume the scheme that the file looks like."""
    has_lgps_columns = any(name.endswith(("_60ths", "_80ths")) for name in members)
    return read_structure("lgps" if sent.entry or has_lgps_columns else "firefighters")


def _read(sent: Membership) -> None:
    import numpy as np

    from modelling.valuation.engine.idle_values import warnings
    from modelling.valuation.engine.valuing import as_arrays

    try:
        reading = run_in_child(read_members, sent.contents(), sent.name, limits=MEMBER_LIMITS)
        findings = reading.findings
    except Refused as refusal:
        findings = [refusal.finding(sent.name)]
    if findings:
        sent.end(State.FAILED, finding_data=[finding.to_data() for finding in findings])
        return
    members = as_arrays(reading.columns)
    buffer = io.BytesIO()
    np.savez(buffer, **members)
    sent.figures.save("", ContentFile(buffer.getvalue()), save=False)
    findings = warnings(members, _likely_benefits(sent, members), sent.name)
    is_kept = sent.end(
        State.DONE,
        figures=sent.figures.name,
        summary=_summary(members),
        finding_data=[finding.to_data() for finding in findings],
    )
    if not is_kept:
        sent.figures.delete(save=False)


def forget_files() -> None:
    """Delete each file that has been read or given up on, and deleted members' figures."""
    for field, finished in (
        ("file", Membership.objects.exclude(state=State.WAITING)),
        ("figures", Membership.objects.exclude(deleted_at=None)),
    ):
        for sent in finished.exclude(**{field: ""}):
            getattr(sent, field).delete(save=False)
            Membership.objects.filter(pk=sent.pk).update(**{field: ""})


def check(pk: int) -> None:
    sent = Membership.objects.filter(pk=pk).first()
    if sent and sent.claim():
        try:
            _read(sent)
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            log.exception("Membership %s could not be read", pk)
            sent.end(State.FAILED, finding_data=[READER_FAILED.finding(sent.name).to_data()])
    forget_files()


def delete(user: User, sent: Membership) -> None:
    """Its summary, and the results of valuing it, stay."""
    check_party(user, sent.entry)
    with transaction.atomic():
        sent.end(State.FAILED)
        if Membership.objects.filter(pk=sent.pk, deleted_at=None).update(deleted_at=timezone.now()):
            sent.record(user, f"Deleted the members of {sent.name}.")
    forget_files()


def figures_of(sent: Membership) -> Mapping[str, Any]:
    import numpy as np

    with sent.figures.open("rb") as file:
        figures: Mapping[str, Any] = np.load(io.BytesIO(file.read()))
    return figures


def _fingerprints(members: Mapping[str, Any]) -> Any:
    """A hash of each member's figures, sorted and without repeats."""
    import numpy as np

    hashes = np.zeros(len(members["born"]), np.int64)
    for name in (
        "born",
        "sex",
        "status",
        "pension",
        "final_salary_pension",
        "pay",
        *SECTION_PENSIONS,
    ):
        hashes *= 1_000_003
        if name in members:
            hashes += np.rint(100.0 * members[name]).astype(np.int64)
    hashes.sort()
    return hashes[np.append(True, hashes[1:] != hashes[:-1])]


def check_apart(files: Sequence[Membership]) -> None:
    """Refuse files that overlap. No ids are kept, so a member is recognised by their figures."""
    import numpy as np

    if len(files) < 2:
        return
    by_file = [_fingerprints(figures_of(sent)) for sent in files]
    together = np.concatenate(by_file)
    together.sort()
    repeated = together[1:][together[1:] == together[:-1]]
    for sent, fingerprints in zip(files, by_file, strict=True):
        repeats = int(np.isin(fingerprints, repeated).sum())
        # Up to one in a hundred may agree by chance.
        if repeats > len(fingerprints) / 100:
            raise ValidationError(
                f"{sent.name} has {repeats:,} members who are in another file too, and would "
                "count twice: choose files that do not overlap."
            )


def summed(files: Iterable[Membership], day: date) -> dict[str, dict[str, float]]:
    """By status: the number, their average age on the day, and their pay or pensions in pounds."""
    summaries = [sent.summary for sent in files]
    whole = {}
    for status in STATUSES:
        parts = [summary[status] for summary in summaries if status in summary]
        if parts:
            number = sum(part["number"] for part in parts)
            born = sum(part["number"] * part["born"] for part in parts) / number
            amount = sum(part["amount"] for part in parts)
            whole[status] = {
                "number": number,
                "average_age": (day_number(day) - born) / DAYS,
                "amount": amount,
            }
    return whole


def reconciled(
    summary: Mapping[str, Mapping[str, float]], fund_return: FundReturn
) -> list[Comparison]:
    """Average ages are left out, since a return may weight them by liability."""
    lines = []
    for status in STATUSES:
        figures = summary.get(status, {})
        what = "pay" if status == "active" else "pensions"
        lines += [
            compare(
                f"{status.capitalize()}: number",
                COUNT,
                figures.get("number", 0),
                stated(fund_return, status, "number"),
            ),
            compare(
                f"{status.capitalize()}: {what}",
                PENSIONS,
                figures.get("amount", 0) / 1e6,
                stated(fund_return, status, "amount"),
            ),
        ]
    return lines
