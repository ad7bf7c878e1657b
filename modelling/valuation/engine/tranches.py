"""Valuing one section's benefits for many members.

Payments are linear in the amounts, so members are summed into groups and only the groups are
projected. Someone between two birthdays is shared between the two ages' groups.
"""

from typing import Any, NamedTuple

import numpy as np

from modelling.valuation.engine.assumptions import YEARS, Assumptions
from modelling.valuation.engine.benefits import EARLIEST, LATEST, Section
from modelling.valuation.engine.mortality import OLDEST, Array
from modelling.valuation.engine.units import CHILD, DEPENDANT, Groups, discounts, units

# Age comes last, so that the next key is the same group a year older.
_SHAPE = (6, 2, LATEST - EARLIEST + 1, OLDEST + 2)
STATUSES = ("active", "deferred", "pensioner", "dependant")
PAYMENTS = ("pensions", "lump_sums", "partners")


class People(NamedTuple):
    status: Any
    sex: Any
    age: Any
    # How far they are towards their next birthday.
    fraction: Any
    pension_age: Any

    def only(self, chosen: Any) -> "People":
        return People(*(column[chosen] for column in self))


class Tranche:
    def __init__(self, basis: Assumptions, section: Section, people: People) -> None:
        self.basis, self.section, self.fraction = basis, section, people.fraction
        key = people.status.astype(np.int32) * 2 + people.sex
        key = (key * _SHAPE[2] + (people.pension_age - EARLIEST)) * _SHAPE[3] + people.age
        self.key = key.astype(np.intp)
        present = np.flatnonzero(np.bincount(self.key))
        self.used = np.union1d(present, present + 1)
        status, sex, pension_age, age = np.unravel_index(self.used, _SHAPE)
        self.groups = Groups(status, sex, age, pension_age + EARLIEST)
        self.units = units(basis, section, self.groups)

    def _commuted(self, pension: Array, lump_sum: Array) -> Array:
        """The tax limit values a pension at 20 times, and allows a quarter of the whole as cash."""
        most, factor = self.section.most_commuted, self.section.commutation_factor
        if most is not None:
            return self.basis.commutation * most * pension
        return (
            self.basis.commutation
            / (5 + 0.75 * factor)
            * np.maximum(5 * pension - 0.75 * lump_sum, 0)
        )

    def _weights(self, pension: Any, lump_sum: Any, commuted: Any) -> list[Array]:
        """What each of the units is multiplied by, for each group."""
        section, retired = self.section, self.groups.retired
        commuted = commuted * ~retired
        share = np.where(
            retired, self.basis.benefits.pensioners_partner_share, section.partner_share
        )
        return [
            pension - commuted,
            lump_sum + commuted * section.commutation_factor,
            share * pension,
            share * (pension - commuted * section.partner_share_after_commutation),
        ]

    def _summed(self, amounts: Array) -> Array:
        size = self.used[-1] + 1
        older = np.bincount(self.key, amounts * self.fraction, size)
        sums = np.bincount(self.key, amounts, size) - older
        sums[1:] += older[:-1]
        found: Array = sums[self.used].astype(np.float64)
        return found

    def payments(self, pension: Array, lump_sum: Array) -> Array:
        """By status, kind of payment and year."""
        weights = self._weights(
            *map(self._summed, (pension, lump_sum, self._commuted(pension, lump_sum)))
        )
        status = np.where(self.groups.status == CHILD, DEPENDANT, self.groups.status)
        by_status = status[:, None] == np.arange(len(STATUSES))
        flows = np.zeros((len(STATUSES), len(PAYMENTS), YEARS))
        for kind, unit, weight in zip((0, 1, 2, 2), self.units, weights, strict=True):
            flows[:, kind] += (unit @ (weight[:, None] * by_status)).T
        return flows

    def each(self, by_group: Array) -> Array:
        """A figure for each member, between those of their two groups."""
        (dense := np.zeros(self.used[-1] + 1))[self.used] = by_group
        younger = dense[self.key]
        found: Array = younger + self.fraction * (dense[self.key + 1] - younger)
        return found

    def values(self, pension: Array, lump_sum: Array) -> Array:
        """Each member's present value."""
        pensions, lump_sums = discounts(self.basis)
        worth = [
            d @ unit
            for d, unit in zip((pensions, lump_sums, pensions, pensions), self.units, strict=True)
        ]
        total = np.zeros(len(self.key))
        for amounts, one in zip(
            (pension, lump_sum, self._commuted(pension, lump_sum)), np.eye(3), strict=True
        ):
            total += amounts * self.each(np.sum(np.multiply(worth, self._weights(*one)), axis=0))
        return total
