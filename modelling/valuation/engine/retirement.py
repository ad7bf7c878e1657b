"""When a section's benefits are paid: at its pension age, or sooner under a rule."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from modelling.valuation.engine.assumptions import Assumptions
from modelling.valuation.engine.benefits import EARLIEST, Section
from modelling.valuation.engine.tranches import People
from modelling.valuation.engine.units import ACTIVE
from modelling.valuation.readers.members import COVERS

# An array for each column of a membership file that has anything in it.
Members = Mapping[str, Any]
# Under the Pensions (Increase) Act 1971, for a retirement in normal health.
_INCREASES_FROM = 55
# So that exactly enough service on a birthday is not lost to rounding.
_ROUNDING = 1e-9


class Route(NamedTuple):
    """One way to retire. `share` is each member's chance of taking it, or everyone's."""

    share: Any
    section: Section
    people: People
    increases_from: int = 0


def has_rule_of_85(members: Members, section: Section) -> Any:
    """Whether each member's benefits in this section are protected."""
    needed = COVERS.get(section.name, COVERS["all"])
    reaches_section = members.get("rule_of_85_covers", 0) >= needed
    return np.logical_and(members.get("rule_of_85_age", 0) > 0, reaches_section)


def _by_rule_of_85(members: Members, section: Section, people: People) -> Route:
    usual_age = section.pension_age or people.pension_age
    ages = np.clip(members["rule_of_85_age"], EARLIEST, usual_age)
    return Route(
        has_rule_of_85(members, section).astype(float),
        replace(section, pension_age=0, deferred_pension_age=0),
        people._replace(pension_age=ages),
    )


def _after_long_service(members: Members, share: float, section: Section, people: People) -> Route:
    """From the first birthday with enough service, counting the years still to be served."""
    service = members.get(f"service_{section.name}", 0)
    service = service + members.get(f"remedy_service_{section.name}", 0)
    exact_age = people.age + people.part_year
    qualifies_at = np.ceil(exact_age + section.long_service_years - service - _ROUNDING)
    usual_age = section.pension_age or people.pension_age
    ages = np.clip(qualifies_at, section.long_service_age, usual_age).astype(np.int8)
    can_go_early = (people.status == ACTIVE) & (service > 0) & (ages < usual_age)
    return Route(
        share * can_go_early,
        replace(section, pension_age=0),
        people._replace(pension_age=ages),
        _INCREASES_FROM,
    )


def routes(members: Members, basis: Assumptions, section: Section, people: People) -> list[Route]:
    if section.long_service_years and basis.long_service_retirement:
        early = _after_long_service(members, basis.long_service_retirement, section, people)
    elif has_rule_of_85(members, section).any():
        early = _by_rule_of_85(members, section, people)
    else:
        return [Route(1, section, people)]
    return [Route(1 - early.share, section, people), early]
