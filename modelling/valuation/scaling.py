"""Scaling a valuation to the signed return, so that an error in the data's level moves no flag.

The members give only the ratio of the best estimate to the SAB figure.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class Scaled(NamedTuple):
    """One figure: from the members on both bases, and on the SAB basis in the signed return."""

    best: float
    sab: float
    signed: float

    @property
    def ratio(self) -> float:
        return self.best / self.sab

    @property
    def figure(self) -> float:
        return self.signed * self.ratio

    @property
    def gap(self) -> str:
        """How far the members' SAB figure is from the signed one."""
        percent = 100 * (self.sab / self.signed - 1)
        if abs(percent) < 0.05:
            return "the same as"
        return f"{abs(percent):.1f}% {'above' if percent > 0 else 'below'}"


class Scaling(NamedTuple):
    """Each is None where the members or the return do not give it."""

    # In £m.
    liabilities: Scaled | None
    # In % of pay, with the members' share.
    cost: Scaled | None

    @property
    def gaps(self) -> list[str]:
        sentences = []
        if self.liabilities:
            sentences.append(
                f"On the SAB basis, the members' liabilities of £{self.liabilities.sab:,.1f}m are "
                f"{self.liabilities.gap} the signed £{self.liabilities.signed:,.1f}m."
            )
        if self.cost:
            sentences.append(
                f"Their cost of {self.cost.sab:.1f}% of pay is {self.cost.gap} the signed "
                f"{self.cost.signed:.1f}%."
            )
        return sentences


def _scaled(best: float | None, sab: float | None, signed: float | None) -> Scaled | None:
    return Scaled(best, sab, signed) if best and sab and signed else None


def scaling_of(valuations: Sequence[Mapping[str, Any]], signed: Mapping[str, Any]) -> Scaling:
    """From a fund's two valuations, best estimate first, and its return's `total` and `cost`."""
    best, sab = valuations
    best_total, sab_total = (each["liabilities"]["total"] / 1e6 for each in valuations)
    liabilities = _scaled(best_total, sab_total, signed["total"])
    if liabilities is None:
        return Scaling(None, None)
    cost = _scaled(best["future_service_cost"], sab["future_service_cost"], signed["cost"])
    return Scaling(liabilities, cost)
