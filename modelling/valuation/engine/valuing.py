"""Valuing a membership. A large one can be valued in parts, and the parts' values added."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from modelling.parameters import BadParameter
from modelling.valuation.engine.assumptions import Assumptions
from modelling.valuation.engine.benefits import EARLIEST, FINAL_SALARY, LATEST, Section, Structure
from modelling.valuation.engine.mortality import YEARS, Array
from modelling.valuation.engine.retirement import Members, routes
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
from modelling.valuation.readers.members import DAYS, SECTION_PENSIONS, UNANSWERED, day_number

_FLOWS = (len(STATUSES), len(PAYMENTS), YEARS)
# The statuses that each reported figure covers.
_REPORTED = {
    "active": [ACTIVE],
    "deferred": [DEFERRED],
    "pensioner": [PENSIONER, DEPENDANT],
    "total": [ACTIVE, DEFERRED, PENSIONER, DEPENDANT],
}
_FINAL_SALARY_AMOUNTS = ("final_salary_pension", "lump_sum")
_NEED_FINAL_SALARY = (*_FINAL_SALARY_AMOUNTS, *SECTION_PENSIONS, "rule_of_85_age")
_MOST_LINES_NAMED = 5


def as_arrays(columns: Mapping[str, Any]) -> dict[str, Any]:
    return {name: np.frombuffer(column, column.typecode) for name, column in columns.items()}


def lines_of(members: Members, chosen: Any) -> str:
    lines = members["row"][chosen]
    named = ", ".join(map(str, lines[:_MOST_LINES_NAMED]))
    if len(lines) > _MOST_LINES_NAMED:
        named += f", and {len(lines) - _MOST_LINES_NAMED:,} more"
    return named


def _refuse(members: Members, faulty: Any, fault: str) -> None:
    """Raise, naming their lines, if any members are faulty."""
    if faulty.any():
        named = lines_of(members, faulty)
        raise BadParameter(
            f"Line {named} of the membership file cannot be valued, because {fault}."
        )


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
        valued.append(f"pension_{name}")
    if "80ths" in names:
        valued.append("rule_of_85_age")
    unvalued = [
        f"“{column}”"
        for column in members
        if ("service_" in column or column in _NEED_FINAL_SALARY) and column not in valued
    ]
    if unvalued:
        raise BadParameter(
            f"The members have {', '.join(unvalued)}, but the final salary sections are: "
            f"{', '.join(names) or 'none'}."
        )


def accrued(members: Members, benefits: Structure, section: Section) -> tuple[Array, Array]:
    """Pension and lump sum, apart from any in the McCloud remedy period."""
    pension = lump_sum = zeros = np.zeros(len(members["status"]))
    service = members.get(f"service_{section.name}")
    if service is not None:
        pension = section.earned(service, members.get("pay", zeros))
        lump_sum = pension * section.automatic_lump_sum
    # A member's `lump_sum` belongs with their 80ths pension if they have one, and is not extra.
    stated_cash = members.get("lump_sum", zeros)
    cash_is_80ths = (members.get("pension_80ths", zeros) > 0) & (stated_cash > 0)
    column = f"pension_{section.name}"
    if column in SECTION_PENSIONS and column in members:
        cash = members[column] * section.automatic_lump_sum
        if column == "pension_80ths":
            cash = np.where(cash_is_80ths, stated_cash, cash)
        pension = pension + members[column]
        lump_sum = lump_sum + cash
    if section is benefits.sections[0]:
        pension = pension + members.get("pension", 0)
    if section is benefits.first_final_salary:
        pension = pension + members.get("final_salary_pension", 0)
        lump_sum = lump_sum + np.where(cash_is_80ths, 0, stated_cash)
    return pension, lump_sum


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

    def _tranches(self, section: Section, wanted: Any) -> Iterator[tuple[Tranche, Any, Any]]:
        """For each way to retire: its tranche, who is in it, and each one's share."""
        for share, terms, people, increases_from in routes(
            self.members, self.basis, section, self.people
        ):
            is_taken = wanted & (share > 0)
            if not is_taken.any():
                continue
            # A slice saves copying everyone.
            chosen = slice(None) if is_taken.all() else np.flatnonzero(is_taken)
            tranche = Tranche(self.basis, terms, people.only(chosen), increases_from)
            yield tranche, chosen, np.broadcast_to(share, wanted.shape)[chosen]

    def _present_values(self, section: Section, pension: Array, lump_sum: Array) -> Array:
        values = self.zeros.copy()
        for tranche, chosen, share in self._tranches(section, pension > 0):
            values[chosen] += share * tranche.present_values(pension[chosen], lump_sum[chosen])
        return values

    def remedy_pensions(self) -> dict[str, Array]:
        """The remedy period's pensions, by section. Each member takes the more valuable kind."""
        if not any(name.startswith("remedy_") for name in self.members):
            return {}
        reformed = self.column("remedy_pension").copy()
        chosen = {}
        for section in self.sections:
            remedy_service = self.column(f"remedy_service_{section.name}")
            in_scope = remedy_service > 0
            if not in_scope.any():
                continue
            earlier_service = self.column(f"service_{section.name}")
            with_remedy = section.earned(earlier_service + remedy_service, self.pay)
            legacy = with_remedy - section.earned(earlier_service, self.pay)

            legacy_value = self._present_values(
                section, legacy, legacy * section.automatic_lump_sum
            )
            reformed_value = self._present_values(
                self.open_section, reformed * in_scope, self.zeros
            )
            takes_legacy = legacy_value > reformed_value
            chosen[section.name] = np.where(takes_legacy, legacy, 0)
            reformed[takes_legacy] = 0
        chosen[self.open_section.name] = reformed + chosen.get(self.open_section.name, 0)
        return chosen

    def payments(self) -> Array:
        """Expected payments of the benefits built up so far, by status, kind and year."""
        flows = np.zeros(_FLOWS)
        remedy_pensions = self.remedy_pensions()
        for section in self.sections:
            pension, lump_sum = accrued(self.members, self.basis.benefits, section)
            if section.name in remedy_pensions:
                pension = pension + remedy_pensions[section.name]
                lump_sum = lump_sum + remedy_pensions[section.name] * section.automatic_lump_sum
            has_benefits = (pension > 0) | (lump_sum > 0)
            for tranche, chosen, share in self._tranches(section, has_benefits):
                flows += tranche.payments(share * pension[chosen], share * lump_sum[chosen])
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
        retires_early = basis.early_retirement[groups.sex, groups.age]
        stays_in_service = np.where(under_pension_age, 1 - retires_early, 0)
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
