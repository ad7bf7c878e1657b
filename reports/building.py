"""Asking for a report's file, and building it once."""

import json
import logging
from datetime import timedelta

from django.core.files.base import ContentFile
from django.db import InterfaceError, OperationalError
from django.http import Http404
from django.utils import timezone

from accounts.access import NotNow
from accounts.models import User
from core.checksums import checksum
from funds.changes import locked
from funds.models import Entry, Round
from reports import formats
from reports.material import Material
from reports.models import ReportFile
from reviews.live import live
from reviews.models import Edition
from reviews.publication import freeze
from reviews.viewing import Viewing

log = logging.getLogger(__name__)
State = ReportFile.State


def may_have(user: User, round: Round, edition: Edition | None, fund: str) -> bool:
    """Whether the user may have this file. A fund's summary is hidden from other firms."""
    own = Entry.objects.visible_to(user).filter(round=round, fund__slug=fund).exists()
    if edition is None:
        return user.is_reviewer or own
    if not Edition.objects.visible_to(user).filter(pk=edition.pk).exists():
        return False
    return not fund or not user.is_actuary or own or round.from_report


def file_for(round: Round, edition: Edition | None, format: str, fund: str = "") -> ReportFile:
    """The file for these very figures, whether it is built yet or not."""
    frozen = None
    if edition:
        digest = f"edition {edition.number}"
    else:
        with locked(round.pk) as round:
            entries = round.entries.filter(fund__slug=fund) if fund else round.entries.all()
            frozen = freeze(round, live(round, entries), for_reviewers=not fund)
        digest = checksum([json.dumps([frozen, str(timezone.localdate())]).encode()])
    file, _ = ReportFile.objects.defer("frozen").get_or_create(
        round=round,
        digest=digest,
        fund=fund,
        format=format,
        defaults={"edition": edition, "frozen": frozen},
    )
    failed = ReportFile.objects.filter(pk=file.pk, state=State.FAILED)
    if failed.update(state=State.WAITING, attempts=0, claimed_until=None):
        file.refresh_from_db()
    return file


def ask_for(viewing: Viewing, format: str, fund: str = "") -> ReportFile:
    user = viewing.user
    round = viewing.round
    edition = viewing.edition
    if edition is None and not fund and not user.is_reviewer:
        edition = next(iter(viewing.editions), None)
    if not may_have(user, round, edition, fund):
        raise Http404
    if fund:
        _, record = viewing.fund(fund)
        if not record.verdicts:
            raise NotNow("The fund has no signed return to summarise.")
    return file_for(round, edition, format, fund)


def build(file: ReportFile) -> None:
    """Write the file if it is waiting. If two workers do so at once, the first's is kept."""
    file.refresh_from_db(fields=["frozen", "state"])
    if file.is_waiting:
        edition = file.edition
        if edition:
            material = Material.of_edition(edition)
        else:
            material = Material.from_data(**(file.frozen or {}))
        data = formats.write(material.with_previous(file.round, edition), file.format, file.fund)
        file.file.save("", ContentFile(data), save=False)
        if not file.end(State.DONE, file=file.file.name, checksum=checksum([data]), frozen=None):
            file.file.delete(save=False)
    file.refresh_from_db()


def attend_to(file_id: int) -> None:
    file = ReportFile.objects.defer("frozen").filter(pk=file_id).first()
    if file and file.claim():
        try:
            build(file)
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            log.exception("Report file %s could not be built", file.pk)
            file.end(State.FAILED)


def forget_working_files() -> None:
    cut_off = timezone.now() - timedelta(days=2)
    for file in ReportFile.objects.filter(edition=None, asked_at__lt=cut_off):
        file.file.delete(save=False)
        file.delete()
