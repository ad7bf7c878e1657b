"""Uploads, versions, signing and supporting files."""

from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404

from accounts.access import ACTUARY, REVIEWER
from api import shapes
from api.access import operation, page_of, valid
from funds.lookup import find_entry, find_round
from funds.models import Entry, Round
from measures.outcome import Outcome
from metrics.provisional import flags_of
from reviews import queries
from submissions.amendments import Amendment
from submissions.findings import Finding
from submissions.lookup import find_version
from submissions.models import Schedule, Submission, Upload
from submissions.proposals import proposals_of
from submissions.services import amending, documents, schedules, signing, uploads

PARTIES = (ACTUARY, REVIEWER)


def outcomes(measures: dict[str, Outcome]) -> list[dict[str, Any]]:
    return [{"measure": measure, **outcome.to_data()} for measure, outcome in measures.items()]


def _finding(finding: Finding, fund: str | None = None) -> dict[str, Any]:
    return {"fund": fund, **finding.to_data(), "needs_explanation": finding.needs_explanation}


def _state(version: Submission) -> str:
    if version.has_errors:
        return "errors"
    if version.sent_back_at:
        return "sent_back"
    if version.signed_at:
        return "signed"
    return "unsigned"


def _version(version: Submission) -> dict[str, Any]:
    fund = version.entry.fund.name
    proposals = proposals_of(version.fund_return) if version.awaits_confirming else []
    return {
        "id": version.pk,
        "fund": fund,
        "number": version.number,
        "state": _state(version),
        "sent_back_reason": version.sent_back_reason or None,
        "findings": [_finding(finding, fund) for finding in version.findings],
        "proposals": [proposal.to_data() for proposal in proposals],
    }


def _whole_version(version: Submission) -> dict[str, Any]:
    flags = [] if version.has_errors else outcomes(flags_of(version).outcomes)
    return _version(version) | {"values": version.fund_return.by_item(), "flags": flags}


def _upload(request: Any, upload: Upload) -> dict[str, Any]:
    versions = []
    if not upload.is_checking:
        made = Submission.objects.latest_from([upload])
        visible = made.visible_to(request.user).defer("part_data")
        versions = [_version(version) for version in visible.order_by("entry__fund__name")]
    own = [_finding(finding) for finding in upload.findings]
    has_schedule = upload.kind == Upload.Kind.SCHEDULE and hasattr(upload, "schedule")
    return {
        "id": upload.pk,
        "name": upload.name,
        "state": upload.state,
        "findings": own + [finding for version in versions for finding in version["findings"]],
        "skipped": upload.skipped,
        "submissions": versions,
        "schedule": upload.schedule.pk if has_schedule else None,
    }


def _own_entry(request: Any, round: Round, name: str) -> Entry:
    """The firm's fund with this name, slug or code."""
    known_as = round.directory().find(name)
    for entry in Entry.objects.visible_to(request.user).filter(round=round):
        if name == entry.fund.slug or known_as == entry.fund.name:
            return entry
    raise ValidationError({"fund": "That is not one of your firm's funds in this round."})


@operation("POST", [ACTUARY], shapes.Upload, shapes.NewUpload, 202)
def upload_returns(request: Any, slug: str) -> Any:
    """Sends a file of one or many funds' returns. Poll the upload until it is not checking."""
    round = find_round(request.user, slug)
    given = valid(shapes.NewUpload, request)
    entry = None
    if given["fund"]:
        entry = _own_entry(request, round, given["fund"])
    upload = uploads.receive(request.user, round, given["file"], entry, given["afresh"])
    return _upload(request, upload)


@operation("GET", PARTIES, shapes.Upload(many=True))
def list_uploads(request: Any, slug: str) -> Any:
    """Lists the round's uploads, newest first."""
    sent = Upload.objects.visible_to(request.user).filter(round=find_round(request.user, slug))
    return page_of(request, sent, lambda upload: _upload(request, upload))


