"""An input to the measures: its value and where it came from, or what it lacks."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ParamSpec

from metrics.engine.outcome import NotAssessed

P = ParamSpec("P")


# Neither is frozen, which would treble the cost of making one. Nothing changes them.
@dataclass(slots=True, unsafe_hash=True)
class Given:
    """One figure as it was supplied: a return item's key has a dot, a reference column's none."""

    key: str
    value: float | str
    previous: bool = False


@dataclass(slots=True)
class Input:
    """Money is in £m and rates are fractions."""

    value: float | None
    given: tuple[Given, ...] = ()
    how: str = ""
    ours: bool = False
    missing: tuple[str, ...] = ()

    def otherwise(
        self, find: Callable[P, "Input"], *arguments: P.args, **named: P.kwargs
    ) -> "Input":
        """The first source that is present. The reports state no fallbacks, so each is ours."""
        if self.value is not None:
            return self
        fallback = find(*arguments, **named)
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
