import io
import re
import zipfile
from datetime import date, timedelta

import pypdf
import pytest
from django.utils import timezone

from config.demo.loading import DATA, add_funds, add_published_round, new_round, read_funds
from funds import rounds
from measures.register import MEASURES
from metrics.models import Result
from reports import building, formats, overview, tasks
from reports.format_names import FORMATS
from reports.models import ReportFile
from reports.round_figures import RoundFigures
from reviews import decisions, publication
from reviews.viewing import Viewing
from tests.figures import full_return, long_file
from tests.reports import files
from tests.reports.files import fetch
from tests.world import OWN, RIVAL, SECOND, THIN, text

AWKWARD = ["=1+1", '#import "x"', "<b>", "Ynys Môn & Co_"]


@pytest.fixture
def filed(world):
    world.file(world.own, assets=THIN)
    world.file(world.rival, rate=30)
    return world


def report(world, format, user="reviewer", slug="trial", query=""):
    return fetch(world.client(user), f"/rounds/{slug}/report.{format}{query}")


@pytest.mark.parametrize("format", ["xlsx", "ods", "csv", "json"])
def test_the_data_files_hold_the_databases_figures(filed, format):
    rows = {
        (row["Fund"], row["Measure"].split(" (")[0]): row
        for row in files.flag_rows(format, report(filed, format))
    }
    results = Result.objects.filter(current=True)
    assert len(rows) == len(results) == 22
    for result in results:
        row = rows[result.entry.fund.name, MEASURES[result.measure].name]
        assert row["Flag"].lower().replace(" ", "_").replace("no_flag", "none") == result.flag
        if result.value is None:
            assert row["Value"] in ("", None)
        else:
            value = float(row["Value"]) if format == "csv" else row["Value"]
            assert value == pytest.approx(result.value, rel=1e-14)


def test_the_documents_hold_the_databases_figures(filed):
    tables = files.word_tables(report(filed, "docx"))
    pdf = files.all_text("pdf", report(filed, "pdf"))
    for result in Result.objects.filter(
        current=True, measure__in=["sab_funding_level", "return_scope"]
    ):
        name = MEASURES[result.measure].name
        shown = f"{result.value:.1f}".replace("-", "−")
        headings, *rows = next(table for table in tables if name in table[0])
        row = next(row for row in rows if row[0] == result.entry.fund.name)
        assert row[headings.index(name)].split()[0] == shown
        assert " ".join(" ".join(row).split()) in pdf


@pytest.mark.parametrize("format", FORMATS)
def test_peoples_text_stays_text_and_nothing_private_gets_out(world, format):
    for entry, awkward in zip((world.own, world.second), AWKWARD, strict=False):
        world.file(entry)
        entry.fund.name = awkward
        entry.fund.save()
    for awkward, measure in zip(AWKWARD, MEASURES, strict=False):
        world.settle(world.result(world.own, measure), "white", f"{awkward} stands\x0b.")
    world.own.notes.create(by=world.reviewer, text="PRIVATE note")
    proposal = world.result(world.own, "return_scope")
    decisions.decide(world.reviewer, proposal, "propose", flag="red", reason="PRIVATE proposal")
    data = report(world, format)
    words = files.all_text(format, data)
    assert [awkward for awkward in AWKWARD if f"{awkward} stands" not in words] == []
    assert "PRIVATE" not in words
    assert "fictional" in words
    assert not files.has_formula(format, data)


def test_a_name_in_another_script_still_makes_a_pdf(filed):
    filed.own.fund.name = "年金 Pension Fund"
    filed.own.fund.save()
    assert "Section 13 report" in files.all_text("pdf", report(filed, "pdf"))


def test_a_draft_says_so_on_every_page_and_a_published_report_is_tagged(filed):
    publication.write_commentary(filed.reviewer, filed.round, "All is well.", "Keep going.", 0)
    for page in files.pdf_pages(report(filed, "pdf")):
        assert "DRAFT" in page
        assert "fictional" in page
    word = zipfile.ZipFile(io.BytesIO(report(filed, "docx")))
    assert b"DRAFT" in word.read("word/header1.xml")
    assert b"<w:tblHeader/>" in word.read("word/document.xml")
    filed.publish()
    data = report(filed, "pdf", "mhclg")
    words = files.all_text("pdf", data)
    assert "DRAFT" not in words
    assert "All is well. Recommendations Keep going." in words
    assert "/StructTreeRoot" in pypdf.PdfReader(io.BytesIO(data)).root_object


def test_a_published_editions_files_are_built_once_and_never_change(filed, monkeypatch):
    filed.publish()
    for _ in range(3):
        tasks.requeue_stale()
    assert sorted(
        ReportFile.objects.filter(state="done").values_list("format", flat=True)
    ) == sorted(FORMATS)
    first = report(filed, "docx", "mhclg")
    filed.move("correct")
    filed.settle(filed.result(filed.own, "open_fund"), "white")
    monkeypatch.setattr(formats, "write", lambda *_: b"a later release's layout")
    assert report(filed, "docx", "mhclg") == report(filed, "docx", "actuary2") == first


