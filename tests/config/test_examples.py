"""The examples in docs/commands.md work as typed, away from the checkout."""

import json
import shlex

import pytest

from config.cli import run
from tests.manual import DOCS, blocks, typed
from tests.site import COMMAND


def test_the_command_examples_run_in_an_empty_folder(tmp_path):
    printed = typed("\n".join(blocks("commands.md", "sh")), tmp_path, COMMAND)
    assert "We read the return of 1 fund. We found no errors." in printed
    assert "We projected 1 fund in 1,000 scenarios." in printed
    assert "The members' liabilities are £" in printed
    folder = tmp_path / "section13-examples"
    assert len(json.loads((folder / "flags.json").read_text())["funds"]) == 87
    page = (DOCS / "commands.md").read_text()
    assert [path.name for path in folder.iterdir() if path.name not in page] == []


def test_the_python_example_runs_in_an_empty_folder(tmp_path):
    (example,) = blocks("commands.md", "python")
    printed = typed(f"python -c {shlex.quote(example)}", tmp_path, COMMAND)
    assert float(printed) == pytest.approx(103.75, abs=0.01)


def test_no_example_is_written_over_a_file_that_is_there(tmp_path, capsys):
    own = tmp_path / "basis.toml"
    own.write_text("mine")
    assert run(["examples", str(tmp_path)]) == 1
    assert "already holds basis.toml" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [own]
    assert own.read_text() == "mine"


def test_a_folder_that_cannot_be_made_is_refused(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert run(["examples", str(tmp_path / "file")]) == 1
    assert "cannot be written to" in capsys.readouterr().err
