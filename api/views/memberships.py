"""Membership files, and valuing them."""

from typing import Any

from rest_framework import serializers

from accounts.access import REVIEWER
from api.access import operation, valid
from api.shapes import AFile, Exact, Finding, Shape
from api.views.returns import PARTIES
from api.views.runs import Run, get_run
from funds.lookup import find_entry
from modelling.lookup import find_membership, find_run
from modelling.valuation import memberships, valuations


class Membership(Shape):
    id = serializers.IntegerField()
    state = serializers.ChoiceField(["waiting", "done", "failed", "deleted"])
    members = serializers.IntegerField()
    findings = Finding(many=True)


class NewValuation(Exact):
    memberships = serializers.ListField(child=serializers.IntegerField(), max_length=100)
    basis = serializers.CharField(
        max_length=20_000, help_text="Benefits and demographic assumptions, as TOML."
    )
    file = serializers.FileField(required=False, help_text="A table of mortality.")
    improvements = serializers.FileField(
        required=False, help_text="A table of improvements in mortality, by age and year."
    )
    sab_improvements = serializers.FileField(
        required=False, help_text="The same for the SAB basis, where it has its own."
    )


@operation("GET", PARTIES, Membership)
def get_membership(request: Any, pk: int) -> Any:
    """Says whether a membership file has been read."""
    sent = find_membership(request.user, pk)
    findings = [{"fund": None, **finding} for finding in sent.finding_data]
    return {
        "id": pk,
        "state": "deleted" if sent.deleted_at else sent.state,
        "members": sent.count,
        "findings": findings,
    }


@operation("POST", PARTIES, Membership, AFile, 202)
def upload_members(request: Any, slug: str, fund: str) -> Any:
    """Sends a fund's members, with no names or National Insurance numbers."""
    entry = find_entry(request.user, slug, fund)
    membership = memberships.receive(request.user, entry, valid(AFile, request)["file"])
    return get_membership(request, membership.pk)


@operation("POST", PARTIES, Membership)
def delete_members(request: Any, pk: int) -> Any:
    """Deletes the members, and keeps the results of valuing them."""
    memberships.delete(request.user, find_membership(request.user, pk))
    return get_membership(request, pk)


@operation("POST", PARTIES, Run, NewValuation, 202)
def value_members(request: Any, slug: str, fund: str) -> Any:
    """Values a fund's members on the round's best estimate and SAB bases."""
    entry = find_entry(request.user, slug, fund)
    given = valid(NewValuation, request)
    files = [find_membership(request.user, pk) for pk in dict.fromkeys(given["memberships"])]
    tables = map(given.get, ("file", "improvements", "sab_improvements"))
    run = valuations.start(request.user, entry, files, given["basis"], *tables)
    return get_run(request, run.pk)


@operation("POST", PARTIES, Run, status=202)
def add_sensitivities(request: Any, pk: int) -> Any:
    """Runs a valuation again, with its sensitivities and the climate scenarios."""
    run = valuations.add_sensitivities(request.user, find_run(request.user, pk))
    return get_run(request, run.pk)


@operation("POST", [REVIEWER], Run)
def adopt_valuation(request: Any, pk: int) -> Any:
    """Scales a valuation to the signed return, and makes that the fund's reference figures."""
    valuations.adopt(request.user, find_run(request.user, pk))
    return get_run(request, pk)
