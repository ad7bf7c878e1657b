"""The published figures that ship with the calculators, as a person would type them."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any


@cache
def shipped(name: str) -> dict[str, Any]:
    return tomllib.loads(
        (Path(__file__).parent / "data" / f"{name}.toml").read_text(encoding="utf-8")
    )
