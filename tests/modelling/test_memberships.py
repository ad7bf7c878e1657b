import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile

from accounts.access import NotNow
from calculators import records
from calculators.models import UnfundedValuation
from modelling.models import Membership, Run
from modelling.valuation import memberships, valuations
from modelling.valuation.member_layout import MEMBERS
from modelling.valuation.readers.members import MEMBER_LIMITS, MOST_MEMBERS, read_members
from tests.figures import as_csv
from tests.members import LIVES, members_file
from tests.submissions.files import WRITERS
from tests.world import body, text

HEADINGS = ["id", "Status", "Sex", "Date of birth", "Pension", "Pay", "Pension age"]
GOOD = ["A1", "Active", "F", "31/03/1975", "£1,000", 30000, 67]
BASIS = 'benefits = "lgps"\ndefaults = "illustrative"'


@pytest.fixture
def stored(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return lambda: list(tmp_path.glob("memberships/*"))


def send(world, data, entry, user="actuary"):
    sent = memberships.receive(world.people[user], entry, ContentFile(data, "members.csv"))
    sent.refresh_from_db()
    return sent


def test_the_limits_leave_room_for_the_most_members_in_every_column_of_the_template():
    assert MEMBER_LIMITS.cells > MOST_MEMBERS * len(MEMBERS.columns)


@pytest.mark.parametrize("writer", WRITERS)
def test_members_are_read_from_every_format(writer):
    columns = read_members(
        WRITERS[writer]({"Members": [["Extract"], [], HEADINGS, GOOD]}), "f"
    ).columns
    assert columns["pension"][0] == pytest.approx(1000)
    assert columns["pay"][0] == pytest.approx(30000)
    assert columns["born"][0] // 372 == 1975


@pytest.mark.parametrize(
    ("at", "cell", "where"),
    [
        (0, "A1", "A3"),
        (1, "frozen", "B3"),
        (2, "", "C3"),
        (3, "03/31/1975", "D3"),
        (4, -5, "E3"),
        (4, "#REF!", "E3"),
        (5, "", "F3"),
        (6, 6.7, "G3"),
        (1, "pensioner", "F3"),
    ],
)
def test_a_bad_row_is_reported_with_its_line_and_stops_the_file(at, cell, where):
    row = ["A2", *GOOD[1:]]
    row[at] = cell
    reading = read_members(as_csv([HEADINGS, GOOD, row]), "f")
    assert [finding.place.cell for finding in reading.findings] == [where]
    assert reading.columns == {}


@pytest.mark.parametrize(
    "rows",
    [
        [[*HEADINGS, "Surname"], [*GOOD, "Zzyzx"]],
        [[*HEADINGS, "N.I. No."], [*GOOD, "QQ123456C"]],
        [[*HEADINGS, "Who"], [*GOOD, "Zzyzx"]],
        [HEADINGS, *([f"A{n}", *GOOD[1:]] for n in range(60)), ["QQ 12 34 56 C", *GOOD[1:]]],
        *([HEADINGS, [name, *GOOD[1:]]] for name in ("Ann Zzyzx", "J. Zzyzx", "Mary Ann O'Zzyzx")),
        [HEADINGS, [*GOOD, "Zzyzx"]],
        [HEADINGS, [*GOOD[:4], "Ann ”Zzyzx” 12,5", *GOOD[5:]]],
        [HEADINGS, [*GOOD[:3], "Zzyzx", *GOOD[4:]]],
    ],
)
def test_a_file_that_could_identify_someone_is_refused_and_not_kept(world, stored, rows):
    sent = send(world, as_csv(rows), world.own)
    assert sent.state == "failed"
    assert stored() == []
    assert not any(word in str(Membership.objects.values().get()) for word in ("Zzyzx", "QQ"))


def test_a_reviewer_values_a_fund_and_adopts_the_result_which_outlasts_the_members(world, stored):
    world.file(world.own)
    actuary, reviewer = world.client("actuary"), world.client("reviewer")
    data = body(actuary.get(world.own.url("fictional-members")))
    sent = send(world, data, world.own)
    assert send(world, data, world.own) == sent
    assert len(stored()) == 1
    assert b"fictional-1" not in stored()[0].read_bytes()
    assert text(actuary.get(world.own.url("members"))).count("Agrees") == 8

    address = reviewer.post(world.own.url("members"), {"files": sent.pk, "basis": BASIS}).url
    assert "These results are illustrative" in text(reviewer.get(address))
    best, sab = Run.objects.get().results["valuations"]
    assert best["liabilities"]["total"] != sab["liabilities"]["total"]
    more = text(reviewer.post(address, {"sensitivities": "yes"}, follow=True))
    assert "Climate: failed transition" in more

    actuary.post(sent.get_absolute_url(), {"delete": "yes"})
    assert stored() == []
    assert reviewer.post(address, {"sensitivities": "yes"}).status_code == 409
    reviewer.post(address, {"adopt": "yes"})
    fund = next(fund for fund in world.snapshot().funds if fund.entry_id == world.own.pk)
    signed = world.own.submissions.get().fund_return.number("sab.liabilities")
    ratio = best["liabilities"]["total"] / sab["liabilities"]["total"]
    assert fund.liabilities == pytest.approx(signed * ratio, abs=0.0005)
    signed_cost = Run.objects.last().inputs["return"]["cost"]
    ratio = best["future_service_cost"] / sab["future_service_cost"]
    assert fund.employer_cost == pytest.approx(signed_cost * ratio - 6.8, abs=0.0005)
    page = text(reviewer.get(address))
    assert "Adopted as" in page
    assert 'name="adopt"' not in page
    assert "20: 18; 30: 10" in page
    workings = text(actuary.get(world.own.url("measure", "required_return")))
    assert (
        f"valuation {Run.objects.last().pk} of the fund&#x27;s members, on illustrative" in workings
    )


def test_the_level_of_the_data_cannot_move_what_is_adopted_and_both_reviewers_see_the_gap(world):
    world.file(world.own)
    data = body(world.client("actuary").get(world.own.url("fictional-members")))
    headings, *rows = (line.split(",") for line in data.decode().splitlines())
    money = {"pension", "pay", "pension_60ths", "pension_80ths"}
    adopted = []
    for scale in (0.83, 1):
        scaled = [
            [
                round(scale * float(cell), 2) if cell and heading in money else cell
                for heading, cell in zip(headings, row, strict=True)
            ]
            for row in rows
        ]
        sent = send(world, as_csv([headings, *scaled]), world.own)
        run = valuations.start(world.reviewer, world.own, [sent], BASIS)
        run.refresh_from_db()
        ours = run.results["valuations"][1]["liabilities"]["total"] / 1e6
        gap = f"{abs(100 * ours / run.inputs['return']['total'] - 100):.1f}% below the signed"
        if not adopted:
            assert gap in text(world.client("reviewer").get(run.get_absolute_url()))
        valuations.adopt(world.reviewer, run)
        if not adopted:
            assert gap in text(world.client("reviewer2").get("/rounds/trial/adjustments/"))
        world.own.refresh_from_db()
        adopted.append([world.own.best_estimate_liabilities, world.own.best_estimate_employer_cost])
    assert adopted[0] == pytest.approx(adopted[1], abs=0.002)


def test_a_file_with_a_warning_is_kept_and_the_warning_is_shown(world, stored):
    row = ["A1", "Deferred", "F", "1967-03-31", 0, "", 60, 4000]
    sent = send(world, as_csv([[*HEADINGS, "pension_80ths"], row]), world.own)
    assert sent.is_done
    assert sent.summary["deferred"]["amount"] == pytest.approx(4000)
    actuary = world.client("actuary")
    assert "See 1 warning" in text(actuary.get(world.own.url("members")))
    assert "has no effect on line 2" in text(actuary.get(sent.get_absolute_url()))


def test_part_of_a_membership_cannot_be_adopted(world):
    world.file(world.own)
    run = valuations.start(
        world.reviewer, world.own, [send(world, members_file(100), world.own)], BASIS
    )
    run.refresh_from_db()
    with pytest.raises(NotNow, match="far from those in the signed return"):
        valuations.adopt(world.reviewer, run)


def test_a_run_supplies_an_unfunded_schemes_liabilities_and_cost(world):
    records.load_shipped()
    lives = ", ".join(f"{name} = {years}" for name, years in LIVES.items())
    basis = f"{BASIS}\nvaluation_date = 2022-03-31\ndiscount_rate = 3.7\nmortality = {{ {lives} }}"
    sent = send(world, members_file(500), None, "reviewer")
    run = valuations.start(world.reviewer, None, [sent], basis)
    run.refresh_from_db()
    for address in (sent.get_absolute_url(), run.get_absolute_url()):
        assert world.client("reviewer2").get(address).status_code == 200
        assert world.client("actuary").get(address).status_code == 404
    client = world.client("reviewer")
    edit = f"{UnfundedValuation.objects.get().get_absolute_url()}edit/"
    initial = client.get(edit, {"run": run.pk}).context["form"].initial
    typed = initial | {"shared_with": "", "assets": "30"}
    saved = client.post(edit, typed, follow=True).context["sheet"].data
    (main,) = run.results["valuations"]
    assert saved["liabilities"] == pytest.approx(main["liabilities"]["total"] / 1e6, abs=0.002)
    assert saved["parts"][0]["rate"] == pytest.approx(main["future_service_cost"], abs=0.005)


@pytest.mark.parametrize(
    ("pay", "service", "where"),
    [
        (0, [10, "", ""], "F2"),
        (1, [0, 30, ""], "J2"),
        (1, [0, 7, 7], "K2"),
        (1, [0, 7, 0, "x"], "L2"),
    ],
)
def test_impossible_service_and_cells_with_no_heading_are_reported(pay, service, where):
    more = ["remedy_pension", "service_1992", "remedy_service_1992", "remedy_service_2006"]
    reading = read_members(as_csv([[*HEADINGS, *more], [*GOOD[:5], pay, 67, 9000, *service]]), "f")
    assert [finding.place.cell for finding in reading.findings] == [where]


def test_the_summary_of_one_member_gives_no_birthday(world, stored):
    early, late = (
        send(world, as_csv([HEADINGS, [*GOOD[:3], born, *GOOD[4:]]]), world.own).summary
        for born in ("1975-01-02", "1975-12-30")
    )
    assert early == late != {}


def test_files_that_overlap_are_not_valued_together(world):
    world.file(world.own)
    lines = members_file(600).splitlines(keepends=True)
    first, rest, sixth = (
        send(world, lines[0] + b"".join(rows), world.own)
        for rows in (lines[1:300], lines[300:], lines[1::6])
    )
    with pytest.raises(ValidationError, match="would count twice"):
        valuations.start(world.reviewer, world.own, [first, sixth], BASIS)
    run = valuations.start(world.reviewer, world.own, [first, rest], 'benefits = "lgps"')
    page = text(world.client("reviewer").get(run.get_absolute_url()))
    assert "No assumption was given for leaving before retirement" in page
    assert "they give 192 for “Active: number”" in page


def test_a_deferred_pension_given_as_service_counts_in_the_summary(world):
    row = ["A1", "Deferred", "F", "1975-03-31", 100, 30000, 67, 20]
    sent = send(world, as_csv([[*HEADINGS, "service_60ths"], row]), world.own)
    assert sent.summary["deferred"]["amount"] == pytest.approx(10_100)
