import re

import pytest

from tests.accounts.test_signing_in import PASSWORD, code_for
from tests.servers import wait_for

pytestmark = pytest.mark.browser


def test_an_administrator_invites_someone_who_sets_up_their_account(signed_in_as, site):
    administrator = signed_in_as("Administrator")
    administrator.looks("admin-home")
    administrator.follow("Users")
    administrator.looks("admin-users")
    administrator.follow(re.compile("Add user", re.I))
    details = {"Username": "new", "Email": "new@example.invalid", "Role": "Fund actuary"}
    administrator.fill(details | {re.compile("^Organisation"): "Ashgrove Actuaries"})
    administrator.looks("admin-add-user")
    administrator.press("Save")

    def link_in_the_mail():
        mail = "".join(path.read_text() for path in site.folder.glob("mail/*"))
        return re.search(r"(/accounts/password/reset/key/\S+)\n", mail)

    person = signed_in_as(None)
    person.follow("Forgot your password?")
    person.looks("reset-password")
    person.visit(wait_for(link_in_the_mail)[1])
    person.fill({re.compile("^New Password$"): PASSWORD, "again": PASSWORD})
    person.looks("choose-password")
    person.press("Change Password")
    person.visit("/")
    person.fill({re.compile("Login|Username"): "new", "Password": PASSWORD})
    person.press("Sign in")
    person.follow("Your account", "Your second factor", "Activate")
    person.looks("confirm-access")
    person.fill({"Password": PASSWORD})
    person.press("Confirm")
    person.looks("second-factor-set-up")
    secret = person.page.locator("pre").inner_text().strip()
    person.fill({"Authenticator code": code_for(secret)})
    person.press("Activate")
    person.looks("recovery-codes")
    person.follow("Your account", "Your second factor")
    person.looks("second-factor")
    person.follow("Your account", "Change your password")
    person.looks("change-password")
    person.press("Sign out")
    person.fill({re.compile("Login|Username"): "new", "Password": PASSWORD})
    person.press("Sign in")
    person.looks("second-factor-code")
    person.fill({"Code": code_for(secret, 1)})
    person.press("Sign In")

    person.follow("Your account")
    person.fill({"What it is for": "Filing"})
    person.press("Make a token")
    person.sees("Copy your token now")
    person.looks("account")
    person.follow("See what the API offers")
    person.looks("api")
    for path, name in {
        "/specification/": "specification",
        "/rounds/practice/queue/": "forbidden",
    }.items():
        person.visit(path)
        person.looks(name)
