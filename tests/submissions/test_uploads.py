import io
from datetime import timedelta
from unittest.mock import Mock
from zipfile import ZipFile

import openpyxl
import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from accounts.access import NotNow
from metrics.models import Result
from reviews import queries
from submissions import tasks
from submissions.models import Submission, Upload
from submissions.services import checking, signing
from submissions.spec import SECTION_OF
from tests.figures import CASES, full_return, long_file
from tests.submissions.files import zipped
from tests.world import OWN, RIVAL, SECOND, THIN, body, text

INTAKE = CASES / "intake"
DASHBOARD = {
    key: pair for key, pair in full_return().items() if SECTION_OF[key].part == "dashboard"
}
FULLER = {key: pair for key, pair in full_return().items() if key not in DASHBOARD}
UNUSUAL = DASHBOARD | {"local.pension_increases": (8.5, "")}


def post(world, **data):
    return world.client("actuary").post("/rounds/trial/upload/", data, follow=True)


def test_an_actuary_sees_flags_and_cells_before_signing_and_the_round_does_not(world):
    file = SimpleUploadedFile("d.xlsx", (INTAKE / "dashboard.xlsx").read_bytes())
    page = text(post(world, file=file, fund=world.own.pk))
    assert "Continue to sign" in page
    assert "99.9% of liabilities" in page
    assert "Dashboard!C8" in page
    assert not Result.objects.exists()


def test_a_pasted_table_is_read_like_a_file(world):
    post(
        world,
        pasted="Item\t2022 Valuation\r\nAsset value used at the valuation\t£4,253.8m",
        fund=world.own.pk,
    )
    assert Submission.objects.get().fund_return.values() == {"local.assets": 4253.8}


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"", "empty"), (b"%PDF-1.4", "damaged"), (b"0" * 26_214_401, "25 MB")],
    ids=range(3),
)
def test_an_unreadable_file_is_explained_and_leaves_the_earlier_version(world, data, words):
    earlier = world.file(world.own)
    page = post(world, file=SimpleUploadedFile("x.xlsx", data), fund=world.own.pk)
    assert words in text(page)
    assert "Refresh" not in page
    assert list(Submission.objects.all()) == list(Submission.objects.in_force()) == [earlier]


def test_a_version_with_errors_cannot_be_signed_and_leaves_the_one_before_signable(world):
    good = world.upload(world.own)
    faulty = world.send(
        (INTAKE / "error-cell.xlsx").read_bytes(), chosen=world.own
    ).submissions.get()
    with pytest.raises(NotNow, match="has errors"):
        world.sign(faulty)
    assert world.sign(good).signed_at


def test_the_same_file_twice_makes_one_version_and_another_makes_the_next(world):
    versions = [
        world.upload(world.own),
        world.upload(world.own),
        world.upload(world.own, assets=THIN),
        world.upload(world.own),
    ]
    assert [version.number for version in versions] == [1, 1, 2, 3]
    assert Upload.objects.count() == 4
    with pytest.raises(NotNow, match="replaced by a later version"):
        world.sign(versions[2])


def test_each_fund_in_a_file_stands_or_falls_alone(world):
    faulty = full_return() | {"sab.assets": ("#REF!", "")}
    upload = world.send(
        long_file(
            {
                OWN: full_return(),
                SECOND: faulty,
                RIVAL: full_return(),
                "Nowhere Pension Fund": full_return(),
            }
        )
    )
    assert {(str(version.entry), version.has_errors) for version in upload.submissions.all()} == {
        (OWN, False),
        (SECOND, True),
    }
    rival, unknown = (finding.message for finding in upload.findings)
    assert rival.replace(RIVAL, "") == unknown.replace("Nowhere Pension Fund", "")
    assert "We read the returns of 2 funds. One of them has errors." in text(
        world.client("actuary").get(upload.get_absolute_url())
    )


def test_a_dashboard_and_a_fuller_return_combine_and_a_conflict_is_a_finding(world):
    world.send(long_file({OWN: DASHBOARD}), "dashboard.csv")
    both = world.send(
        long_file({OWN: FULLER | {"sab.assets": (4253.8, "")}}), "fuller.csv"
    ).submissions.get()
    assert both.fund_return.values().keys() == full_return().keys()
    assert both.findings == []
    clash = world.send(
        long_file({OWN: FULLER | {"sab.assets": (4000, "")}}), "fuller.csv"
    ).submissions.get()
    assert "of dashboard.csv but £4,000m in" in clash.errors[0].message
    afresh = world.send(long_file({OWN: DASHBOARD}), afresh=True).submissions.get()
    assert afresh.fund_return.values().keys() == DASHBOARD.keys()


