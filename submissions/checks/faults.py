"""The figures behind each error, and the slip that would explain it, where one would."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import pairwise

from submissions.checks import agreement
from submissions.findings import ERROR, Finding
from submissions.returns import Figure, FundReturn, Slot
from submissions.spec import CURRENT, ITEMS
from submissions.typed_figures import decimals_of

# A failed cross-check: its code, item and valuation.
Disagreement = tuple[str, str, str]


@dataclass
class Fault:
    """One thing to put right, which may have caused several errors."""

    # The figure most likely to be wrong.
    slot: Slot
    errors: list[Finding]
    # Any of these could be the wrong one instead.
    others: list[Slot] = field(default_factory=list)
    # A figure that would make them agree, and how it may have become the one given.
    suggestion: Decimal | None = None
    slip: str = ""


def figures_behind(error: Finding, fund_return: FundReturn) -> list[Slot]:
    """The figure that the error names, and then any that it was checked against."""
    if not error.item:
        return []
    keys = [error.item]
    for identity in agreement.IDENTITIES:
        if (identity.code, identity.stated) == (error.code, error.item):
            keys += identity.terms
    for shares in agreement.SHARES:
        if shares.code == error.code:
            keys += [key for key in shares.keys if fund_return.get(key, error.period)]
    return [(key, error.period or CURRENT) for key in dict.fromkeys(keys)]


def _slips(figure: Figure) -> Iterator[tuple[Decimal, str]]:
    """What may have been meant, had the figure been mistyped in one of the usual ways."""
    text = f"{figure.number:.{decimals_of(figure)}f}"
    places = [place for place, character in enumerate(text) if character.isdigit()]
    for first, second in pairwise(places):
        swapped = list(text)
        swapped[first], swapped[second] = text[second], text[first]
        yield Decimal("".join(swapped)), "Two digits may have been swapped."
    for power in (1, -1, 3, -3):
        yield Decimal(text).scaleb(power), "Its decimal point may be in the wrong place."
    yield -Decimal(text), "Its sign may be wrong."


def _disagreements(fund_return: FundReturn) -> set[Disagreement]:
    return {(each.code, each.item, each.period) for each in agreement.check(fund_return)}


def _with_value(held: FundReturn, slot: Slot, value: Decimal) -> FundReturn:
    return FundReturn(held.figures | {slot: replace(held.figures[slot], value=float(value))})


def _explained_by_a_slip(error: Finding, slots: list[Slot], held: FundReturn) -> Fault | None:
    """The fault, where exactly one slip would clear the error and upset no other cross-check."""
    disagreements = _disagreements(held)
    this_one = (error.code, error.item, error.period)
    if this_one not in disagreements:
        return None
    others = disagreements - {this_one}
    explanations = []
    for slot in slots:
        figure = held.figures[slot]
        if not figure.number:
            continue
        for meant, slip in _slips(figure):
            if _disagreements(_with_value(held, slot, meant)) <= others:
                rest = [other for other in slots if other != slot]
                explanations.append(Fault(slot, [error], rest, meant, slip))
    # If two slips would each explain it, to offer either would be a guess.
    return explanations[0] if len(explanations) == 1 else None


def _cured_by(fault: Fault, held: FundReturn) -> set[Disagreement]:
    if fault.suggestion is None:
        return set()
    corrected = _with_value(held, fault.slot, fault.suggestion)
    return _disagreements(held) - _disagreements(corrected)


def faults_in(fund_return: FundReturn, findings: Sequence[Finding]) -> list[Fault]:
    """The errors that typing a figure can put right. One slip is one fault, whatever it upsets."""
    separate = []
    for error in findings:
        if error.severity != ERROR:
            continue
        slots = figures_behind(error, fund_return)
        if slots and error.item in ITEMS and not fund_return.is_proposed(*slots[0]):
            slip = _explained_by_a_slip(error, slots, fund_return)
            separate.append(slip or Fault(slots[0], [error], slots[1:]))

    # Errors that one suggestion would clear are gathered under its fault.
    cures = {cured: fault for fault in separate for cured in _cured_by(fault, fund_return)}
    faults: dict[Slot, Fault] = {}
    for fault in separate:
        (error,) = fault.errors
        cause = cures.get((error.code, error.item, error.period), fault)
        faults.setdefault(cause.slot, replace(cause, errors=[])).errors.append(error)
    return list(faults.values())
