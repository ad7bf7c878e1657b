"""Loading the demonstration's rounds, through the same readers, checks and engine as real ones."""

from collections.abc import Collection
from datetime import timedelta
from pathlib import Path

from django.db import transaction
from django.utils import timezone

from accounts.models import Demonstration, Organisation, User
from config.demo.people import PEOPLE
from funds import register
from funds.models import Fund, Round, Scheme
from funds.reference_data import update_reference
from funds.rulebook import load_rules
from measures.outcome import Flag
from metrics import assessing
from metrics.engine import FundAssessment
from metrics.engine.published import FINAL_FLAG, assess_published, reference_of
from reviews.live import live
from reviews.progress import APPROVED
from reviews.publication import make_edition
from submissions.parts import split
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import FileReading, read_returns
from submissions.reading.tables.reference import read_reference
from submissions.services.signing import DECLARATION, record_explanations
from submissions.services.versions import make_version

DATA = Path(__file__).parent / "data"
YET_TO_SUBMIT = ("Dunholme Pension Fund", "Fenmarsh Pension Fund", "Glenbridgeford Pension Fund")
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


def new_round(scheme: str, slug: str, name: str, **fields: object) -> Round:
    round = Round.objects.create(
        scheme=Scheme.objects.get(slug=scheme), slug=slug, name=name, **fields
    )
    rules = load_rules(register.SCHEMES[scheme][2])
    round.rule_books.create(number=1, data=rules.to_data(), reason="As shipped.")
    return round


def add_funds(round: Round, folder: Path, unfiled: Collection[str] = ()) -> None:
    """The funds of a folder's reference.csv, each with its signed return from returns.csv."""
    rows, _ = read_reference((folder / "reference.csv").read_bytes(), "reference.csv")
    entries = {}
    for row in rows:
        fund, _new = Fund.objects.get_or_create(
            scheme=round.scheme, name=row.fund, defaults={"fictional": True}
        )
        entry = round.entries.create(fund=fund)
        entries[row.fund] = entry
        source = "the demonstration's reference file"
        entry.sources = dict.fromkeys(row.values, source)
        update_reference(entry, row.values | {"firm": row.firm}, source, None)
    expected = Expected(round.rules.year, round.rules.previous_year, round.directory())
    reading = FileReading()
    for path in (folder / "returns.csv", *folder.glob("assumptions.csv")):
        reading.merge(read_returns(path.read_bytes(), path.name, expected))
    for name, fund_return in reading.funds.items():
        if name not in unfiled:
            version = make_version(round, entries[name], split(fund_return), None, "returns.csv")
            version.signed_at = timezone.now()
            version.declaration = DECLARATION
            version.signer = "The demonstration"
            version.qualification = "not a real signature"
            version.save()
            warnings = version.warnings_to_explain
            record_explanations(version, dict.fromkeys(warnings, "Loaded with the demonstration."))
    Round.objects.filter(pk=round.pk).update(revision=round.revision + 1)
    assessing.bring_up_to_date(round.pk)
    round.refresh_from_db()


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


@transaction.atomic
def load_demonstration() -> None:
    Demonstration.objects.create()
    add_published_round()
    practice = {"fictional": True, "deadline": timezone.localdate() + timedelta(days=90)}
    scotland = new_round("scotland", "practice-scotland", "Practice round, Scotland", **practice)
    add_funds(scotland, DATA / "practice-scotland", YET_TO_SUBMIT)
    add_funds(scotland, DATA / "scottish-homes")
    england_wales = new_round("england-wales", "practice", "Practice round", **practice)
    add_funds(england_wales, DATA / "practice")
    # Last, so that no one is sent mail about the loading.
    add_people()