def test_signing_needs_a_name_a_declaration_and_every_explanation(world):
    version = world.send(long_file({OWN: UNUSUAL})).submissions.get()
    client, address = world.client("actuary"), f"/submissions/{version.pk}/sign/"
    page = text(client.post(address, {"signer": " "}))
    assert "Give your name" in page
    assert "Give your qualification" in page
    assert "Confirm the declaration" in page
    assert "Explain warning 1" in page
    form = {"signer": "The actuary", "qualification": "FFA", "declaration": "on"}
    form |= {f"why-{version.pk}-{n}": f"Reason {n}" for n in range(len(version.warnings))}
    assert [client.post(address, form).status_code for _ in range(2)] == [302, 302]
    version.refresh_from_db()
    assert version.signer == "The actuary"
    assert [each.text for each in version.explanations.all()] == ["Reason 0"]
    assert world.result(world.own, "sab_funding_level").assessment.submission == version


def test_the_signing_service_makes_its_own_checks(world):
    version = world.send(long_file({OWN: UNUSUAL})).submissions.get()
    reasons = {version.pk: ["Checked."] * len(version.warnings)}
    with pytest.raises(PermissionDenied):
        signing.sign(world.actuary2, world.round, reasons, "A", "FIA")
    with pytest.raises(ValidationError, match="name and qualification"):
        signing.sign(world.actuary, world.round, reasons, "A", " ")
    with pytest.raises(ValidationError, match="Explain each"):
        signing.sign(world.actuary, world.round, {version.pk: []}, "A", "FIA")
    assert not Submission.objects.in_force()
    queries.send_back(world.reviewer, world.sign(version), "The assets look high.")
    with pytest.raises(NotNow, match="was sent back"):
        world.sign(version)


def test_an_upload_has_its_flags_without_the_whole_round_being_assessed(world):
    version = world.upload(world.own)
    assert version.assessments.get().outcomes["open_fund"].flag == "green"
    world.round.refresh_from_db()
    assert world.round.revision == 0


@pytest.mark.parametrize(
    ("step", "error"), [("_read", ChildProcessError), ("_make_versions", KeyError)]
)
def test_a_fault_of_ours_ends_the_upload_and_holds_up_no_other(world, monkeypatch, step, error):
    with monkeypatch.context() as patch:
        patch.setattr(checking, step, Mock(side_effect=error))
        upload = world.send(long_file({OWN: full_return()}))
    assert upload.state == "refused"
    assert upload.findings[0].code == "reader-failed"
    assert world.upload(world.own).number == 1


def test_clean_returns_are_signed_together_and_only_those_ticked(world):
    first, second = world.upload(world.own), world.upload(world.second)
    form = {
        "signer": "A",
        "qualification": "FIA",
        "declaration": "on",
        "shown": [first.pk, second.pk],
    }
    client = world.client("actuary")
    client.post("/rounds/trial/sign/", form | {f"sign-{first.pk}": "on"})
    assert list(Submission.objects.in_force()) == [first]
    client.post("/rounds/trial/sign/", form | {f"sign-{first.pk}": "on", f"sign-{second.pk}": "on"})
    assert Submission.objects.in_force().count() == 2


def test_two_versions_are_compared_in_figures_and_flags(world):
    world.upload(world.own)
    world.upload(world.own, assets=THIN)
    page = world.client("actuary").get(world.own.url("compare"), {"first": 1, "second": 2})
    assert ("sab.assets", 4253.8, THIN) in [
        (key, old.value, new.value) for key, _, old, new in page.context["changes"]
    ]
    assert "Moves" in text(page)


def test_after_intake_closes_only_a_return_that_is_sent_back_can_change(world):
    signed = world.file(world.own)
    world.move("close")
    with pytest.raises(NotNow, match="The round is closed to returns"):
        world.upload(world.own, assets=THIN)
    queries.send_back(world.reviewer, signed, "The assets look high.")
    upload = world.send(long_file({OWN: full_return(assets=THIN), SECOND: full_return()}))
    assert [finding.code for finding in upload.findings] == ["intake-closed"]
    assert world.sign(upload.submissions.get()).number == 2


