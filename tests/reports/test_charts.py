import html
import re

import pytest

from config.demo.loading import DATA, add_funds, new_round, read_funds
from reports.charts.catalogue import charts_of
from reports.round_figures import RoundFigures
from reviews.viewing import Viewing
from tests.figures import EW
from tests.reports.test_report_files import AWKWARD
from tests.world import OWN, RIVAL, text


def test_every_chart_of_the_practice_round_has_its_figures_and_leads_to_its_funds(world):
    round = new_round("england-wales", "big", "Big", EW, fictional=True)
    add_funds(round, read_funds(DATA / "practice", round.rules))
    charts = {
        chart.key: chart
        for chart in charts_of(RoundFigures.seen_in(Viewing.of(world.reviewer, round)))
    }
    own = {
        key: [dot for dot in chart.plot.dots if dot.subject == OWN]
        for key, chart in charts.items()
        if key != "flags"
    }
    local, sab = 100 * 4253.8 / 4255.3, 100 * 4253.8 / 4257.9
    assert (own["funding-levels"][0].x, own["funding-levels"][0].y) == pytest.approx((local, sab))
    assert own["funding-difference"][0].x == pytest.approx(sab - local)
    assert own["discount-rates"][0].x == pytest.approx(4.5 - 1.86)
    assert (own["return-seeking"][0].x, own["return-seeking"][0].y) == pytest.approx((75.1, 2.1))
    assert [point.x for point in own["life-expectancy"]] == [21.2, 23.5, 24.2, 26.1]
    client = world.client("reviewer")
    for key, chart in charts.items():
        picture = re.search("<svg.*</svg>", text(client.get(f"/rounds/big/charts/{key}/")))[0]
        links = re.findall('href="([^"]*)"', picture)
        # The flag map names only the funds that have a flag other than green.
        funds = 17 if key == "flags" else len({dot.subject for dot in chart.plot.dots})
        assert len(set(links)) == funds > 15
        assert all(link.startswith("/rounds/big/funds/") for link in links)
        assert "style=" not in picture


@pytest.mark.parametrize("name", AWKWARD)
def test_a_funds_name_stays_text_in_a_chart(world, name):
    world.file(world.own)
    world.own.fund.name = name
    world.own.fund.save()
    page = text(world.client("reviewer").get("/rounds/trial/charts/sab-funding/"))
    assert f">{html.escape(name, quote=False)}</text>" in page
    assert "<b>" not in page


def test_an_actuary_sees_other_firms_funds_only_as_a_distribution_until_publication(world):
    def page(path):
        return text(world.client("actuary").get(path))

    world.file(world.own)
    world.file(world.rival, assets=5000)
    assert "Among the other funds" not in page(world.own.get_absolute_url())
    for number in range(4):
        world.file(
            world.add_fund(f"Rival {number} Pension Fund", "Birchwood Consulting"), assets=5000
        )
    bands = world.client("actuary").get(world.own.get_absolute_url()).context["distributions"]
    assert [
        (band.name, band.funds, band.own) for band in bands["sab_funding_level"] if band.funds
    ] == [
        ("90 to 100%", 1, True),
        ("110 to 120%", 5, False),
    ]
    assert RIVAL not in page("/rounds/trial/charts/funding-levels/")
    assert "4,253.8" in page("/rounds/trial/scheme/")
    world.publish()
    assert RIVAL in page("/rounds/trial/charts/funding-levels/")
