"""Loading the demonstration's rounds, through the same readers, checks and engine as real ones."""

from collections.abc import Collection, Iterable
from datetime import timedelta
from pathlib import Path
from typing import Any, NamedTuple

from django.db import transaction
from django.utils import timezone

from accounts.models import Demonstration, Organisation, User
from config.demo.earlier_figures import earlier_reference, earlier_return
from config.demo.people import PEOPLE
from config.demo.report_text import FICTIONAL_TEXT
from funds import register
from funds.models import Entry, Fund, Round, Scheme
from funds.reference_data import update_reference
from funds.rulebook import RuleBook, load_rules
from measures.outcome import Flag
from metrics import assessing
from metrics.engine import FundAssessment
from metrics.engine.published import FINAL_FLAG, assess_published, reference_of
from reviews import commentary
from reviews.live import live
from reviews.models import RemedialStep, RemedialUpdate
from reviews.progress import APPROVED
from reviews.publication import make_edition
from reviews.snapshot import FundRecord, Snapshot
from submissions.parts import split
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import FileReading, read_returns
from submissions.reading.tables.reference import read_reference
from submissions.returns import FundReturn
from submissions.services.signing import DECLARATION, record_explanations
from submissions.services.versions import make_version

DATA = Path(__file__).parent / "data"
YET_TO_SUBMIT = ("Dunholme Pension Fund", "Fenmarsh Pension Fund", "Glenbridgeford Pension Fund")
_REASON = "A fictional decision: the flag stands as calculated."
_STEP = "A fictional step: set contributions that clear the deficit within 20 years."
_RESPONSE = "A fictional response: the fund will review its contributions at the next valuation."
# The report names the firms of only these funds (EW Table A1).
_KNOWN_FIRMS = {
    "Powys County Council Pension Fund": "Aon",
    "Buckinghamshire Pension Fund": "Barnett Waddingham",
    "London Borough of Croydon Pension Fund": "Hymans Robertson",
    "Clwyd Pension Fund": "Mercer",
}


def add_people() -> None:
    for username, (name, role, employer) in PEOPLE.items():
        organisation = None
        if employer:
            organisation, _ = Organisation.objects.get_or_create(
                name=employer, kind=User.EMPLOYED_BY[role]
            )
        User.objects.create_user(
            username,
            f"{username}@example.invalid",
            first_name=name,
            role=role,
            organisation=organisation,
        )


def shipped_rules(scheme: str) -> RuleBook:
    return load_rules(register.SCHEMES[scheme].rule_books[0])


def new_round(
    scheme: str, slug: str, name: str, rules: RuleBook | None = None, **fields: object
) -> Round:
    round = Round.objects.create(
        scheme=Scheme.objects.get(slug=scheme), slug=slug, name=name, **fields
    )
    rules = rules or shipped_rules(scheme)
    round.rule_books.create(number=1, data=rules.to_data(), reason="As shipped.")
    return round


class DemoFund(NamedTuple):
    name: str
    # With its firm.
    reference: dict[str, Any]
    fund_return: FundReturn | None


def read_funds(folder: Path, rules: RuleBook) -> list[DemoFund]:
    """The funds of a folder's reference.csv, each with its return from returns.csv."""
    rows, _ = read_reference((folder / "reference.csv").read_bytes(), "reference.csv")
    expected = Expected(
        rules.year, rules.previous_year, register.directory([row.fund for row in rows])
    )
    reading = FileReading()
    for path in (folder / "returns.csv", *folder.glob("assumptions.csv")):
        reading.merge(read_returns(path.read_bytes(), path.name, expected))
    return [
        DemoFund(row.fund, row.values | {"firm": row.firm}, reading.funds.get(row.fund))
        for row in rows
    ]


def _file_and_sign(round: Round, entry: Entry, fund_return: FundReturn) -> None:
    version = make_version(round, entry, split(fund_return), None, "returns.csv")
    version.signed_at = timezone.now()
    version.declaration = DECLARATION
    version.signer = "The demonstration"
    version.qualification = "not a real signature"
    version.save()
    warnings = version.warnings_to_explain
    record_explanations(version, dict.fromkeys(warnings, "Loaded with the demonstration."))


def add_funds(round: Round, funds: Iterable[DemoFund], unfiled: Collection[str] = ()) -> None:
    source = "the demonstration's reference file"
    for name, reference, fund_return in funds:
        fund, _new = Fund.objects.get_or_create(
            scheme=round.scheme, name=name, defaults={"fictional": True}
        )
        entry = round.entries.create(fund=fund)
        entry.sources = {key: source for key in reference if key != "firm"}
        update_reference(entry, reference, source, None)
        if fund_return and name not in unfiled:
            _file_and_sign(round, entry, fund_return)
    Round.objects.filter(pk=round.pk).update(revision=round.revision + 1)
    assessing.bring_up_to_date(round.pk)
    round.refresh_from_db()