def test_a_version_downloads_in_the_template_and_reads_back_the_same(world):
    version = world.upload(world.own)
    again = world.send(
        body(world.client("actuary").get(f"/submissions/{version.pk}/return.xlsx"))
    ).submissions.get()
    assert [again.fund_return.values(period) for period in ("current", "previous")] == [
        version.fund_return.values(period) for period in ("current", "previous")
    ]


@pytest.mark.parametrize(
    ("name", "cell"), [("error-cell.xlsx", "C22"), ("plain-fractions.csv", "C26")]
)
def test_the_file_comes_back_with_its_faulty_cells_marked(world, name, cell):
    upload = world.send((INTAKE / name).read_bytes(), name, chosen=world.own)
    client = world.client("actuary")
    sheet = openpyxl.load_workbook(
        io.BytesIO(body(client.get(f"/uploads/{upload.pk}/marked/")))
    ).worksheets[0]
    assert sheet[cell].comment.text.startswith("Error: ")
    assert sheet[cell].fill.start_color.rgb.endswith("F6D7D2")
    assert float(sheet["C8"].value) == 4253.8
    assert body(client.get(f"/uploads/{upload.pk}/original/")) == (INTAKE / name).read_bytes()


def test_a_zip_comes_back_with_only_its_faulty_files(world):
    upload = world.send(
        zipped(
            {
                f"{OWN}.xlsx": (INTAKE / "error-cell.xlsx").read_bytes(),
                "b.csv": long_file({SECOND: full_return()}),
            }
        )
    )
    marked = ZipFile(io.BytesIO(body(world.client("actuary").get(f"/uploads/{upload.pk}/marked/"))))
    assert marked.namelist() == [f"1 {OWN}-marked.xlsx"]


@pytest.fixture
def lost(world, monkeypatch):
    """Two uploads whose messages never reached a worker."""
    with monkeypatch.context() as patch:
        patch.setattr(tasks.check_upload, "delay", lambda pk: None)
        uploads = [
            world.send(long_file({OWN: full_return(assets=assets)})) for assets in (THIN, 4000)
        ]
    Upload.objects.update(at=timezone.now() - timedelta(minutes=1))
    return uploads


def test_a_waiting_upload_says_so_and_the_sweep_finishes_it(world, lost):
    page = world.client("actuary").get(lost[0].get_absolute_url())
    assert page["Refresh"] == "1"
    assert "We have not started on the file yet" in text(page)
    tasks.requeue_stale()
    assert set(Upload.objects.values_list("state", flat=True)) == {"checked"}


def test_versions_follow_the_order_of_upload_however_tasks_arrive_and_repeat(world, lost):
    for upload in (lost[1], lost[1], lost[0], lost[0], lost[1]):
        tasks.check_upload(upload.pk)
    assert [
        version.fund_return.number("sab.assets")
        for version in Submission.objects.order_by("number")
    ] == [
        THIN,
        4000,
    ]


def test_a_file_that_keeps_killing_its_worker_is_refused_and_holds_up_no_other(world, lost):
    Upload.objects.filter(pk=lost[0].pk).update(attempts=len(Upload.SECONDS_PER_ATTEMPT))
    tasks.requeue_stale()
    assert list(Upload.objects.order_by("pk").values_list("state", flat=True)) == [
        "refused",
        "checked",
    ]


def test_a_fuller_return_that_repeats_a_little_of_the_dashboard_does_not_replace_it(world):
    world.send(long_file({OWN: DASHBOARD}))
    repeats = {"local.assets": (4000, ""), "local.discount_rate_past": (4.5, "")}
    version = world.send(long_file({OWN: FULLER | repeats})).submissions.get()
    assert [finding.code for finding in version.errors] == ["conflict"]
    assert version.fund_return.number("sab.assets") == 4253.8


def test_a_faulty_dashboard_does_not_spoil_the_fuller_return_that_follows_it(world):
    world.send(long_file({OWN: DASHBOARD}))
    world.send(long_file({OWN: DASHBOARD | {"sab.assets": ("#REF!", "")}}))
    assert not world.send(long_file({OWN: FULLER})).submissions.get().has_errors
