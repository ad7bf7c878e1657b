"""Warnings of values in a membership file that will not do what their sender may expect."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from modelling.valuation.engine.benefits import Section, Structure
from modelling.valuation.engine.retirement import Members, has_rule_of_85
from modelling.valuation.engine.units import ACTIVE, DEFERRED, PENSIONER
from modelling.valuation.engine.valuing import accrued, lines_of
from modelling.valuation.readers.members import SECTION_PENSIONS
from submissions.findings import WARNING, Finding, Place


def _given(members: Members, column: str) -> Any:
    return members.get(column, np.zeros(len(members["status"]), bool)) > 0


def _has_benefits(members: Members, benefits: Structure, section: Section) -> Any:
    pension, lump_sum = accrued(members, benefits, section)
    has_benefits = (pension > 0) | (lump_sum > 0)
    if section is benefits.sections[0]:
        has_benefits |= _given(members, "remedy_pension")
    return has_benefits | _given(members, f"remedy_service_{section.name}")


def _idle(members: Members, benefits: Structure) -> Iterator[tuple[str, Any, str]]:
    """A column, the members for whom it has no effect if it is given, and why."""
    status, pension_age = members["status"], members["pension_age"]
    # A pension age is required, so one that agrees with the age used is not worth a warning.
    is_age_used = pension_age == members.get("rule_of_85_age", 0)
    is_protected = has_service = np.zeros(len(status), bool)
    for section in benefits.sections:
        has_benefits = _has_benefits(members, benefits, section)
        is_age_used |= has_benefits & ((section.deferred_pension_age or pension_age) == pension_age)
        is_protected = is_protected | (has_benefits & has_rule_of_85(members, section))
    for column in members:
        if "service_" in column:
            has_service = has_service | _given(members, column)

    is_being_paid = status >= PENSIONER
    own_age = "final salary benefits are paid from their section's own age"
    if benefits.has_section("80ths"):
        own_age += ". If they are unreduced sooner, give “pension_80ths” and “rule_of_85_age”"
    yield "pension_age", (status == DEFERRED) & ~is_age_used, own_age
    for column in ("pension_age", "rule_of_85_age"):
        yield column, is_being_paid, "the pension is already being paid"
    yield (
        "rule_of_85_age",
        ~is_being_paid & ~is_protected,
        "the member has no benefits that it covers. Give “pension_80ths”, or “rule_of_85_covers”",
    )
    yield "rule_of_85_covers", ~_given(members, "rule_of_85_age"), "there is no “rule_of_85_age”"
    yield "fifty_fifty", status != ACTIVE, "only an active member builds up more pension"
    yield (
        "pay",
        (status == DEFERRED) & ~has_service,
        "the member has left, and has no service given",
    )


def _given_twice(members: Members) -> Iterator[tuple[str, Any, str]]:
    for column in SECTION_PENSIONS:
        for other in (column.replace("pension", "service"), "final_salary_pension"):
            yield column, _given(members, column) & _given(members, other), other


def warnings(members: Members, benefits: Structure, file: str) -> list[Finding]:
    """One for each cause, naming its first few lines and repeating nothing from them."""
    findings = []
    for column, is_idle, reason in _idle(members, benefits):
        chosen = is_idle & _given(members, column)
        if chosen.any():
            message = (
                f"“{column}” has no effect on line {lines_of(members, chosen)}, because {reason}."
            )
            findings.append(Finding(WARNING, "no-effect", message, Place(file), column))
    for column, chosen, other in _given_twice(members):
        if chosen.any():
            message = (
                f"“{column}” is added to “{other}” on line {lines_of(members, chosen)}. If they "
                "are the same benefit, keep one."
            )
            findings.append(Finding(WARNING, "may-count-twice", message, Place(file), column))
    return findings
