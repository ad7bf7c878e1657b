"""The reviewers' own words, and the finish of the PDF, the Word file and the web page."""

import html
import io
import json
import re
import zipfile
from datetime import date

import docx
import pytest
from django.utils import timezone

from core.exhibits.documents.blocks import Bullets, Grid, Heading, Paragraph, plain_text
from core.exhibits.documents.marked_text import marked_text
from core.exhibits.documents.web import as_html
from funds import rounds
from reviews.commentary import text_of_report
from tests.reports import files
from tests.reports.files import fetch
from tests.world import OWN, THIN, text

FRONT = {
    "title": "Review of the <trial> valuations",
    "addressee": "The Secretary of State",
    "date": "2024-08-14",
    "authors": "A Writer FIA\nB Writer FFA",
    "signatory": "A Writer FIA, Actuary",
}
SOLVENCY = {
    "opinion.solvency": "with_exceptions",
    "grounds.solvency": "One fund is thinly funded.",
    "chapter.solvency": "# Our view\n\nIt is **not** urgent.\n\n- <script>#import</script>",
    "chart.sab-funding": "The spread is *wide*.",
}


@pytest.fixture
def filed(world):
    world.file(world.own, assets=THIN)
    world.file(world.rival)
    return world


def write(world, part, fields, user="reviewer", **more):
    fields = {"seen": world.round.commentaries.count(), **fields, **more}
    return world.client(user).post(world.round.url("commentary-part", part), fields)


def report(world, format):
    client = world.client("reviewer")
    if format == "web":
        page = text(client.get(world.round.url("web-report")))
        return " ".join(html.unescape(re.sub("<[^>]+>", "", page)).split())
    words = files.all_text(format, fetch(client, world.round.url("report", format)))
    return " ".join(words.split())


@pytest.mark.parametrize("format", ["pdf", "docx", "web"])
def test_the_reviewers_words_reach_every_document_as_text(filed, format):
    write(filed, "front", FRONT)
    write(filed, "solvency", SOLVENCY)
    write(filed, "recommendations", {"words-2": "Publish the method.", "for-2": "the Board"})
    words = report(filed, format)
    expected = [
        *("Review of the <trial> valuations", "The Secretary of State", "14 August 2024"),
        *("B Writer FFA", "A Writer FIA, Actuary", "Recommendation 1, for the Board"),
        "The aim has been achieved, with exceptions. One fund is thinly funded.",
        *("Our view", "It is not urgent.", "<script>#import</script>", "The spread is wide."),
        *("fell by 15%", "Core Spending Power, which", "This is not a report by the Government"),
    ]
    assert [each for each in expected if each not in words] == []
    assert not re.search(r"\bEW [A-G]\.|our assumption|the software|GAD's opinion", words)


def test_only_the_last_page_speaks_of_the_software_and_a_real_round_is_gads_own(filed):
    filed.round.fictional = False
    filed.round.save()
    pages = files.pdf_pages(fetch(filed.client("reviewer"), "/rounds/trial/report.pdf"))
    assert [at for at, page in enumerate(pages, 1) if "independent software" in page] == [
        len(pages)
    ]
    assert "not a report by" not in pages[0]
    assert "GAD's opinion on each aim" in pages[2]


def test_a_preview_shows_the_chapter_and_saves_nothing(filed):
    page = text(write(filed, "solvency", SOLVENCY, preview=""))
    assert "It is <strong>not</strong> urgent." in page
    assert "<script>" not in page
    assert "5. Solvency" in page
    assert "6. Long-term" not in page
    assert not filed.round.commentaries.exists()


def test_two_reviewers_can_write_different_parts_but_not_overwrite_one(filed):
    write(filed, "solvency", SOLVENCY)
    assert write(filed, "front", FRONT, "reviewer2", seen=0).status_code == 302
    refused = text(write(filed, "solvency", {"chapter.solvency": "Mine."}, "reviewer2", seen=0))
    assert "Another reviewer changed this part first" in refused
    assert "Mine." in refused
    saved = text_of_report(filed.round)
    assert (saved["title"], saved["chapter.solvency"]) == (
        FRONT["title"],
        SOLVENCY["chapter.solvency"],
    )


def test_a_recommendation_must_say_whom_it_is_for(filed):
    page = text(write(filed, "recommendations", {"words-1": "Act."}))
    assert "Say whom recommendation 1 is for." in page
    assert not filed.round.commentaries.exists()


