"""Taking a file in. A worker does the rest."""

from collections.abc import Sequence
from uuid import UUID, uuid4

from django.core.exceptions import PermissionDenied
from django.core.files.base import File
from django.db import transaction
from django.db.models import QuerySet

from accounts.access import ACTUARY, NotNow, require
from accounts.models import User
from core import jobs
from core.checksums import checksum
from funds.models import Entry, Round
from submissions import tasks
from submissions.findings import Refused
from submissions.models import Submission, Upload
from submissions.reading.limits import LIMITS
from submissions.scanning import scan
from submissions.services.versions import CLOSED
from submissions.storage import display_name


def fileable(user: User, round: Round) -> QuerySet[Entry]:
    """The person's funds that can take a return now."""
    entries = Entry.objects.visible_to(user).filter(round=round)
    if not user.is_actuary or round.is_published:
        return entries.none()
    if round.is_open:
        return entries
    sent_back = Submission.objects.in_force().filter(sent_back_at__isnull=False)
    return entries.filter(pk__in=sent_back.values("entry"))


def _check_may_send(user: User, round: Round, chosen: Entry | None, kind: str) -> None:
    require(user, ACTUARY)
    if chosen and (chosen.firm_id != user.organisation_id or chosen.round_id != round.pk):
        raise PermissionDenied
    if round.is_published:
        raise NotNow("The round is published, so it takes no more files.")
    if kind == Upload.Kind.RETURNS and not fileable(user, round).exists():
        if round.is_open:
            raise NotNow("Your firm has no fund in this round.")
        raise NotNow(CLOSED)


def _check_size(file: File[bytes]) -> None:
    """A PDF has a limit of its own, and is known by its first bytes."""
    LIMITS.check_size(file.size, next(iter(file.chunks(1024)), b"")[:1024])


def _same_schedule(upload: Upload) -> Upload | None:
    """The fund's latest schedule, if this upload is the same file from the same firm."""
    if upload.kind != Upload.Kind.SCHEDULE or not upload.chosen:
        return None
    schedules = upload.chosen.uploads.filter(kind=Upload.Kind.SCHEDULE)
    last = schedules.exclude(state=Upload.State.REFUSED).first()
    if last and last.checksum == upload.checksum and last.firm_id == upload.firm_id:
        return last
    return None


def receive(
    user: User,
    round: Round,
    file: File[bytes],
    chosen: Entry | None = None,
    afresh: bool = False,
    kind: str = Upload.Kind.RETURNS,
    batch: UUID | None = None,
    name_in_file: str = "",
) -> Upload:
    _check_may_send(user, round, chosen, kind)
    upload = Upload(
        round=round,
        firm=user.organisation,
        by=user,
        name=display_name(file.name),
        kind=kind,
        chosen=chosen,
        afresh=afresh,
        batch=batch,
        name_in_file=name_in_file,
    )
    try:
        _check_size(file)
        scan(file)
    except Refused as refusal:
        upload.state = Upload.State.REFUSED
        upload.finding_data = [refusal.finding(upload.name).to_data()]
    else:
        upload.checksum = checksum(file.chunks())
        already_sent = _same_schedule(upload)
        if already_sent:
            return already_sent
        upload.file.save("", file, save=False)
    with transaction.atomic():
        upload.save()
        summary = f"Uploaded {upload.name} (SHA-256 {upload.checksum or 'not taken'})."
        (chosen or round).record(user, "uploaded", summary)
        if upload.is_checking:
            transaction.on_commit(lambda: jobs.send(tasks.check_upload, upload.pk), robust=True)
    return upload


def receive_together(
    user: User, round: Round, files: Sequence[File[bytes]], chosen: Entry | None, afresh: bool
) -> list[Upload]:
    """Files that were chosen at once. Each stands or falls alone."""
    batch = uuid4() if len(files) > 1 else None
    return [receive(user, round, file, chosen, afresh, batch=batch) for file in files]
