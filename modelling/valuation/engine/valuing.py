"""Valuing a membership. Parts of one simply add."""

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
    DEPENDANT,
    FALLS_ILL,
    MONTHLY_DELAY,
    PENSIONER,
    discounts,
)
from modelling.valuation.readers.members import DAYS, UNANSWERED, day_number

# An array for each column of a membership file that has anything in it.
Members = Mapping[str, Any]
_FLOWS = (len(STATUSES), len(PAYMENTS), YEARS)


def as_arrays(columns: Mapping[str, Any]) -> dict[str, Any]:
    return {name: np.frombuffer(held, held.typecode) for name, held in columns.items()}


def _refuse(members: Members, faulty: Any, fault: str) -> None:
    if faulty.any():
        lines = members["row"][faulty]
        more = f", and {len(lines) - 5:,} more" * (len(lines) > 5)
        raise BadParameter(f"Line {', '.join(map(str, lines[:5]))}{more} of the members: {fault}.")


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
    if services := [years for name, years in members.items() if "service_" in name]:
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
    return People(
        status, members["sex"], age, days / DAYS, np.clip(members["pension_age"], EARLIEST, LATEST)
    )


class _Valuation:
    def __init__(self, members: Members, basis: Assumptions) -> None:
        self.members, self.basis, self.people = members, basis, _people(members, basis)
        self.nil = np.zeros(len(members["status"]))
        self.sections, self.pay = basis.benefits.sections, self.column("pay")
        legacy = [s.name for s in self.sections if s.revaluation == FINAL_SALARY]
        known = [f"{prefix}service_{name}" for name in legacy for prefix in ("", "remedy_")]
        known += ["final_salary_pension", "lump_sum"] * bool(legacy)
        for name in members:
            if name not in known and (
                "service_" in name or name in ("final_salary_pension", "lump_sum")
            ):
                raise BadParameter(
                    f"The members have “{name}”, but the final salary sections are: "
                    f"{', '.join(legacy) or 'none'}."
                )

    def column(self, name: str) -> Array:
        found: Array = self.members.get(name, self.nil)
        return found

    def accrued(self, section: Section) -> tuple[Array, Array]:
        """Pension and lump sum, apart from any in the McCloud remedy period."""
        pension = lump_sum = self.nil
        if (name := f"service_{section.name}") in self.members:
            pension = section.earned(self.members[name], self.pay)
            lump_sum = pension * section.automatic_lump_sum
        if section is self.sections[0]:
            pension = pension + self.column("pension")
        if section is self.basis.benefits.first_final_salary:
            return pension + self.column("final_salary_pension"), lump_sum + self.column("lump_sum")
        return pension, lump_sum

    def remedies(self) -> dict[str, Array]:
        """For each section, the remedy period's pensions of those who would choose it."""
        reformed, chosen = self.column("remedy_pension").copy(), {}
        for section in self.sections:
            if (
                in_scope := np.flatnonzero(years := self.column(f"remedy_service_{section.name}"))
            ).size:
                before, people = self.column(f"service_{section.name}"), self.people.only(in_scope)
                legacy = (
                    section.earned(before + years, self.pay) - section.earned(before, self.pay)
                )[in_scope]
                old = Tranche(self.basis, section, people).values(
                    legacy, legacy * section.automatic_lump_sum
                )
                new = Tranche(self.basis, self.sections[0], people).values(
                    reformed[in_scope], 0 * legacy
                )
                chosen[section.name] = self.nil.copy()
                chosen[section.name][in_scope], reformed[in_scope] = (
                    legacy * (old > new),
                    reformed[in_scope] * (old <= new),
                )
        return chosen | {self.sections[0].name: reformed + chosen.get(self.sections[0].name, 0)}

    def payments(self) -> Array:
        flows = np.zeros(_FLOWS)
        remedies = (
            self.remedies() if any(name.startswith("remedy_") for name in self.members) else {}
        )
        for section in self.sections:
            pension, lump_sum = self.accrued(section)
            if (remedy := remedies.get(section.name)) is not None:
                pension, lump_sum = pension + remedy, lump_sum + remedy * section.automatic_lump_sum
            if (held := (pension > 0) | (lump_sum > 0)).any():
                chosen = slice(None) if section is self.sections[0] else held
                flows += Tranche(self.basis, section, self.people.only(chosen)).payments(
                    pension[chosen], lump_sum[chosen]
                )
        return flows

    def accrual(self) -> tuple[float, float]:
        """The value of a year's benefits, with its cover for death and ill health, and its pay."""
        if not (active := np.flatnonzero(self.people.status == ACTIVE)).size:
            return 0, 0
        basis, section, people, pay = (
            self.basis,
            self.sections[0],
            self.people.only(active),
            self.pay[active],
        )
        halved: Any = basis.fifty_fifty
        if (answers := self.members.get("fifty_fifty")) is not None:
            halved = np.where(answers[active] == UNANSWERED, halved, answers[active])
        full = pay / section.accrual_denominator
        pension, tranche = full * (1 - halved / 2), Tranche(basis, section, people)
        worth = tranche.values(pension, pension * section.automatic_lump_sum).sum()

        groups = tranche.groups
        serving = np.where(
            groups.age < (section.pension_age or groups.pension_age),
            1 - basis.early_retirement[groups.age],
            0,
        )
        dying = serving * basis.mortality.at(groups.sex, groups.age, 0, basis.scales[0, groups.sex])
        worth += (
            basis.benefits.death_lump_sum * discounts(basis)[1][1] * (pay @ tranche.each(dying))
        )
        if basis.benefits.ill_health_enhancement:
            to_go = np.maximum(
                (section.pension_age or people.pension_age) - people.age - people.fraction - 1, 0
            )
            enhancement = basis.benefits.ill_health_enhancement * to_go * full
            falling_ill = people._replace(status=np.full(len(pay), FALLS_ILL))
            worth += Tranche(basis, section, falling_ill).values(enhancement, 0 * pay).sum()
        return float(worth), float(pay.sum())


