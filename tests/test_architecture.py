"""The rules that import-linter cannot see, and the page that describes them."""

import re
import tomllib
from pathlib import Path

import pytest
from django.conf import settings
from django.template import engines

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "architecture.md").read_text()
CONTRACTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"][
    "contracts"
]
EARLIEST_FIRST = list(reversed(CONTRACTS[0]["layers"]))


def templates_of(app):
    return (ROOT / "templates" / app).rglob("*.html")


@pytest.mark.parametrize("app", EARLIEST_FIRST)
def test_a_template_loads_no_tags_from_a_later_app(app):
    libraries = engines["django"].engine.libraries
    later = EARLIEST_FIRST[EARLIEST_FIRST.index(app) + 1 :]
    from_later_apps = [
        (path.name, name)
        for path in templates_of(app)
        for line in re.findall(r"{% load (.*?) %}", path.read_text())
        for name in line.split()
        if libraries[name].partition(".")[0] in later
    ]
    assert from_later_apps == []


@pytest.mark.parametrize("place", settings.PAGE_PANELS)
def test_the_architecture_page_lists_every_panel(place):
    assert f"| `{place}` |" in PAGE


def test_the_architecture_page_names_every_signal():
    sources = [path.read_text() for app in EARLIEST_FIRST for path in (ROOT / app).rglob("*.py")]
    signals = re.findall(r"^(\w+) = Signal\(\)", "\n".join(sources), re.MULTILINE)
    assert "round_changed" in signals
    assert [name for name in signals if f"| `{name}` |" not in PAGE] == []
