"""An input to the measures: its value and where it came from, or what it lacks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import ParamSpec

from measures.outcome import NotAssessed

P = ParamSpec("P")


# These two classes are never changed. Freezing them would make them three times slower to create.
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
    # The figures that it was worked out from, and how, in words.
    given: tuple[Given, ...] = ()
    how: str = ""
    # Whether it rests on an assumption of ours, and not only on GAD's method.
    ours: bool = False
    # With no value, the keys of the figures that would give it one.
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


@cache
def _lacking(key: str, previous: bool) -> Input:
    return Input(None, missing=(f"{key} (previous)" if previous else key,))


def given(key: str, value: float | str | None, previous: bool = False, per: float = 1) -> Input:
    """One figure as it was supplied. With `per` as 100, a percentage becomes a fraction."""
    if value is None:
        return _lacking(key, previous)
    return Input(float(value) / per, (Given(key, value, previous),))


def missing_from(*inputs: Input) -> tuple[str, ...]:
    return tuple(dict.fromkeys(key for each in inputs for key in each.missing))


def absent(*inputs: Input) -> Input:
    """An input that cannot be worked out, for want of whatever these lack."""
    return Input(None, missing=missing_from(*inputs))


def derive(how: str, formula: Callable[..., float], *inputs: Input, ours: bool = False) -> Input:
    """An input worked out from others. `how` says in words what the formula does."""
    values = []
    sources: tuple[Given, ...] = ()
    for each in inputs:
        if each.value is None:
            return absent(*inputs)
        values.append(each.value)
        sources += each.given
        ours = ours or each.ours
    return Input(formula(*values), sources, how, ours)


def need(*inputs: Input) -> list[float]:
    """The inputs' values, or NotAssessed naming all that is missing."""
    values = []
    for each in inputs:
        if each.value is None:
            raise NotAssessed(missing_from(*inputs))
        values.append(each.value)
    return values
