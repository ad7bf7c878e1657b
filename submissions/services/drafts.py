"""Saving the browser form a section at a time, and making a version of it."""

import json
from collections.abc import Mapping

from django.core.exceptions import PermissionDenied

from accounts.access import ACTUARY, NotNow, require
from accounts.models import User
from core.checksums import checksum
from funds.changes import editing
from funds.models import Entry
from submissions.models import Draft, Submission
from submissions.parts import halves
from submissions.returns import FundReturn
from submissions.services.versions import check_may_file, make_version
from submissions.spec import Section
from submissions.typed_figures import FORM, read_draft


def draft_of(entry: Entry) -> Draft:
    """The saved draft, or an unsaved one that starts from the latest version."""
    saved = Draft.objects.filter(entry=entry).first()
    return saved or Draft(entry=entry, based_on=entry.submissions.first())


def base_of(draft: Draft) -> FundReturn:
    return draft.based_on.fund_return if draft.based_on else FundReturn()


def stamp(draft: Draft, section: Section) -> str:
    """A checksum of what the section's page shows, by which a colleague's change is noticed."""
    shown = [draft.based_on_id, draft.typed.get(section.key)]
    return checksum([json.dumps(shown, sort_keys=True).encode()])


def _check_own(user: User, entry: Entry) -> None:
    require(user, ACTUARY)
    if entry.firm_id != user.organisation_id:
        raise PermissionDenied


def save_section(
    user: User, entry: Entry, section: Section, typed: Mapping[str, str], seen: str
) -> bool:
    """Faulty text is saved too. False where the section has changed since `seen` was stamped."""
    _check_own(user, entry)
    with editing(entry.round_id) as round:
        check_may_file(round, entry)
        draft = draft_of(entry)
        if seen != stamp(draft, section) and typed != draft.typed.get(section.key):
            return False
        draft.typed[section.key] = dict(typed)
        draft.save()
    return True


def discard(user: User, entry: Entry) -> None:
    _check_own(user, entry)
    Draft.objects.filter(entry=entry).delete()


def finish(user: User, entry: Entry) -> Submission:
    _check_own(user, entry)
    with editing(entry.round_id) as round:
        check_may_file(round, entry)
        draft = draft_of(entry)
        if not draft.pk and draft.based_on:
            return draft.based_on
        fund_return = read_draft(draft.typed, base_of(draft), str(user))
        if not fund_return.values():
            raise NotNow("The form has no figures for this valuation: fill in a section first.")
        sent = {part: half for part, half in halves(fund_return).items() if half.slots}
        version = make_version(round, entry, sent, user, FORM, afresh=True)
        draft.delete()
    return version
