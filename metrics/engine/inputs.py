"""An input to the measures: its value and where it came from, or what it lacks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from metrics.engine.outcome import NotAssessed


class Given(NamedTuple):
    """One figure as it was supplied: a return item's key has a dot, a reference column's none."""

    key: str
    value: float | str
    previous: bool = False


@dataclass(frozen=True, slots=True)
class Input:
    """Money is in £m and rates are fractions."""

    value: float | None
    given: tuple[Given, ...] = ()
    how: str = ""
    ours: bool = False
    missing: tuple[str, ...] = ()

    def otherwise(self, fallback: "Input") -> "Input":
        """The first source that is present. The reports state no fallbacks, so each is ours."""
        if self.value is not None:
            return self
        if fallback.value is not None:
            return Input(fallback.value, fallback.given, fallback.how, ours=True)
        return absent(self, fallback)


def absent(*inputs: Input) -> Input:
    return Input(None, missing=tuple(dict.fromkeys(key for i in inputs for key in i.missing)))


def derive(how: str, formula: Callable[..., float], *inputs: Input, ours: bool = False) -> Input:
    values = [i.value for i in inputs]
    if None in values:
        return absent(*inputs)
    given = tuple(dict.fromkeys(g for i in inputs for g in i.given))
    return Input(formula(*values), given, how, ours or any(i.ours for i in inputs))


def need(*inputs: Input) -> list[float]:
    """The inputs' values, or NotAssessed naming all that is missing."""
    values = [i.value for i in inputs if i.value is not None]
    if len(values) < len(inputs):
        raise NotAssessed(absent(*inputs).missing)
    return values
