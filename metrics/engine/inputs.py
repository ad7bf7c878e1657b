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


# Not frozen, which would treble the cost of making one. Nothing changes it.
@dataclass(slots=True)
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
    return Input(None, missing=tuple({key: None for i in inputs for key in i.missing}))


def derive(how: str, formula: Callable[..., float], *inputs: Input, ours: bool = False) -> Input:
    values = []
    given: tuple[Given, ...] = ()
    for each in inputs:
        if each.value is None:
            return absent(*inputs)
        values.append(each.value)
        given += each.given
        ours = ours or each.ours
    return Input(formula(*values), given, how, ours)


def need(*inputs: Input) -> list[float]:
    """The inputs' values, or NotAssessed naming all that is missing."""
    values = []
    for each in inputs:
        if each.value is None:
            raise NotAssessed(absent(*inputs).missing)
        values.append(each.value)
    return values
