import re

import pytest

from tests.reports.files import pdf_pages

pytestmark = pytest.mark.browser


def test_a_department_downloads_the_report_in_one_click(signed_in_as, tmp_path):
    staff = signed_in_as("MHCLG staff")
    assert (
        "Section 13 report"
        in pdf_pages(staff.download("Download the report (PDF)", tmp_path).read_bytes())[0]
    )
    staff.visit("/")
    staff.follow("Downloads")
    staff.looks("downloads")
    assert staff.download(re.compile("^ODS"), tmp_path).name == "ew-2022-report-edition-1.ods"


def test_a_reviewer_reads_the_charts_and_a_point_leads_to_its_fund(signed_in_as, tmp_path):
    reviewer = signed_in_as("GAD reviewer")
    reviewer.open_round("Practice round", "Report", "Totals and charts")
    reviewer.looks("scheme")
    reviewer.follow(re.compile("figures for Flags by fund and measure"))
    reviewer.looks("chart-flags")
    reviewer.follow("All charts", re.compile("figures for Life expectancy at 65"))
    reviewer.looks("chart-life")
    reviewer.follow("All charts", re.compile("figures for SAB against local"))
    reviewer.looks("chart-funding")
    point = reviewer.page.locator(".chart a").last
    fund = point.locator("title").text_content()
    point.click()
    assert reviewer.page.get_by_role("heading", level=1).inner_text() == fund
    summary = reviewer.download(re.compile("committee summary"), tmp_path)
    assert fund in pdf_pages(summary.read_bytes())[0]
    reviewer.looks("download-ready")


def test_the_report_command_writes_what_the_site_stored(site, tmp_path):
    assert (
        site.run("report", "practice", "--format", "csv", "--output", tmp_path / "r").returncode
        == 0
    )
    assert "Aldermarsh" in (tmp_path / "r").read_text()
    unknown = site.run("report", "nope", "--format", "csv", "--output", tmp_path / "r")
    assert (unknown.returncode, "ew-2022" in unknown.stderr) == (1, True)