def test_the_api_keeps_its_shape_and_the_other_parts(filed):
    write(filed, "front", FRONT)
    sent = {"summary": "Fine.", "recommendations": "One.\n\nTwo.", "seen": 1}
    route = "/api/v1/rounds/trial/commentary/"
    answer = filed.api("reviewer").post(route, sent, content_type="application/json")
    assert answer.json() == sent | {"seen": 2}
    data = json.loads(fetch(filed.client("reviewer"), "/rounds/trial/report.json"))
    assert data["commentary"] == {"summary": "Fine.", "recommendations": "One.\n\nTwo."}
    assert [(each["number"], each["words"]) for each in data["recommendations"]] == [
        (1, "One."),
        (2, "Two."),
    ]
    assert data["front"]["addressee"] == FRONT["addressee"]


def test_the_next_report_gives_progress_and_the_flags_that_cleared(filed):
    write(filed, "recommendations", {"words-1": "Publish the method.", "for-1": "the Board"})
    filed.publish()
    filed.round = rounds.open_round(filed.reviewer, filed.round, "Next", date(2025, 3, 31), None)
    filed.file(filed.round.entries.get(fund__name=OWN))
    write(filed, "recommendations", {"progress-1": "It was published in May."})
    tables = files.word_tables(fetch(filed.client("reviewer"), filed.round.url("report", "docx")))
    rows = [row for table in tables for row in table]
    assert ["1", "the Board", "Publish the method.", "It was published in May."] in rows
    assert ["Aldermarsh", "Deficit period", "Amber, 16 years"] in [row[:3] for row in rows]


def test_the_web_report_is_frozen_and_a_firm_reads_it_only_once_published(filed):
    def page(user):
        return filed.client(user).get("/rounds/trial/report/")

    write(filed, "summary", {"summary": "First words."})
    assert [page(user).status_code for user in ("actuary", "mhclg")] == [404, 404]
    filed.publish()
    filed.move("correct")
    write(filed, "summary", {"summary": "Second words."})
    assert "Second words." in text(page("reviewer"))
    for user in ("actuary", "mhclg"):
        assert "First words." in text(page(user))
    links = set(re.findall('href="#([^"]+)"', text(page("mhclg"))))
    assert len(links) > 15
    assert links <= set(re.findall(' id="([^"]+)"', text(page("mhclg"))))


def test_the_word_file_has_real_styles_captions_and_todays_date(filed):
    data = fetch(filed.client("reviewer"), "/rounds/trial/report.docx")
    word = docx.Document(io.BytesIO(data))
    used = {paragraph.style.name for paragraph in word.paragraphs}
    assert used >= {"Title", "Heading 1", "Heading 2", "Caption", "Numbered paragraph"}
    assert {table.style.name for table in word.tables} == {"Report table"}
    assert abs(timezone.now() - word.core_properties.created).total_seconds() < 600
    package = zipfile.ZipFile(io.BytesIO(data))
    assert re.findall(
        rb'"compatibilityMode"[^>]*val="(\d+)"', package.read("word/settings.xml")
    ) == [b"15"]
    body = package.read("word/document.xml").decode()
    assert "SEQ Table" in body
    referred_to = set(re.findall(r"REF (\w+)", body))
    assert referred_to
    assert referred_to <= set(re.findall(r'w:name="(\w+)"', body))


def test_a_column_is_never_narrower_than_a_word_of_its_heading():
    widths = Grid(["Reconciliation", "Reason"], [1, 50], []).widths_in_points()
    assert widths[0] > 60
    assert sum(widths) == pytest.approx(490)


def test_only_headings_lists_and_emphasis_are_marks():
    blocks = marked_text(
        "### Title\n\n3. Three\n   - Inner\n4. Four\n\n[a](b) <i>c</i> `d` 2 * 3 * 4"
    )
    assert [type(block) for block in blocks] == [Heading, Bullets, Bullets, Bullets, Paragraph]
    assert [(block.start, block.depth) for block in blocks[1:4]] == [(3, 0), (None, 1), (4, 0)]
    assert plain_text(blocks[-1].text) == "[a](b) <i>c</i> `d` 2 * 3 * 4"


@pytest.mark.parametrize("typed", ["- " * 60 + "deep", "*a " * 900 + "deep" + " b*" * 900])
def test_text_that_is_nested_too_deeply_loses_no_word(typed):
    assert "deep" in as_html(marked_text(typed))
