import csv
import io

import openpyxl
import pytest

from funds.models import Fund
from tests.world import OWN, RIVAL, SECOND, THIN, UNDERFUNDED, body, text


@pytest.fixture
def client(world):
    world.file(world.own, assets=THIN)
    world.file(world.rival, assets=UNDERFUNDED, rate=15)
    return world.client("reviewer")


def rows(client, aim="cost-efficiency", **query):
    return list(
        csv.DictReader(
            io.StringIO(body(client.get(f"/rounds/trial/{aim}.csv", query)).decode("utf-8-sig"))
        )
    )


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ({"sort": "fund"}, [OWN, SECOND, RIVAL]),
        ({"sort": "-fund"}, [RIVAL, SECOND, OWN]),
        ({"sort": "deficit_period"}, [OWN, RIVAL, SECOND]),
        ({"sort": "-required_return"}, [RIVAL, OWN, SECOND]),
        ({"sort": "nonsense"}, [OWN, SECOND, RIVAL]),
        ({"q": "BIRCH"}, [RIVAL]),
        ({"flag": "red"}, [RIVAL]),
        ({"firm": "Ashgrove Actuaries"}, [OWN, SECOND]),
    ],
)
def test_the_page_and_its_download_sort_search_and_filter_alike(client, query, names):
    assert [row["Fund"] for row in rows(client, **query)] == names
    page = text(client.get("/rounds/trial/cost-efficiency/", query))
    assert sorted((name for name in (OWN, SECOND, RIVAL) if name in page), key=page.index) == names


def test_downloads_hold_the_unrounded_value_both_flags_and_the_notice(world, client):
    result = world.result(world.own, "deficit_period")
    world.settle(result, "white")
    sheet = openpyxl.load_workbook(
        io.BytesIO(body(client.get("/rounds/trial/cost-efficiency.xlsx")))
    ).worksheets[0]
    from_xlsx = dict(zip(*list(sheet.iter_rows(values_only=True))[:2], strict=True))
    assert from_xlsx["Deficit period: value (years)"] == pytest.approx(result.value, rel=1e-14)
    assert float(rows(client)[0]["Deficit period: value (years)"]) == result.value
    for row in (from_xlsx, rows(client)[0]):
        assert [row[f"Deficit period: {part}"] for part in ("flag", "initial flag", "review")] == [
            "White",
            "Amber",
            "approved",
        ]
    assert "fictional" in rows(client)[0]["Notice"]


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "<b>Ynys Môn & Co_</b>"])
def test_a_funds_name_stays_text(world, client, name):
    Fund.objects.filter(name=OWN).update(name=name)
    sheet = openpyxl.load_workbook(
        io.BytesIO(body(client.get("/rounds/trial/solvency.xlsx")))
    ).worksheets[0]
    assert (name, "s") in [(cell.value, cell.data_type) for cell in sheet["A"]]
    in_csv = f"'{name}" if name.startswith("=") else name
    assert in_csv in [row["Fund"] for row in rows(client, "solvency")]
    for page in ("", "solvency/", "queue/"):
        assert "<b>" not in text(client.get(f"/rounds/trial/{page}"))