def add_earlier_round(scheme: str, slug: str, name: str, funds: list[DemoFund]) -> Round:
    """The same fictional funds one valuation earlier. It is published once there are reviewers."""
    rules = shipped_rules(scheme)
    year = rules.previous_year
    day = rules.valuation_date.replace(year=year).isoformat()
    rules = rules.changed({"valuation.date": day}, {"valuation.date": "fictional"})
    round = new_round(
        scheme,
        f"{slug}-{year}",
        f"Earlier {name}, {year}",
        rules,
        fictional=True,
        state=Round.State.REVIEW,
    )
    earlier = [
        DemoFund(fund.name, earlier_reference(fund.reference), earlier_return(fund.fund_return))
        for fund in funds
        if fund.fund_return
    ]
    add_funds(round, earlier)
    return round


def _recommend_steps(round: Round, snapshot: Snapshot) -> None:
    """One for each of the two funds with the most reds, of which the first has been answered."""

    def reds(fund: FundRecord) -> int:
        return len([each for each in fund.verdicts.values() if each.flag == Flag.RED])

    reviewer = User.objects.get(username="reviewer")
    worst = sorted(filter(reds, snapshot.funds), key=reds, reverse=True)[:2]
    steps = [
        RemedialStep.objects.create(entry_id=fund.entry_id, by=reviewer, recommendation=_STEP)
        for fund in worst
    ]
    for step in steps[:1]:
        step.updates.create(by=reviewer, kind=RemedialUpdate.Kind.RESPONSE, text=_RESPONSE)


def publish_earlier_round(round: Round) -> None:
    snapshot = live(round, round.entries.all())
    for verdict in snapshot.verdicts():
        if verdict.state:
            verdict.state = APPROVED
            verdict.reason = "" if verdict.flag == Flag.GREEN else _REASON
    _recommend_steps(round, snapshot)
    commentary.store(User.objects.get(username="reviewer"), round, FICTIONAL_TEXT)
    make_edition(None, round, snapshot, published=True)
    Round.objects.filter(pk=round.pk).update(state=Round.State.PUBLISHED)


def add_published_round() -> Round:
    round = new_round(
        "england-wales",
        "ew-2022",
        "England and Wales 2022",
        state=Round.State.PUBLISHED,
        from_report=True,
    )
    rows = {row["fund"]: row for row in register.read_csv(DATA / "england-wales-2022-measures.csv")}
    outcomes, assessments = {}, {}
    for name, measures in assess_published([*rows.values()], round.rules).items():
        entry = round.entries.create(fund=round.scheme.funds.get(name=name))
        values = vars(reference_of(rows[name])) | {"firm": _KNOWN_FIRMS.get(name)}
        update_reference(entry, values, "GAD's published report", None)
        assessments[entry.pk] = assessing.new_assessment(
            round, entry, None, FundAssessment(measures, None, None, None)
        )
        assessments[entry.pk].save()
        outcomes[entry.pk] = measures
    assessing.store_results(round, outcomes, assessments)
    snapshot = live(round, round.entries.all())
    for fund in snapshot.funds:
        rank = rows[fund.name]["deficit_period_rank"]
        fund.period_rank = int(rank) if rank else None
        for verdict in fund.verdicts.values():
            if verdict.state:
                verdict.state = APPROVED
        if rows[fund.name][FINAL_FLAG] == Flag.WHITE:
            revised = fund.verdicts["deficit_reconciliation"]
            revised.flag = Flag.WHITE
            revised.reason = "GAD's report gives this flag as white (EW Table D2)."
    make_edition(None, round, snapshot, published=True)
    return round


def _add_practice_round(slug: str, name: str, funds: list[DemoFund], previous: Round) -> Round:
    scheme = previous.scheme.slug
    deadline = timezone.localdate() + timedelta(days=90)
    round = new_round(scheme, slug, name, fictional=True, deadline=deadline, previous=previous)
    add_funds(round, funds, YET_TO_SUBMIT if scheme == "scotland" else ())
    return round


@transaction.atomic
def load_demonstration() -> None:
    Demonstration.objects.create()
    scottish_funds = read_funds(DATA / "practice-scotland", shipped_rules("scotland"))
    other_funds = read_funds(DATA / "practice", shipped_rules("england-wales"))
    # Oldest first, since pages list the latest round at the top.
    earlier_scotland = add_earlier_round(
        "scotland", "practice-scotland", "practice round, Scotland", scottish_funds
    )
    earlier = add_earlier_round("england-wales", "practice", "practice round", other_funds)
    add_published_round()
    scotland = _add_practice_round(
        "practice-scotland", "Practice round, Scotland", scottish_funds, earlier_scotland
    )
    add_funds(scotland, read_funds(DATA / "scottish-homes", scotland.rules))
    _add_practice_round("practice", "Practice round", other_funds, earlier)
    # After the returns, so that no one is sent mail about the loading.
    add_people()
    publish_earlier_round(earlier_scotland)
    publish_earlier_round(earlier)
