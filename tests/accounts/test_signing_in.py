import re
import time
from datetime import timedelta

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.contrib import admin
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from accounts import people
from accounts.models import AuditEvent, User
from core import mail
from core.models import Email
from tests.world import OWN, text

PASSWORD = "correct horse staple"


def code_for(secret, later=0):
    return format_hotp_value(hotp_value(secret, int(time.time()) // 30 + later))


def sign_in(username, password=PASSWORD):
    client = Client()
    return client, client.post(
        "/accounts/login/", {"login": username, "password": password}, follow=True
    )


def choose_password(words):
    client = Client()
    form = client.get(re.search(r"/accounts/password/reset/key/\S+", words)[0], follow=True)
    return client.post(form.request["PATH_INFO"], {"password1": PASSWORD, "password2": PASSWORD})


@pytest.fixture
def passwords(world):
    for person in world.people.values():
        person.set_password(PASSWORD)
        person.save()
    return world


def person_form(user, **changes):
    fields = {"username": user.username, "email": user.email, "role": user.role, "is_active": "on"}
    return fields | {"organisation": user.organisation_id or ""} | changes


def test_an_invitation_works_once_and_other_reviewers_hear_of_a_new_one(world, mailoutbox):
    form = person_form(world.reviewer, username="new", email="new@example.invalid")
    world.client("admin").post("/admin/accounts/user/add/", form)
    mail.send_waiting()
    (invitation,) = [each for each in mailoutbox if each.to == ["new@example.invalid"]]
    assert choose_password(invitation.body).status_code == 302
    assert choose_password(invitation.body).status_code == 200
    assert "This round&#x27;s funds" in text(sign_in("new@example.invalid")[1])
    notices = Email.objects.filter(template="notice")
    assert {email.to.username for email in notices} == {"reviewer", "reviewer2"}
    assert AuditEvent.objects.filter(summary__contains="role: reviewer").exists()


def test_the_first_administrator_is_invited_until_they_choose_a_password(db):
    choose_password(people.first_administrator())
    assert people.first_administrator() == ""
    assert sign_in("admin")[1].request["PATH_INFO"] == "/admin/"


def test_a_password_is_reset_by_email_without_telling_who_has_an_account(world, mailoutbox):
    for address in ("nobody@example.invalid", world.actuary.email):
        assert Client().post("/accounts/password/reset/", {"email": address}).url.endswith("/done/")
    mail.send_waiting()
    (message,) = mailoutbox
    assert "http://127.0.0.1:8000/accounts/" in message.body
    script = world.api("actuary")
    choose_password(message.body)
    assert script.get("/api/v1/rounds/").status_code == 401
    assert "This round&#x27;s funds" in text(sign_in("actuary")[1])


def test_sign_in_is_throttled(passwords):
    for _ in range(5):
        sign_in("actuary", "a wrong guess")
    for name in ("actuary", "Actuary@example.invalid"):
        other = Client(headers={"Host": "localhost:2"}, REMOTE_ADDR="192.0.2.1")
        response = other.post("/accounts/login/", {"login": name, "password": PASSWORD})
        assert "Too many failed login attempts" in text(response)


def test_an_idle_session_ends_and_so_does_a_deactivated_persons(passwords):
    idle, _ = sign_in("actuary")
    assert Session.objects.get().expire_date <= timezone.now() + timedelta(minutes=30)
    Session.objects.update(expire_date=timezone.now())
    assert idle.get("/").status_code == 302
    client, _ = sign_in("actuary")
    form = person_form(passwords.actuary, is_active="")
    passwords.client("admin").post(f"/admin/accounts/user/{passwords.actuary.pk}/change/", form)
    assert client.get("/").status_code == 302
    assert "This round&#x27;s funds" not in text(sign_in("actuary")[1])


@pytest.mark.parametrize(("user", "page"), [("reviewer", "/rounds/trial/"), ("admin", "/admin/")])
def test_nothing_opens_without_the_second_factor(passwords, settings, user, page):
    settings.REQUIRE_SECOND_FACTOR = True
    earlier, _ = sign_in(user)
    client, setting_up = sign_in(user)
    for path in (page, "/accounts/"):
        assert client.get(path).url == "/accounts/2fa/app/activate/"
    secret = setting_up.context["form"].secret
    client.post("/accounts/2fa/app/activate/", {"code": code_for(secret)})
    assert client.get(page).status_code == 200
    assert earlier.get(page).status_code == 302

    later, _ = sign_in(user)
    later.post("/admin/login/", {"username": user, "password": PASSWORD})
    later.post("/accounts/2fa/authenticate/", {"code": "000000"})
    assert later.get(page).status_code == 302
    later.post("/accounts/2fa/authenticate/", {"code": code_for(secret, 1)})
    assert later.get(page).status_code == 200

    people.reset_second_factor(User.objects.get(username=user))
    assert Authenticator.objects.count() == 0
    assert not later.get(page).url.startswith("/accounts/2fa")


def test_the_admin_site_reaches_no_figure_secret_or_password_and_changes_no_audit_event(world):
    registered = {model._meta.label for model in admin.site._registry}
    assert registered == {
        "accounts.User",
        "accounts.Organisation",
        "accounts.AuditEvent",
        "core.Email",
        "funds.Fund",
        "funds.Employer",
    }
    world.file(world.own)
    client, me = world.client("admin"), world.admin
    assert "Signed version" not in text(client.get("/admin/accounts/auditevent/"))
    event = f"/admin/accounts/auditevent/{AuditEvent.objects.filter(round_id=None)[0].pk}"
    for action in ("change", "delete"):
        assert client.post(f"{event}/{action}/").status_code == 403
    assert 'name="password' not in text(
        client.get(f"/admin/accounts/user/{world.reviewer.pk}/change/")
    )
    promotion = person_form(me, role="reviewer", organisation=world.reviewer.organisation_id)
    client.post(f"/admin/accounts/user/{me.pk}/change/", promotion)
    assert User.objects.get(pk=me.pk).role == "administrator"


def test_a_stopped_account_is_told_and_its_session_does_not_come_back(world, mailoutbox):
    client = world.client("reviewer")
    address = f"/admin/accounts/user/{world.reviewer.pk}/change/"
    world.client("admin").post(address, person_form(world.reviewer, is_active=""))
    mail.send_waiting()
    assert sorted(message.to[0] for message in mailoutbox) == [
        "reviewer2@example.invalid",
        "reviewer@example.invalid",
    ]
    world.client("admin").post(address, person_form(world.reviewer))
    assert client.get("/").status_code == 302


def test_the_admin_site_refuses_probing_filters_and_names_that_clash(world):
    client = world.client("admin")
    for query, status in {
        "accounts/user/?password__startswith=!": 400,
        "funds/employer/?members__gt=1": 400,
        "accounts/user/?role__exact=actuary": 200,
        "funds/employer/?fund__scheme__id__exact=1": 200,
    }.items():
        assert client.get(f"/admin/{query}").status_code == status
    renamed = client.post(f"/admin/funds/fund/{world.second.fund_id}/change/", {"name": f"{OWN}."})
    assert "could be taken for" in text(renamed)
    twin = person_form(world.reviewer, username="Reviewer", email="twin@example.invalid")
    assert "no one else has" in text(client.post("/admin/accounts/user/add/", twin))
