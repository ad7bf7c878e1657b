"""Looking up a fund's figures by key, as inputs that know where they came from."""

import operator
from dataclasses import dataclass

from funds.reference import MEMBER_GROUPS, Reference
from measures.inputs import Input, derive, given
from measures.position import Figures


def total_of(*amounts: float) -> float:
    return sum(amounts)


@dataclass(slots=True)
class Sources:
    """A return and its reference data, from which inputs are looked up by key."""

    figures: Figures
    reference: Reference

    def amount(self, key: str, previous: bool = False, per: float = 1) -> Input:
        """An item of the return has a dot in its key, and a field of the reference data has not."""
        if previous:
            value = self.figures.previous.get(key)
        elif "." in key:
            value = self.figures.current.get(key)
        else:
            value = getattr(self.reference, key)
        return given(key, value, previous, per)

    def rate(self, key: str, previous: bool = False) -> Input:
        return self.amount(key, previous, per=100)

    def members(self, status: str, what: str) -> Input:
        whole = self.amount(f"members.{status}.all.{what}")
        if whole.value is not None:
            return whole
        by_sex = (self.amount(f"members.{status}.{sex}.{what}") for sex in ("male", "female"))
        summed = derive("male plus female", operator.add, *by_sex)
        if summed.value is None:
            # The total is what the fund is asked for.
            return whole
        return summed

    def share_of_members(self, how: str, *keys: str) -> Input:
        """The sum of these counts in the reference data, over the members of all four groups."""
        everyone = derive("", total_of, *map(self.amount, MEMBER_GROUPS))
        if everyone.value == 0:
            return Input(None, missing=MEMBER_GROUPS)
        return derive(
            how, lambda total, *some: sum(some) / total, everyone, *map(self.amount, keys)
        )
