"""Valuing one section's benefits for many members.

Payments are linear in the amounts, so members are summed into groups and only the groups are
projected. Someone between two birthdays is shared between the two ages' groups.
"""

from typing import Any, NamedTuple

import numpy as np

from modelling.valuation.engine.assumptions import Assumptions
from modelling.valuation.engine.benefits import EARLIEST, LATEST, Section
from modelling.valuation.engine.mortality import OLDEST, YEARS, Array
from modelling.valuation.engine.units import CHILD, DEPENDANT, Groups, discounts, units

# A group's key is its place in an array by status, sex, pension age and age. Age comes last, so
# that the next key is the same group a year older.
_SHAPE = (6, 2, LATEST - EARLIEST + 1, OLDEST + 2)
STATUSES = ("active", "deferred", "pensioner", "dependant")
PAYMENTS = ("pensions", "lump_sums", "partners")
# The place in PAYMENTS of each of the Units.
_PAYMENT_OF_UNIT = (0, 1, 2, 2, 1, 1)


class People(NamedTuple):
    """Arrays with an element for each member."""

    status: Any
    sex: Any
    age: Any
    # How far they are towards their next birthday.
    part_year: Any
    pension_age: Any

    def only(self, chosen: Any) -> "People":
        return People(*(column[chosen] for column in self))


class Tranche:
    """Some members' benefits in one section of the scheme."""

    def __init__(
        self, basis: Assumptions, section: Section, people: People, increases_from: int = 0
    ) -> None:
        self.basis = basis
        self.section = section
        self.part_year = people.part_year
        _, sexes, pension_ages, ages = _SHAPE
        key = people.status.astype(np.int32) * sexes + people.sex
        key = key * pension_ages + (people.pension_age - EARLIEST)
        self.member_keys = (key * ages + people.age).astype(np.intp)
        occupied = np.flatnonzero(np.bincount(self.member_keys))
        self.group_keys = np.union1d(occupied, occupied + 1)
        status, sex, pension_age, age = np.unravel_index(self.group_keys, _SHAPE)
        self.groups = Groups(status, sex, age, pension_age + EARLIEST)
        self.units = units(basis, section, self.groups, increases_from)

    def _commuted(self, pension: Array, lump_sum: Array) -> Array:
        """The pension that each member gives up for cash."""
        take_up = self.basis.commutation
        if self.section.most_commuted is not None:
            return take_up * self.section.most_commuted * pension
        # The tax limit values a pension at 20 times, and allows a quarter of the whole as cash:
        # lump_sum + factor × commuted = (20 × (pension − commuted) + all the cash) / 4.
        headroom = np.maximum(5 * pension - 0.75 * lump_sum, 0)
        return take_up / (5 + 0.75 * self.section.commutation_factor) * headroom

    def _weights(self, pension: Any, lump_sum: Any, commuted: Any) -> list[Array]:
        """The amount of each of the Units that each group has."""
        section, retired = self.section, self.groups.retired
        commuted = np.where(retired, 0, commuted)
        partner_share = np.where(
            retired, self.basis.benefits.pensioners_partner_share, section.partner_share
        )
        pension_for_partner = pension
        if section.partner_share_after_commutation:
            pension_for_partner = pension - commuted
        return [
            pension - commuted,
            lump_sum + commuted * section.commutation_factor,
            partner_share * pension,
            partner_share * pension_for_partner,
            np.broadcast_to(pension, commuted.shape),
            pension - commuted,
        ]

    def _sum_by_group(self, amounts: Array) -> Array:
        """Each member's amount is shared between their ages last birthday and next birthday."""
        size = self.group_keys[-1] + 1
        at_next_age = np.bincount(self.member_keys, amounts * self.part_year, size)
        sums = np.bincount(self.member_keys, amounts, size) - at_next_age
        sums[1:] += at_next_age[:-1]
        by_group: Array = sums[self.group_keys].astype(np.float64)
        return by_group

    def payments(self, pension: Array, lump_sum: Array) -> Array:
        """Expected payments by status, kind of payment and year."""
        weights = self._weights(
            self._sum_by_group(pension),
            self._sum_by_group(lump_sum),
            self._sum_by_group(self._commuted(pension, lump_sum)),
        )
        status = np.where(self.groups.status == CHILD, DEPENDANT, self.groups.status)
        has_status = status[:, None] == np.arange(len(STATUSES))
        flows = np.zeros((len(STATUSES), len(PAYMENTS), YEARS))
        for kind, unit, weight in zip(_PAYMENT_OF_UNIT, self.units, weights, strict=True):
            flows[:, kind] += (unit @ (weight[:, None] * has_status)).T
        return flows

    def for_each_member(self, by_group: Array) -> Array:
        """Interpolate between the figures of the groups either side of each member's age."""
        by_key = np.zeros(self.group_keys[-1] + 1)
        by_key[self.group_keys] = by_group
        younger = by_key[self.member_keys]
        by_member: Array = younger + self.part_year * (by_key[self.member_keys + 1] - younger)
        return by_member

    def present_values(self, pension: Array, lump_sum: Array) -> Array:
        """The value of each member's benefits."""
        discount = discounts(self.basis)
        unit_values = [
            discount.pensions @ self.units.pension,
            discount.lump_sums @ self.units.lump_sum,
            discount.pensions @ self.units.partner_after_death_before_retirement,
            discount.pensions @ self.units.partner_after_death_in_retirement,
            discount.lump_sums @ self.units.grant_on_death_in_deferment,
            discount.lump_sums @ self.units.grant_on_death_in_retirement,
        ]

        def factors(*, pension: float = 0, lump_sum: float = 0, commuted: float = 0) -> Array:
            weights = self._weights(pension, lump_sum, commuted)
            return self.for_each_member(np.sum(np.multiply(unit_values, weights), axis=0))

        values = pension * factors(pension=1)
        values += lump_sum * factors(lump_sum=1)
        values += self._commuted(pension, lump_sum) * factors(commuted=1)
        return values