def test_who_may_have_which_file(filed):
    def status(user, path):
        return filed.client(user).get(path, follow=True).status_code

    whole, own = "/rounds/trial/report.csv", filed.own.url("fund-report")
    people = ("reviewer", "actuary", "actuary2", "mhclg", "sppa")
    assert [status(user, whole) for user in people] == [200, 404, 404, 404, 404]
    assert [status(user, own) for user in people] == [200, 200, 404, 404, 404]
    for file in ReportFile.objects.all():
        assert {status("actuary2", f"/downloads/{file.pk}/{end}") for end in ("", "file/")} == {404}
    filed.move("close", "release")
    assert [status(user, whole) for user in people] == [200, 404, 404, 200, 404]
    filed.decide_all()
    filed.move("publish")
    assert [status(user, whole) for user in people] == [200, 200, 200, 200, 404]
    assert [status(user, own) for user in people] == [200, 200, 404, 200, 404]


def test_a_lost_build_is_tried_again_and_a_failure_is_shown(filed, monkeypatch):
    file = building.file_for(filed.round, None, "csv")
    assert file.claim()
    tasks.requeue_stale()
    assert "A worker is building it" in text(filed.client("reviewer").get(file.get_absolute_url()))
    ReportFile.objects.update(claimed_until=timezone.now() - timedelta(seconds=1))
    with monkeypatch.context() as broken:
        broken.setattr(formats, "write", None)
        tasks.requeue_stale()
    assert "could not be built" in text(filed.client("reviewer").get(file.get_absolute_url()))
    assert OWN.encode() in report(filed, "csv")


def test_a_funds_summary_has_its_dashboard_flags_and_remedies_and_no_other_fund(filed):
    pages = files.pdf_pages(fetch(filed.client("actuary"), filed.own.url("fund-report")))
    words = " ".join(pages)
    assert len(pages) <= 4
    assert re.search(r"has \d amber flags?: .+ is amber because", words)
    assert "Market value of assets £3,700m" in words
    assert "Raise contributions to" in words
    assert RIVAL not in words
    assert filed.client("actuary").get(filed.second.url("fund-report")).status_code == 409


def test_scotland_has_its_own_measures_and_published_measures_say_what_is_absent(world):
    round = new_round("scotland", "north", "North", fictional=True)
    add_funds(round, read_funds(DATA / "practice-scotland", round.rules))
    words = files.all_text("pdf", report(world, "pdf", slug="north"))
    assert "Regulation 60 of the Local Government Pension Scheme (Scotland)" in words
    assert "Employer default" not in words
    add_published_round()
    words = files.all_text("pdf", report(world, "pdf", "mhclg", "ew-2022"))
    assert "Compliance Valuations are checked" in words
    assert "This part is absent" in words
    assert "not GAD's final flags" in words


def totals(world, round):
    viewing = Viewing.of(world.reviewer, round)
    table = overview.totals(RoundFigures.seen_in(viewing))
    return {name: figures for name, *figures in table.rows}


def test_the_overview_sums_weights_by_pay_and_compares_like_with_like(filed):
    small = {"members.active.male.amount": (100, ""), "members.active.female.amount": (350, "")}
    filed.sign(filed.send(long_file({SECOND: full_return() | small})).submissions.get())
    lines = totals(filed, filed.round)
    assets = THIN + 2 * 4253.8
    assert lines["Market value of assets (£m)"][:2] == [pytest.approx(assets), 3]
    assert lines["Funding level, SAB basis (%)"][0] == pytest.approx(100 * assets / (3 * 4257.9))
    weighted = ((24.1 + 30) * 546.6 + 24.1 * 450) / (2 * 546.6 + 450)
    assert lines["Employer rate (% of pay)"] == pytest.approx(
        [weighted, 3, 3, 25.4, weighted, weighted - 25.4]
    )

    filed.publish()
    filed.round = rounds.open_round(filed.reviewer, filed.round, "Next", date(2025, 3, 31), None)
    filed.file(filed.round.entries.get(fund__name=OWN))
    moved = totals(filed, filed.round)["Market value of assets (£m)"]
    assert moved == pytest.approx([4253.8, 1, 1, THIN, 4253.8, 4253.8 - THIN])


def test_a_long_reason_runs_on_to_the_next_page(filed):
    filed.settle(filed.result(filed.own, "open_fund"), "white", "word " * 790)
    pages = files.pdf_pages(fetch(filed.client("actuary"), filed.own.url("fund-report")))
    assert sum("word" in page for page in pages) > 1
    assert " ".join(pages).count("word") == 790
