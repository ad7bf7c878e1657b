"""Valuing a membership. A large one can be valued in parts, and the parts' values added."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from modelling.parameters import BadParameter
from modelling.valuation.engine.assumptions import YEARS, Assumptions
from modelling.valuation.engine.benefits import EARLIEST, FINAL_SALARY, LATEST, Section
from modelling.valuation.engine.mortality import Array
from modelling.valuation.engine.tranches import PAYMENTS, STATUSES, People, Tranche
from modelling.valuation.engine.units import (
    ACTIVE,
    CHILD,
    CHILDREN_UNTIL,
    DEFERRED,
    DEPENDANT,
    FALLS_ILL,
    PENSIONER,
    discounts,
    payment_delay,
)
from modelling.valuation.readers.members import DAYS, UNANSWERED, day_number

# An array for each column of a membership file that has anything in it.
Members = Mapping[str, Any]
_FLOWS = (len(STATUSES), len(PAYMENTS), YEARS)
# The statuses that each reported figure covers.
_REPORTED = {
    "active": [ACTIVE],
    "deferred": [DEFERRED],
    "pensioner": [PENSIONER, DEPENDANT],
    "total": [ACTIVE, DEFERRED, PENSIONER, DEPENDANT],
}
_FINAL_SALARY_AMOUNTS = ("final_salary_pension", "lump_sum")
_MOST_LINES_NAMED = 5


def as_arrays(columns: Mapping[str, Any]) -> dict[str, Any]:
    return {name: np.frombuffer(column, column.typecode) for name, column in columns.items()}


def _refuse(members: Members, faulty: Any, fault: str) -> None:
    """Raise, naming their lines, if any members are faulty."""
    if not faulty.any():
        return
    lines = members["row"][faulty]
    named = ", ".join(map(str, lines[:_MOST_LINES_NAMED]))
    if len(lines) > _MOST_LINES_NAMED:
        named += f", and {len(lines) - _MOST_LINES_NAMED:,} more"
    raise BadParameter(f"Line {named} of the membership file cannot be valued, because {fault}.")


def _people(members: Members, basis: Assumptions) -> People:
    status, youngest = members["status"], basis.mortality.youngest
    age, days = np.divmod(day_number(basis.valuation_date) - members["born"], DAYS)
    _refuse(members, age < 0, "the date of birth is after the valuation date")
    _refuse(members, age > 115, "the member would be over 115")
    _refuse(
        members,
        (status < PENSIONER) & ((age < 15) | (age > 90)),
        "the member is too young or too old not to be a pensioner",
    )
    _refuse(
        members, age < youngest, f"the mortality table starts at {youngest}, and misses this age"
    )
    services = [years for name, years in members.items() if "service_" in name]
    if services:
        _refuse(
            members,
            sum(services) > np.maximum(age - 10, 0),
            "the service is too long for the member's age",
        )
    least = basis.benefits.least_pension_age
    _refuse(
        members,
        (status == ACTIVE) & (members["pension_age"] < least),
        f"“pension_age” is the age at which a leaver would be paid, so it is at least {least}",
    )
    status = np.where((status == DEPENDANT) & (age < CHILDREN_UNTIL), np.int8(CHILD), status)
    pension_age = np.clip(members["pension_age"], EARLIEST, LATEST)
    return People(status, members["sex"], age, days / DAYS, pension_age)


def _check_final_salary_columns(members: Members, sections: list[Section]) -> None:
    """Refuse a column of final salary benefits that no section would value."""
    names = [section.name for section in sections if section.revaluation == FINAL_SALARY]
    valued: list[str] = []
    for name in names:
        valued += [f"service_{name}", f"remedy_service_{name}", *_FINAL_SALARY_AMOUNTS]
    for column in members:
        is_final_salary = "service_" in column or column in _FINAL_SALARY_AMOUNTS
        if is_final_salary and column not in valued:
            raise BadParameter(
                f"The members have “{column}”, but the final salary sections are: "
                f"{', '.join(names) or 'none'}."
            )


class _Valuation:
    def __init__(self, members: Members, basis: Assumptions) -> None:
        self.members = members
        self.basis = basis
        self.people = _people(members, basis)
        self.zeros = np.zeros(len(members["status"]))
        self.pay = self.column("pay")
        self.sections = basis.benefits.sections
        # The section in which active members are building up benefits.
        self.open_section = self.sections[0]
        _check_final_salary_columns(members, self.sections)

    def column(self, name: str) -> Array:
        amounts: Array = self.members.get(name, self.zeros)
        return amounts

    def accrued(self, section: Section) -> tuple[Array, Array]:
        """Pension and lump sum, apart from any in the McCloud remedy period."""
        pension = lump_sum = self.zeros
        service = self.members.get(f"service_{section.name}")
        if service is not None:
            pension = section.earned(service, self.pay)
            lump_sum = pension * section.automatic_lump_sum
        if section is self.open_section:
            pension = pension + self.column("pension")
        if section is self.basis.benefits.first_final_salary:
            pension = pension + self.column("final_salary_pension")
            lump_sum = lump_sum + self.column("lump_sum")
        return pension, lump_sum

    def remedy_pensions(self) -> dict[str, Array]:
        """The remedy period's pensions, by section. Each member takes the more valuable kind."""
        if not any(name.startswith("remedy_") for name in self.members):
            return {}
        reformed = self.column("remedy_pension").copy()
        chosen = {}
        for section in self.sections:
            remedy_service = self.column(f"remedy_service_{section.name}")
            in_scope = np.flatnonzero(remedy_service)
            if not in_scope.size:
                continue
            earlier_service = self.column(f"service_{section.name}")
            with_remedy = section.earned(earlier_service + remedy_service, self.pay)
            legacy = (with_remedy - section.earned(earlier_service, self.pay))[in_scope]

            people = self.people.only(in_scope)
            legacy_value = Tranche(self.basis, section, people).present_values(
                legacy, legacy * section.automatic_lump_sum
            )
            reformed_value = Tranche(self.basis, self.open_section, people).present_values(
                reformed[in_scope], np.zeros_like(legacy)
            )
            takes_legacy = legacy_value > reformed_value
            chosen[section.name] = self.zeros.copy()
            chosen[section.name][in_scope] = np.where(takes_legacy, legacy, 0)
            reformed[in_scope[takes_legacy]] = 0
        chosen[self.open_section.name] = reformed + chosen.get(self.open_section.name, 0)
        return chosen

    def payments(self) -> Array:
        """Expected payments of the benefits built up so far, by status, kind and year."""
        flows = np.zeros(_FLOWS)
        remedy_pensions = self.remedy_pensions()
        for section in self.sections:
            pension, lump_sum = self.accrued(section)
            if section.name in remedy_pensions:
                pension = pension + remedy_pensions[section.name]
                lump_sum = lump_sum + remedy_pensions[section.name] * section.automatic_lump_sum
            has_benefits = (pension > 0) | (lump_sum > 0)
            if not has_benefits.any():
                continue
            # Nearly everyone is in the open section, and a slice saves copying them.
            chosen = slice(None) if section is self.open_section else has_benefits
            tranche = Tranche(self.basis, section, self.people.only(chosen))
            flows += tranche.payments(pension[chosen], lump_sum[chosen])
        return flows

    def _chance_of_fifty_fifty(self, active: Any) -> Any:
        """Of building up half a pension: the member's own answer, or else the basis's share."""
        if "fifty_fifty" not in self.members:
            return self.basis.fifty_fifty
        answers = self.members["fifty_fifty"][active]
        return np.where(answers == UNANSWERED, self.basis.fifty_fifty, answers)

    def _death_cover(self, tranche: Tranche, pay: Array) -> float:
        """The value of lump sums for deaths in service in the coming year, paid at its end."""
        basis, groups = self.basis, tranche.groups
        under_pension_age = groups.age < (self.open_section.pension_age or groups.pension_age)
        stays_in_service = np.where(under_pension_age, 1 - basis.early_retirement[groups.age], 0)
        scale = basis.mortality_scales[0, groups.sex]
        dies_in_service = stays_in_service * basis.mortality.at(groups.sex, groups.age, 0, scale)
        pay_of_those_dying = pay @ tranche.for_each_member(dies_in_service)
        discount = discounts(basis).lump_sums[1]
        return float(basis.benefits.death_lump_sum * discount * pay_of_those_dying)

    def _ill_health_cover(self, people: People, yearly_accrual: Array) -> float:
        """The value of the extra pension for ill-health retirements in the coming year."""
        share_of_lost_service = self.basis.benefits.ill_health_enhancement
        if not share_of_lost_service:
            return 0
        pension_age = self.open_section.pension_age or people.pension_age
        lost_service = np.maximum(pension_age - people.age - people.part_year - 1, 0)
        enhancement = share_of_lost_service * lost_service * yearly_accrual
        falling_ill = people._replace(status=np.full(len(enhancement), FALLS_ILL))
        tranche = Tranche(self.basis, self.open_section, falling_ill)
        return float(tranche.present_values(enhancement, np.zeros_like(enhancement)).sum())

    def accrual(self) -> tuple[float, float]:
        """The value of a year's benefits, with its cover for death and ill health, and its pay."""
        active = np.flatnonzero(self.people.status == ACTIVE)
        if not active.size:
            return 0, 0
        section = self.open_section
        people = self.people.only(active)
        pay = self.pay[active]
        full_accrual = pay / section.accrual_denominator
        pension = full_accrual * (1 - self._chance_of_fifty_fifty(active) / 2)
        tranche = Tranche(self.basis, section, people)
        cost = tranche.present_values(pension, pension * section.automatic_lump_sum).sum()
        cost += self._death_cover(tranche, pay)
        cost += self._ill_health_cover(people, full_accrual)
        return float(cost), float(pay.sum())


