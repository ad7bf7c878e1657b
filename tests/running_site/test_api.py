"""The API of a real site, used by the docs' script and by schemathesis."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.figures import DEMO

ROOT = Path(__file__).parents[2]
# Real names most of the time, so that requests get past the lookups.
FUZZING = """
[dictionaries]
rounds = { values = ["practice-scotland"] }
funds = { values = ["dunholme-pension-fund", "scottish-homes-pension-fund"] }
ids = { values = [1, 2, 3, 5, 8, 105, 110, 115, 1900, 1950, 2000] }
formats = { values = ["csv", "json"] }
[parameters]
"path.slug" = { dictionary = "rounds", probability = 0.9 }
"path.fund" = { dictionary = "funds", probability = 0.9 }
"path.id" = { dictionary = "ids", probability = 0.9 }
"path.format" = { dictionary = "formats", probability = 0.9 }
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory, demonstration):
    with demonstration.site(tmp_path_factory.mktemp("site") / "data") as site:
        yield site


def test_the_documented_script_files_a_firms_funds(site):
    environment = {"SECTION13_TOKEN": site.run("token", "actuary").stdout.strip()}
    script = ROOT / "docs/examples/file_returns.py"
    returns = DEMO / "practice-scotland/returns.csv"
    command = [sys.executable, script, site.url, "practice-scotland", returns, "FFA"]
    done = subprocess.run(
        command, env=environment, capture_output=True, text=True, check=True, timeout=120
    )
    assert "Signed Dunholme Pension Fund." in done.stdout
    assert "is not one of your firm's funds" in done.stdout


@pytest.mark.parametrize("user", ["actuary", "reviewer"])
def test_schemathesis_finds_no_server_error(site, user, tmp_path):
    (tmp_path / "schemathesis.toml").write_text(FUZZING)
    token = site.run("token", user).stdout.strip()
    command = [
        *(Path(sys.executable).with_name("schemathesis"), "run", f"{site.url}/api/v1/schema/"),
        *("--header", f"Authorization: Token {token}", "--checks", "not_a_server_error"),
        *("--phases", "fuzzing", "--max-examples", "12", "--seed", "13", "--request-timeout", "60"),
        *("--suppress-health-check", "all", "--no-color"),
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr + site.log.read_text()