@operation("GET", PARTIES, shapes.Upload)
def get_upload(request: Any, pk: int) -> Any:
    """Gives an upload. Once it is checked, its submissions have their flags."""
    # Scripts ask this again and again, and it needs nothing from other tables.
    visible = Upload.objects.visible_to(request.user).select_related(None)
    return _upload(request, get_object_or_404(visible, pk=pk))


@operation("GET", PARTIES, shapes.Submission(many=True))
def list_submissions(request: Any, slug: str, fund: str) -> Any:
    """Lists every version of a fund's return, newest first."""
    versions = find_entry(request.user, slug, fund).submissions.defer("part_data")
    return page_of(request, versions, _version)


@operation("GET", PARTIES, shapes.WholeSubmission)
def get_submission(request: Any, pk: int) -> Any:
    """Gives a version, with its figures and flags."""
    return _whole_version(find_version(request.user, pk))


@operation("POST", [ACTUARY], shapes.WholeSubmission, shapes.Confirmation)
def confirm_proposals(request: Any, pk: int) -> Any:
    """Accepts a version's proposals, or those named, and answers with the new version."""
    version = find_version(request.user, pk)
    rows = version.fund_return.proposed_rows
    named = valid(shapes.Confirmation, request).get("items")
    if named is not None:
        unproposed = set(named).difference(*(row.proposed for row in rows))
        if unproposed:
            raise ValidationError(
                {"items": f"Nothing is proposed for {min(unproposed)}, so it cannot be confirmed."}
            )
        rows = [row for row in rows if not set(named).isdisjoint(row.proposed)]
    made = amending.amend(request.user, version, Amendment({row.id: row.proposed for row in rows}))
    return get_submission(request, made.pk)


@operation("POST", [ACTUARY], shapes.WholeSubmission, shapes.Signature)
def sign_submission(request: Any, pk: int) -> Any:
    """Signs a version, without any unconfirmed proposals. Signing it again changes nothing."""
    version = find_version(request.user, pk)
    given = valid(shapes.Signature, request)
    name = given["name"] or str(request.user)
    explanations = {pk: given["explanations"]}
    signing.sign(request.user, version.entry.round, explanations, name, given["qualification"])
    version.refresh_from_db(fields=["signed_at"])
    return _whole_version(version)


@operation("POST", [REVIEWER], shapes.WholeSubmission, shapes.Reason)
def send_back(request: Any, pk: int) -> Any:
    """Sends the signed version back to its firm."""
    queries.send_back(request.user, find_version(request.user, pk), **valid(shapes.Reason, request))
    return get_submission(request, pk)


@operation("GET", PARTIES, shapes.Document(many=True))
def list_documents(request: Any, slug: str, fund: str) -> Any:
    """Lists a fund's supporting documents."""
    held = find_entry(request.user, slug, fund).documents.all()
    return page_of(request, held, lambda document: shapes.Document(document).data)


@operation("POST", [ACTUARY], shapes.Document, shapes.NewDocument, 201)
def add_document(request: Any, slug: str, fund: str) -> Any:
    """Stores a supporting document."""
    entry = find_entry(request.user, slug, fund)
    added = documents.add_document(request.user, entry, **valid(shapes.NewDocument, request))
    return shapes.Document(added).data


@operation("POST", [ACTUARY], shapes.Upload, shapes.AFile, 202)
def upload_schedule(request: Any, slug: str, fund: str) -> Any:
    """Sends a fund's employer schedule."""
    entry = find_entry(request.user, slug, fund)
    file = valid(shapes.AFile, request)["file"]
    upload = uploads.receive(request.user, entry.round, file, entry, kind=Upload.Kind.SCHEDULE)
    return _upload(request, upload)


@operation("POST", [REVIEWER], shapes.Upload)
def accept_schedule(request: Any, pk: int) -> Any:
    """Accepts a schedule as the source of the fund's member groups."""
    schedule = get_object_or_404(Schedule, pk=pk, entry__in=Entry.objects.visible_to(request.user))
    schedules.accept(request.user, schedule)
    return _upload(request, schedule.upload)
