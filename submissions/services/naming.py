"""Asking which fund a file is for, when the name in it is no known fund's."""

from typing import NamedTuple

from django.core.files.base import ContentFile

from accounts.access import NotNow
from accounts.models import User
from funds.models import Entry
from submissions.models import Upload
from submissions.services.uploads import fileable, receive


class NameQuestion(NamedTuple):
    upload: Upload
    name: str
    # The funds whose names are like it, and all those that the person can file for.
    alike: list[Entry]
    entries: list[Entry]


def question_about(user: User, upload: Upload) -> NameQuestion | None:
    """There is none for a known fund's name, so one fund's file cannot be passed as another's."""
    codes = ("wrong-fund", "unknown-fund")
    names = {each.seen for each in upload.findings if each.code in codes and each.seen}
    if len(names) != 1 or not upload.file:
        return None
    (name,) = names
    directory = upload.round.directory()
    entries = list(fileable(user, upload.round))
    if directory.find(name) or not entries:
        return None
    alike = [entry for entry in entries if entry.fund.name in directory.could_be(name)]
    return NameQuestion(upload, name, alike, entries)


def answer(user: User, upload: Upload, entry_id: int) -> Upload:
    """Read the same file again, with its name taken to be this fund's."""
    question = question_about(user, upload)
    entries = {entry.pk: entry for entry in question.entries} if question else {}
    if question is None or entry_id not in entries:
        raise NotNow("Choose one of your firm's funds that can take a return.")
    entry = entries[entry_id]
    file = ContentFile(upload.contents(), upload.name)
    again = receive(user, upload.round, file, entry, upload.afresh, name_in_file=question.name)
    entry.record(user, "name-confirmed", f"Confirmed that “{question.name[:200]}” is this fund.")
    return again
