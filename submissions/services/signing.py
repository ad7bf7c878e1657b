"""Signing a version, which submits it to GAD."""

from collections.abc import Mapping, Sequence

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from accounts.access import ACTUARY, NotNow, require
from accounts.models import User
from core.words import counted
from funds.changes import editing, reassess
from funds.models import Round
from submissions.findings import Finding
from submissions.models import Explanation, Submission
from submissions.services.versions import check_may_file

DECLARATION = (
    "I have checked the figures as they were read. To the best of my knowledge they are correct "
    "and agree with the fund's valuation."
)
_SIGNATURE = ("signed_at", "signed_by", "signer", "qualification", "declaration")


def check_signable(round: Round, submission: Submission) -> None:
    if submission.has_errors:
        raise NotNow(f"{submission} has errors, so it cannot be signed: put them right first.")
    if not Submission.objects.signable().filter(pk=submission.pk).exists():
        raise NotNow(f"{submission} has been replaced by a later version: sign that one.")
    check_may_file(round, submission.entry)


def _by_warning(version: Submission, explanations: Sequence[str]) -> dict[Finding, str]:
    """Pair explanations with warnings: either those about the fund, or every warning."""
    texts = [text.strip() for text in explanations]
    needed = version.warnings_to_explain
    how_many = counted(len(needed), "such warning")
    message = f"Explain each warning about the fund. {version} has {how_many}."
    if len(texts) == len(needed):
        warnings = needed
    elif len(texts) == len(version.warnings):
        warnings = version.warnings
    else:
        raise ValidationError(message)
    explained = dict(zip(warnings, texts, strict=True))
    if not all(explained[warning] for warning in needed):
        raise ValidationError(message)
    return {warning: text for warning, text in explained.items() if text}


def record_explanations(version: Submission, explained: Mapping[Finding, str]) -> None:
    Explanation.objects.bulk_create(
        Explanation(submission=version, warning_data=warning.to_data(), text=text)
        for warning, text in explained.items()
    )


def sign(
    user: User,
    round: Round,
    explanations: Mapping[int, Sequence[str]],
    signer: str,
    qualification: str,
) -> None:
    """Sign all or none. `explanations` is by each version's id."""
    require(user, ACTUARY)
    if not signer.strip() or not qualification.strip():
        raise ValidationError("Give the signing actuary's name and qualification.")
    with editing(round.pk) as round:
        visible = Submission.objects.visible_to(user).filter(entry__round=round)
        versions = visible.defer("part_data").in_bulk(explanations).values()
        if len(versions) != len(explanations):
            raise PermissionDenied
        for version in versions:
            if version.sent_back_at:
                raise NotNow(
                    f"{version} was sent back: send the return again, and sign the new version."
                )
        # Signing again, as a double click does, changes nothing.
        unsigned = [version for version in versions if not version.signed_at]
        for version in unsigned:
            check_signable(round, version)
            record_explanations(version, _by_warning(version, explanations[version.pk]))
            version.signed_at = timezone.now()
            version.signed_by = user
            version.signer = signer
            version.qualification = qualification
            version.declaration = DECLARATION
            version.save(update_fields=_SIGNATURE)
            summary = f"Signed version {version.number} as {signer}, {qualification}."
            version.entry.record(user, "signed", summary)
        if unsigned:
            reassess(round)
