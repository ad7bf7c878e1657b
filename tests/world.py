"""A small round with one of each kind of person, driven through the product's own services."""

from django.core.files.base import ContentFile
from django.test import Client

from accounts import tokens
from accounts.models import Organisation, User
from config.demo.loading import add_people, new_round
from funds.models import Fund
from funds.seeding import load_register
from metrics.models import Result
from reviews import decisions, publication
from reviews.live import live
from submissions.services import signing, uploads
from tests.figures import EW, cases, full_return, long_file

OWN, SECOND, RIVAL = "Aldermarsh Pension Fund", "Ash Pension Fund", "Birch Pension Fund"
# Assets at which the plain return's deficit period is green, amber and red.
WELL_FUNDED, THIN, UNDERFUNDED = 4253.8, 3700.0, 3000.0


class World:
    def __init__(self):
        load_register()
        add_people()
        self.people = {user.username: user for user in User.objects.all()}
        vars(self).update(self.people)
        self.round = new_round("england-wales", "trial", "Trial round", EW, fictional=True)
        self.own, self.second = self.add_fund(OWN), self.add_fund(SECOND)
        self.rival = self.add_fund(RIVAL, "Birchwood Consulting")

    def add_fund(self, name, firm="Ashgrove Actuaries"):
        fund = Fund.objects.create(scheme=self.round.scheme, name=name, fictional=True)
        reference = vars(cases("ew-2022")[0].reference) | {"exempt": []}
        return self.round.entries.create(
            fund=fund, firm=Organisation.objects.get(name=firm), **reference
        )

    def client(self, username):
        client = Client()
        if username:
            client.force_login(self.people[username])
        return client

    def api(self, username):
        secret = tokens.issue(None, self.people[username], "tests", 1) if username else None
        return Client(headers={"Authorization": f"Token {secret}"} if secret else {})

    def actuary_of(self, entry):
        return User.objects.get(organisation=entry.firm)

    def send(self, data, name="return.csv", user=None, **options):
        self.round.refresh_from_db()
        upload = uploads.receive(
            user or self.actuary, self.round, ContentFile(data, name), **options
        )
        upload.refresh_from_db()
        return upload

    def upload(self, entry, **changes):
        data = long_file({entry.fund.name: full_return(**changes)})
        return self.send(data, user=self.actuary_of(entry)).submissions.get()

    def sign(self, version):
        reasons = {version.pk: ["Checked."] * len(version.warnings)}
        signing.sign(self.actuary_of(version.entry), self.round, reasons, "The actuary", "FIA")
        version.refresh_from_db()
        return version

    def file(self, entry, **changes):
        return self.sign(self.upload(entry, **changes))

    def result(self, entry, measure):
        return Result.objects.get(entry=entry, measure=measure, current=True)

    def snapshot(self):
        round = type(self.round).objects.get(pk=self.round.pk)
        return live(round, round.entries.all(), for_gad=True)

    def verdict(self, entry, measure):
        return next(f for f in self.snapshot().funds if f.entry_id == entry.pk).verdicts[measure]

    def settle(self, result, flag=None, reason="Agreed."):
        decisions.decide(self.reviewer, result, "propose", flag=flag or result.flag, reason=reason)
        decisions.decide(self.reviewer2, result, "approve")

    def decide_all(self):
        undecided = [verdict for verdict in self.snapshot().verdicts() if verdict.undecided]
        decisions.approve_greens(
            self.reviewer, self.round, [v.id for v in undecided if v.is_plain_green]
        )
        for verdict in (v for v in undecided if not v.is_plain_green):
            self.settle(Result.objects.get(pk=verdict.id))

    def move(self, *actions):
        for action in actions:
            publication.move(
                self.reviewer, self.round, action, "A figure was wrong." * (action == "correct")
            )
        self.round.refresh_from_db()

    def publish(self):
        self.move("close")
        self.decide_all()
        self.move("release", "publish")


def body(response):
    return response.getvalue() if response.streaming else response.content


def text(response):
    return body(response).decode()
