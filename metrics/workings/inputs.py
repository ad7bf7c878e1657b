"""Where each input to a measure came from, down to the uploaded cell."""

from typing import NamedTuple

from funds.reference import LABELS, show_reference
from measures.inputs import Given
from measures.position import INPUTS
from measures.register import MEASURES
from measures.working import show_input
from metrics.case import Case
from metrics.wording import missing_names
from submissions.findings import Place
from submissions.returns import show
from submissions.spec import CURRENT, ITEMS, PREVIOUS, name_of


class Origin(NamedTuple):
    name: str
    value: str
    where: str


class InputLine(NamedTuple):
    name: str
    value: str
    how: str
    ours: bool
    origins: list[Origin]


def place_words(place: Place) -> str:
    if place.is_exact:
        return f"{place} of {place.file}"
    return place.file


def reference_origin(case: Case, key: str) -> Origin:
    source = case.sources.get(key, "the default")
    value = show_reference(key, getattr(case.reference, key))
    return Origin(LABELS[key], value, f"GAD's reference data ({source})")


def _origin(case: Case, given: Given) -> Origin:
    if given.key not in ITEMS:
        return reference_origin(case, given.key)
    period = PREVIOUS if given.previous else CURRENT
    figure = case.fund_return.figures[given.key, period]
    value = show(given.value, ITEMS[given.key].kind)
    return Origin(name_of(given.key, period), value, place_words(figure.place))


def _line(name: str, case: Case) -> InputLine:
    if name not in INPUTS and name in LABELS:
        # Such as whether the fund is open, which is taken straight from the reference data.
        origin = reference_origin(case, name)
        return InputLine(origin.name, origin.value, how="", ours=False, origins=[origin])
    held = case.position.input(name)
    if name in INPUTS:
        label, value = INPUTS[name].label, show_input(name, held)
    else:
        label = name_of(name)
        value = "missing" if held.value is None else show(held.value, ITEMS[name].kind)
    how = held.how
    if held.missing:
        how = f"It needs {'; '.join(missing_names(held.missing))}"
    origins = [_origin(case, given) for given in dict.fromkeys(held.given)]
    return InputLine(label, value, how, held.ours, origins)


def input_lines(measure: str, case: Case) -> list[InputLine]:
    return [_line(name, case) for name in MEASURES[measure].inputs_for(case.position.on_pay)]
