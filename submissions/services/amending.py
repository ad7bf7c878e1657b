"""Confirming, placing and typing figures on a version, each time making the next version."""

from django.core.exceptions import PermissionDenied

from accounts.access import ACTUARY, NotNow, require
from accounts.models import User
from funds.changes import editing
from funds.models import Round
from submissions.amendments import Amendment, amended
from submissions.models import Submission, Upload
from submissions.proposals import Placings
from submissions.services import wordings
from submissions.services.uploads import fileable
from submissions.services.versions import check_may_file, next_number, store_version

CHECK_PAGE = "the check page"


def _is_already_done(amendment: Amendment, latest: Submission) -> bool:
    """Whether the latest version already has this amendment, as after a double click."""
    if latest.source != CHECK_PAGE:
        return False
    if any(row.id in amendment.placings for row in latest.fund_return.open_rows):
        return False
    for slot, text in amendment.typed.items():
        figure = latest.fund_return.get(*slot)
        seen = figure.seen if figure else ""
        if seen != text:
            return False
    return True


def _next_version(user: User, round: Round, version: Submission, change: Amendment) -> Submission:
    entry = version.entry
    parts = amended(version.parts, change, str(user), next_number(entry))
    made = store_version(round, entry, parts, user, CHECK_PAGE, f"by {change.in_words()}")
    made.uploads.add(*version.uploads.all())
    return made


def amend(user: User, version: Submission, amendment: Amendment) -> Submission:
    """Returns the version that now stands. The wording of each row placed is remembered."""
    require(user, ACTUARY)
    if version.entry.firm_id != user.organisation_id:
        raise PermissionDenied
    if not amendment:
        return version
    with editing(version.entry.round_id) as round:
        check_may_file(round, version.entry)
        latest = version.entry.submissions.latest("number")
        if latest != version and _is_already_done(amendment, latest):
            return latest
        if latest != version:
            raise NotNow(f"{version} has been replaced by version {latest.number}: work on that.")
        made = _next_version(user, round, version, amendment)
        rows = [row for row in version.fund_return.open_rows if row.id in amendment.placings]
        placed = [(amendment.redated(row), amendment.placings[row.id]) for row in rows]
        wordings.remember(user, placed)
    return made


def sent_with(user: User, version: Submission) -> dict[Submission, Placings]:
    """The other funds' versions from the same upload, with rows in wording that the firm knows."""
    known = wordings.known_to(user.organisation_id)
    upload = Upload.objects.visible_to(user).filter(submissions=version).first()
    if not known or upload is None:
        return {}
    entries = fileable(user, version.entry.round).exclude(pk=version.entry_id)
    versions = Submission.objects.visible_to(user).filter(entry__in=entries, signed_at=None)
    others: dict[Submission, Placings] = {}
    for other in versions.latest_from(upload.with_its_batch()).latest_versions():
        rows = [row for row in other.fund_return.open_rows if row.wording in known]
        if rows:
            others[other] = {row.id: tuple(known[row.wording].split()) for row in rows}
    return others


def confirm_across_upload(user: User, version: Submission) -> list[Submission]:
    require(user, ACTUARY)
    with editing(version.entry.round_id) as round:
        return [
            _next_version(user, round, other, Amendment(placings))
            for other, placings in sent_with(user, version).items()
        ]