def value(members: Members, basis: Assumptions) -> Array:
    """The payments, then the value of a year's accrual and a year's pay. `results` reads it."""
    valuation = _Valuation(members, basis)
    return np.append(valuation.payments(), valuation.accrual())


def results(valued: Array, basis: Assumptions) -> dict[str, Any]:
    """In pounds. Pensioners' liabilities include dependants', which are also given apart."""
    flows, (accrual, pay) = valued[:-2].reshape(_FLOWS), valued[-2:]
    pensions, lump_sums = discounts(basis)
    present = flows * [pensions, lump_sums, pensions]
    times = np.arange(YEARS) + MONTHLY_DELAY * basis.monthly * np.array([[1], [0], [1]])
    parts = {"active": [0], "deferred": [1], "pensioner": [2, 3], "total": [0, 1, 2, 3]}
    liabilities = {name: float(present[rows].sum()) for name, rows in parts.items()}
    last = np.flatnonzero(flows.sum(axis=(0, 1))).max(initial=0)
    return {
        "liabilities": liabilities,
        "dependants_liabilities": float(present[3].sum()),
        "future_service_cost": float(100 * accrual / pay) if pay else None,
        "pay": float(pay),
        "durations": {
            name: float((present[rows] * times).sum() / liabilities[name])
            if liabilities[name]
            else None
            for name, rows in parts.items()
        },
        "payments": [
            {
                "year": basis.valuation_date.year + year,
                **{name: float(flows[rows, :, year].sum()) for name, rows in parts.items()},
                **dict(zip(PAYMENTS, map(float, flows[:, :, year].sum(axis=0)), strict=True)),
            }
            for year in range(last + 1)
        ],
        "illustrative": basis.illustrative,
        "taken_as_nil": basis.taken_as_nil,
    }
