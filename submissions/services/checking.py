"""The worker's side of an upload. Any step may be cut short or run twice, and nothing is lost."""

import logging
from dataclasses import replace

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import Exists, OuterRef

from funds.changes import locked
from funds.models import Entry, Round
from submissions.checks import open_rows
from submissions.findings import (
    ERROR,
    MOST_FINDINGS,
    NOWHERE,
    READER_FAILED,
    Finding,
    Refused,
    errors_first,
)
from submissions.models import Submission, Upload
from submissions.parts import split
from submissions.reading.child_process import run_in_child
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import FileReading, read_returns
from submissions.reading.tables.schedule import read_schedule
from submissions.returns import FundReturn
from submissions.services import wordings
from submissions.services.documents import file_report
from submissions.services.schedules import store_schedule
from submissions.services.versions import CLOSED, make_version, may_file, parts_held
from submissions.spec import CURRENT

log = logging.getLogger(__name__)


def _fund_if_unnamed(upload: Upload) -> str | None:
    """The fund to assume where the file names none: the one chosen, or the firm's only one."""
    if upload.chosen:
        return upload.chosen.fund.name
    own = list(upload.round.entries.filter(firm=upload.firm_id).order_by()[:2])
    if len(own) == 1:
        return own[0].fund.name
    return None


def _read(upload: Upload) -> None:
    rules = upload.round.rules
    if upload.kind == Upload.Kind.SCHEDULE:
        employers = run_in_child(read_schedule, upload.contents(), upload.name, rules.year)
        store_schedule(upload, employers)
        return
    directory = upload.round.directory()
    if upload.name_in_file and upload.chosen:
        directory = directory.with_alias(upload.name_in_file, upload.chosen.fund.name)
    expected = Expected(
        rules.year,
        rules.previous_year,
        directory,
        _fund_if_unnamed(upload),
        wordings.known_to(upload.firm_id),
    )
    reading = run_in_child(read_returns, upload.contents(), upload.name, expected)
    Upload.waiting().filter(pk=upload.pk, reading__isnull=True).update(reading=reading.to_data())


def _obstacles(
    round: Round, name: str, entry: Entry | None, fund_return: FundReturn
) -> list[Finding]:
    """Why no version can be made from what was read for a fund. It is empty if one can."""
    place = next((figure.place for figure in fund_return.figures.values()), NOWHERE)
    if entry is None:
        # The same words whether the fund is unknown or another firm's.
        message = (
            f"“{name[:200]}” is not one of your firm's funds in this round, so its figures were "
            "not taken: check its name, or ask GAD."
        )
        return [Finding(ERROR, "unknown-fund", message, place, seen=name)]
    if not may_file(round, entry):
        return [Finding(ERROR, "intake-closed", f"{name}: {CLOSED}", place)]
    if not any(period == CURRENT for _, period in fund_return.slots):
        message = f"No figure for the {round.rules.year} valuation was read for {name}: add them."
        findings = [*fund_return.findings, *open_rows.check(fund_return)]
        named = [replace(finding, message=f"{name}: {finding.message}") for finding in findings]
        return [*named, Finding(ERROR, "no-figures", message, place)]
    return []


def _version_from(
    round: Round, upload: Upload, entry: Entry, fund_return: FundReturn
) -> Submission:
    held = {} if upload.afresh else parts_held(entry)
    sent = split(fund_return, held)
    return make_version(round, entry, sent, upload.by, upload.name, upload.checksum, upload.afresh)


def _make_versions(round: Round, upload: Upload) -> None:
    reading = FileReading.from_data(upload.reading)
    own = round.entries.filter(firm=upload.firm_id)
    # Picked out here, since a file may hold more names than a query can take.
    named = [pk for pk, name in own.values_list("pk", "fund__name") if name in reading.funds]
    entries = {entry.fund.name: entry for entry in own.filter(pk__in=named).select_related("fund")}
    findings = reading.findings
    versions = []
    for name, fund_return in reading.funds.items():
        obstacles = _obstacles(round, name, entries.get(name), fund_return)
        if obstacles:
            findings += obstacles
        else:
            versions.append(_version_from(round, upload, entries[name], fund_return))
    for file, name in reading.reports.items():
        if any(version.entry == entries.get(name) for version in versions):
            file_report(entries[name], upload, file)
    upload.submissions.add(*versions)
    upload.state = Upload.State.CHECKED if versions else Upload.State.REFUSED
    kept_findings = errors_first(findings)[: MOST_FINDINGS + 1]
    upload.finding_data = [finding.to_data() for finding in kept_findings]
    upload.skipped = reading.skipped[:MOST_FINDINGS]
    upload.reading = None
    upload.save(update_fields=["state", "finding_data", "skipped", "reading"])


def _apply(round: Round, upload: Upload) -> None:
    try:
        with transaction.atomic():
            _make_versions(round, upload)
    except (OperationalError, InterfaceError):
        raise
    except Exception:
        # Otherwise it would hold up the firm's later uploads for ever.
        log.exception("Upload %s could not be applied", upload.pk)
        upload.refuse(READER_FAILED)


def _apply_in_order(round_id: int, firm_id: int) -> None:
    """A firm's versions follow the order of its uploads, whichever was read first."""
    waiting = Upload.waiting().filter(round=round_id, firm=firm_id, kind=Upload.Kind.RETURNS)
    unread_so_far = waiting.filter(reading__isnull=True, pk__lte=OuterRef("pk"))
    ready = waiting.exclude(Exists(unread_so_far)).select_related("by__organisation")
    with locked(round_id) as round:
        for upload in ready.order_by("pk"):
            _apply(round, upload)


def check(upload_id: int) -> None:
    upload = Upload.waiting().filter(pk=upload_id).select_related("round").first()
    if upload is None:
        return
    if upload.reading is None and upload.claim():
        try:
            _read(upload)
        except Refused as refusal:
            upload.refuse(refusal)
        except ChildProcessError:
            log.exception("Upload %s could not be read", upload.pk)
            upload.refuse(READER_FAILED)
    _apply_in_order(upload.round_id, upload.firm_id)
