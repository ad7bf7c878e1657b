import json
import subprocess
import sys

import pytest

from config.cli import run
from tests.figures import CASES, DEMO
from tests.site import COMMAND

DASHBOARD = str(CASES / "intake" / "dashboard.csv")


def test_validate_needs_no_django_database_or_set_up(tmp_path):
    script = (
        "import sys; from config.cli import run; print(run(sys.argv[1:]), 'django' in sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script, "validate", DASHBOARD, "--rules", "ew-2022"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert "£4,253.8m" in done.stdout
    assert done.stdout.endswith("0 False\n")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["validate", DASHBOARD], 2, "--rules"),
        (["frobnicate"], 2, "invalid choice"),
        (["validate", DASHBOARD, "--rules", "x"], 1, "ew-2022"),
        (["validate", "absent.csv", "--rules", "ew-2022"], 1, "cannot be opened"),
    ],
)
def test_exit_status_tells_refused_input_from_wrong_usage(arguments, status, words):
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True, check=False)
    assert done.returncode == status
    assert words in done.stdout + done.stderr


def test_not_applicable_is_told_from_blank(tmp_path, capsys):
    path = tmp_path / "a.csv"
    path.write_text("item,current,previous\nplan.deficit_end_year,n/a,")
    run(["validate", str(path), "--rules", "ew-2022", "--fund", "Avon Pension Fund", "--json"])
    (fund,) = json.loads(capsys.readouterr().out)["funds"]
    assert fund["values"] == {
        "plan.deficit_end_year": {"current": None, "previous": None, "not_applicable": ["current"]}
    }


def test_a_dashboard_alone_gets_the_flags_that_it_can_support(capsys):
    reference = str(DEMO / "practice" / "reference.csv")
    assert run(["assess", DASHBOARD, "--rules", "ew-2022", "--reference", reference]) == 0
    lines = {line[:26].strip(): line for line in capsys.readouterr().out.splitlines()}
    assert "Green" in lines["Employer default"]
    assert "Not assessed" in lines["Asset shock"]
    assert "It needs the asset mix, or the share of return-seeking assets." in lines["Asset shock"]