def value(members: Members, basis: Assumptions) -> Array:
    """The payments, then the value of a year's accrual and a year's pay. `results` reads it."""
    valuation = _Valuation(members, basis)
    return np.append(valuation.payments(), valuation.accrual())


def _yearly_payments(flows: Array, first_year: int) -> list[dict[str, float]]:
    """A row for each year up to the last payment, split by status and by kind of payment."""
    last_year = np.flatnonzero(flows.sum(axis=(0, 1))).max(initial=0)
    rows = []
    for year in range(last_year + 1):
        row: dict[str, float] = {"year": first_year + year}
        for name, statuses in _REPORTED.items():
            row[name] = float(flows[statuses, :, year].sum())
        for kind, amount in zip(PAYMENTS, flows[:, :, year].sum(axis=0), strict=True):
            row[kind] = float(amount)
        rows.append(row)
    return rows


def results(valued: Array, basis: Assumptions) -> dict[str, Any]:
    """In pounds. Pensioners' liabilities include dependants', which are also given apart."""
    flows = valued[:-2].reshape(_FLOWS)
    accrual, pay = valued[-2:]
    discount, delay = discounts(basis), payment_delay(basis)
    # Both lists are in the order of PAYMENTS.
    present_values = flows * [discount.pensions, discount.lump_sums, discount.pensions]
    years_until_paid = np.arange(YEARS) + np.array([[delay], [0], [delay]])

    liabilities = {}
    durations: dict[str, float | None] = dict.fromkeys(_REPORTED)
    for name, statuses in _REPORTED.items():
        liabilities[name] = float(present_values[statuses].sum())
        if liabilities[name]:
            weighted_years = (present_values[statuses] * years_until_paid).sum()
            durations[name] = float(weighted_years / liabilities[name])
    return {
        "liabilities": liabilities,
        "dependants_liabilities": float(present_values[DEPENDANT].sum()),
        "future_service_cost": float(100 * accrual / pay) if pay else None,
        "pay": float(pay),
        "durations": durations,
        "payments": _yearly_payments(flows, basis.valuation_date.year),
        "illustrative": basis.illustrative,
        "taken_as_nil": basis.taken_as_nil,
    }
