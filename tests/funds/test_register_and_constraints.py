"""The funds that ship with the product, and the rules that the database itself enforces."""

from collections import Counter

import pytest
from django.db import DatabaseError, IntegrityError, transaction

from accounts.models import AuditEvent, User
from funds.models import Employer, Fund
from funds.seeding import load_register


def test_the_real_funds_and_councils_ship_and_load_once(db):
    load_register()
    load_register()
    assert Counter(Fund.objects.values_list("scheme__slug", flat=True)) == {
        "england-wales": 87,
        "scotland": 13,
    }
    assert Fund.objects.get(code="E0101").name == "Avon Pension Fund"
    assert Employer.objects.filter(group=1, statutory_backing=True).count() == 32
    assert Employer.objects.get(name__startswith="Argyll").fund.name == "Strathclyde Pension Fund"


def test_an_actuary_cannot_be_without_a_firm(db):
    with pytest.raises(IntegrityError):
        User.objects.create_user("stray", role="actuary")


@pytest.mark.parametrize(
    "change", [lambda events: events.update(summary=""), lambda events: events.delete()]
)
def test_the_database_refuses_to_change_the_audit_trail(world, change):
    world.own.record(world.reviewer, "note", "Kept.")
    with pytest.raises(DatabaseError, match="only ever added to"), transaction.atomic():
        change(AuditEvent.objects.all())
    assert AuditEvent.objects.get().summary == "Kept."
