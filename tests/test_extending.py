"""The measure and item in CONTRIBUTING.md, added to a copy of the product."""

import json
import re
import shutil
import tarfile
from pathlib import Path

import pytest

from tests.site import Site
from tests.test_architecture import EARLIEST_FIRST

ROOT = Path(__file__).parents[1]
ITEM, MEASURE = re.findall(
    r"```python\n(.*?)```", (ROOT / "CONTRIBUTING.md").read_text(), re.DOTALL
)


def insert(path, new, before):
    text = path.read_text()
    assert before in text
    path.write_text(text.replace(before, new + before, 1))


def extended_copy(folder):
    for name in (*EARLIEST_FIRST, "templates", "static"):
        shutil.copytree(ROOT / name, folder / name)
    (folder / "measures/solvency/liquidity.py").write_text(MEASURE)
    register = folder / "measures/register.py"
    insert(register, "from measures.solvency.liquidity import LIQUIDITY\n", "_IN_ORDER = (")
    insert(register, "    LIQUIDITY,\n", "    DEFICIT_PERIOD,\n")
    dashboard = folder / "submissions/spec/dashboard.py"
    insert(dashboard, "from submissions.spec.items import PART_OF_FUND\n", "SECTIONS = ")
    insert(dashboard, f"{ITEM},", 'Item(\n                "other.tier3')
    return folder


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    """What the stored site shows under today's product, and under the extended one."""
    folder = tmp_path_factory.mktemp("extending")
    with tarfile.open(ROOT / "tests/stored/0.1.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    embedded = {"DATABASE_URL": "", "REDIS_URL": "", "ALLOWED_HOSTS": "testserver"}

    def run(code_folder, function):
        site = Site(folder / "data", embedded | {"PYTHONPATH": f"{code_folder}:{ROOT}"})
        code = f"from tests.extended_site import {function}; {function}()"
        done = site.run("shell", "-v0", "-c", code)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    copy = extended_copy(folder / "copy")
    return {
        "before": run(ROOT, "show_old_rounds"),
        "after": run(copy, "show_old_rounds"),
        "new round": run(copy, "show_new_round"),
    }


def test_old_rounds_editions_and_rule_books_are_unchanged(seen):
    assert seen["after"] == seen["before"]


def test_the_new_measure_is_flagged_and_ranked_in_the_round_that_switches_it_on(seen):
    assert seen["new round"]["outcome"] == {"value": pytest.approx(20), "flag": "amber", "rank": 1}


def test_the_new_item_is_asked_for_in_that_round(seen):
    (warning,) = seen["new round"]["warnings without the item"]
    assert "“Cash held for paying benefits” is missing" in warning
    assert "We may need it to assess Liquidity," in warning


def test_the_new_measures_page_shows_its_own_inputs_and_steps(seen):
    page = seen["new round"]["measure page"]
    assert "Cash held for paying benefits" in page
    assert "£31.62m ÷ £158.10m" in page
    assert "Best estimate employer cost" not in page


def test_the_new_measure_is_in_every_table_and_file(seen):
    assert seen["new round"]["lacking the measure"] == []
