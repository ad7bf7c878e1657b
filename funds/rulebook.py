"""A rule book: one round's bases, thresholds and switches, each with its unit and source."""

import tomllib
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any

from funds.parameters import ORDERED, PARAMETERS, title_of
from measures.parameter import OFF, OURS, Parameter
from measures.register import MEASURES

FOLDER = Path(__file__).parent / "rulebooks"
FORMAT = 1
# The source given for a parameter that the rule book was made without.
NOT_STATED = "not stated, so the default applies"
# How the source of a value from an earlier valuation begins, until a reviewer confirms it.
CARRIED_OVER = "carried over from"
_DEFAULTS: dict[str, Any] = {
    key: parameter.when_not_stated
    for key, parameter in PARAMETERS.items()
    if parameter.when_not_stated is not None
}


class RuleBookError(ValueError):
    def __init__(self, problems: Mapping[str, str]) -> None:
        self.problems = dict(problems)
        super().__init__("; ".join(f"{key} {problem}" for key, problem in problems.items()) + ".")


@dataclass(frozen=True)
class RuleBook:
    """Each parameter's value and source, by key. A faulty one raises `RuleBookError`."""

    name: str
    values: Mapping[str, Any]
    sources: Mapping[str, str]

    def __post_init__(self) -> None:
        problems = self._problems()
        if problems:
            raise RuleBookError(problems)

    def _problem_with(self, parameter: Parameter) -> str | None:
        if parameter.key not in self.values:
            return "is missing"
        problem = parameter.problem(self.values[parameter.key])
        if problem:
            return problem
        if not self.sources.get(parameter.key, "").strip():
            return f'needs a source: a paragraph, or "{OURS}"'
        return None

    def _problems(self) -> dict[str, str]:
        problems = {key: "is not a parameter" for key in self.values if key not in PARAMETERS}
        for key, parameter in PARAMETERS.items():
            problem = self._problem_with(parameter)
            if problem:
                problems[key] = problem
        for lower, upper in ORDERED:
            if lower in problems or upper in problems:
                continue
            low, high = self.limit(lower), self.limit(upper)
            if low is not None and high is not None and low > high:
                problems[lower] = f"must not be more than “{title_of(upper)}”"
        return problems

    def number(self, key: str) -> float:
        return float(self.values[key])

    def fraction(self, key: str) -> float:
        return self.number(key) / 100

    def limit(self, key: str) -> float | None:
        """A threshold, or None where this rule book has switched it off."""
        return None if self.values[key] == OFF else self.number(key)

    def choice(self, key: str) -> str:
        return str(self.values[key])

    @cached_property
    def valuation_date(self) -> date:
        return date.fromisoformat(self.values["valuation.date"])

    @property
    def year(self) -> int:
        return self.valuation_date.year

    @property
    def previous_year(self) -> int:
        return self.year - int(self.values["valuation.cycle"])

    @cached_property
    def measures(self) -> tuple[str, ...]:
        """The keys of the measures that are not switched off."""
        return tuple(key for key in MEASURES if self.choice(f"{key}.use") != OFF)

    @cached_property
    def memo(self) -> dict[Hashable, Any]:
        """A cache for answers that depend only on this rule book. See `measures.rules`."""
        return {}

    @cached_property
    def stated(self) -> dict[str, Parameter]:
        """Its own parameters, without those that it has only by default."""
        return {
            key: parameter
            for key, parameter in PARAMETERS.items()
            if (self.values[key], self.sources[key]) != (parameter.when_not_stated, NOT_STATED)
        }

    @cached_property
    def unconfirmed(self) -> list[str]:
        """The keys of the values that were carried over from another valuation date."""
        return [key for key, source in self.sources.items() if source.startswith(CARRIED_OVER)]

    @property
    def caveat(self) -> str:
        """What must be said wherever a result under this rule book is shown."""
        if not self.unconfirmed:
            return ""
        return (
            "These results rest on assumptions that are carried over from an earlier valuation, "
            "and that no reviewer has confirmed."
        )

    def is_proposed(self, measure: str) -> bool:
        """Whether GAD has only proposed the measure, so that its flag is for information."""
        return self.choice(f"{measure}.use") == "proposed"

    def changed(self, values: Mapping[str, Any], sources: Mapping[str, str] = {}) -> "RuleBook":
        return RuleBook(self.name, {**self.values, **values}, {**self.sources, **sources})

    def to_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {"format": FORMAT, "name": self.name}
        for key, parameter in self.stated.items():
            group, _, name = key.partition(".")
            entry = {"value": self.values[key], "unit": parameter.unit, "source": self.sources[key]}
            data.setdefault(group, {})[name] = entry
        return data

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "RuleBook":
        if data.get("format") != FORMAT:
            raise RuleBookError({"format": f"must be {FORMAT}"})
        if not isinstance(data.get("name"), str):
            raise RuleBookError({"name": "is missing"})
        entries = {
            f"{group}.{name}": entry
            for group, table in data.items()
            if isinstance(table, dict)
            for name, entry in table.items()
        }
        problems = {}
        for key, entry in entries.items():
            if not isinstance(entry, dict) or entry.keys() != {"value", "unit", "source"}:
                problems[key] = "needs a value, a unit and a source"
            elif key in PARAMETERS and entry["unit"] != PARAMETERS[key].unit:
                problems[key] = f'must have the unit "{PARAMETERS[key].unit}"'
        if problems:
            raise RuleBookError(problems)
        values = dict(_DEFAULTS)
        sources = dict.fromkeys(_DEFAULTS, NOT_STATED)
        for key, entry in entries.items():
            value = entry["value"]
            # TOML has a date type, and the JSON that the site stores has none.
            values[key] = value.isoformat() if isinstance(value, date) else value
            sources[key] = str(entry["source"])
        return cls(data["name"], values, sources)


def shipped() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def load_rules(name_or_path: str | Path) -> RuleBook:
    """Load a shipped rule book by its name, or any other from its TOML file."""
    path = FOLDER / f"{name_or_path}.toml" if name_or_path in shipped() else Path(name_or_path)
    try:
        return RuleBook.from_data(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except OSError as error:
        problem = f"is not a file that can be read, nor one of: {', '.join(shipped())}"
        raise RuleBookError({str(name_or_path): problem}) from error
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise RuleBookError({str(name_or_path): f"is not TOML in UTF-8 ({error})"}) from error
