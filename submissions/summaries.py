"""What became of the returns in some files, in the same words on the site and in commands."""

from collections.abc import Iterable

from core.words import counted
from submissions.findings import Finding, has_errors


def _some_have(count: int, among: int) -> str:
    """The start of a sentence, such as "One of them has"."""
    if among == 1:
        return "It has"
    if count == 1:
        return "One of them has"
    return f"Of those, {count} have"


def funds_read_in_words(
    read: int, with_errors: int, to_confirm: int, about_files: Iterable[Finding]
) -> str:
    """The numbers are of funds. `about_files` are the findings that are in no fund's return."""
    if not read:
        return "We read no return."
    returns = "return" if read == 1 else "returns"
    sentences = [f"We read the {returns} of {counted(read, 'fund')}."]
    if to_confirm:
        sentences.append(f"{_some_have(to_confirm, read)} matches to confirm.")
    if with_errors:
        sentences.append(f"{_some_have(with_errors, read)} errors.")
    if has_errors(about_files):
        sentences.append("Some of what was sent could not be used, for the reasons below.")
    elif not with_errors and not to_confirm:
        sentences.append("We found no errors.")
    return " ".join(sentences)
