from collections import Counter

import pytest
from django.db import DatabaseError, IntegrityError, transaction

from accounts.models import AuditEvent, User
from funds.models import Employer, Fund
from funds.rulebook import FOLDER, RuleBook, RuleBookError, load_rules
from funds.seeding import load_register
from tests.figures import EW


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


def test_a_rule_book_survives_being_stored():
    assert RuleBook.from_data(EW.to_data()) == EW


@pytest.mark.parametrize(
    ("key", "value", "problem"),
    [
        ("best_estimate.discount_rate", 0.048, "from 0.25 to 15"),
        ("non_statutory.amber_from", 60, "not be more than .*Red over"),
        ("asset_shock.fall", "off", "must be a number"),
        ("asset_shock.fall", float("nan"), "must be a number"),
        ("valuation.date", "soon", "must be a date"),
        ("asset_shock.amber", 3, "is not a parameter"),
    ],
)
def test_a_faulty_rule_is_refused_by_name(key, value, problem):
    with pytest.raises(RuleBookError, match=f"{key} .*{problem}"):
        EW.changed({key: value})


def test_a_rule_book_can_be_a_file_and_no_parameter_has_a_default(tmp_path):
    shipped = (FOLDER / "ew-2022.toml").read_text()
    (path := tmp_path / "own.toml").write_text(shipped.replace("value = 4.8,", "value = 5.1,"))
    assert load_rules(path).number("best_estimate.discount_rate") == 5.1
    path.write_text("\n".join(line for line in shipped.splitlines() if not line.startswith("fall")))
    with pytest.raises(RuleBookError, match=r"asset_shock\.fall is missing"):
        load_rules(path)
