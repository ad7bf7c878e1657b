"""A scheme's benefits, as data."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from modelling.parameters import BadParameter, from_toml, not_fractions, number, only, whole

FOLDER = Path(__file__).with_name("structures")
SHIPPED = {
    "lgps": "Local Government Pension Scheme",
    "firefighters": "Firefighters' schemes (Scotland)",
}
FINAL_SALARY = "final salary"
EARLIEST, LATEST = 50, 75


@dataclass(frozen=True)
class Section:
    """Shares are fractions. A pension age of 0 is each member's own."""

    name: str
    accrual_denominator: float
    revaluation: str
    pension_age: int
    deferred_pension_age: int
    doubled_after: float
    most_service: float
    automatic_lump_sum: float
    commutation_factor: float
    # None for the tax limit, which is a quarter of the benefits' capital value.
    most_commuted: float | None
    partner_share: float
    partner_share_after_commutation: bool
    # With so many years' service, a member may retire unreduced from this age. 0 if never.
    long_service_years: float
    long_service_age: int

    def earned(self, years: Any, pay: Any) -> Any:
        """The pension for service, for arrays of members."""
        counted = years.clip(max=self.most_service)
        counted_twice = (counted - self.doubled_after).clip(min=0)
        return (counted + counted_twice) * pay / self.accrual_denominator


@dataclass(frozen=True)
class Structure:
    sections: list[Section]
    death_lump_sum: float
    ill_health_enhancement: float
    pensioners_partner_share: float
    # The lowest that an active member's own pension age can be.
    least_pension_age: int

    def has_section(self, name: str) -> bool:
        return any(section.name == name for section in self.sections)

    @property
    def first_final_salary(self) -> Section | None:
        for section in self.sections:
            if section.revaluation == FINAL_SALARY:
                return section
        return None


def _section(data: Any) -> Section:
    given = only("a section", data, [field.name for field in fields(Section)])

    def figure(name: str, low: float, high: float, default: float | None) -> float:
        return number(name, given.get(name, default), low, high)

    def age(name: str, default: int) -> int:
        if name not in given:
            return default
        if given[name] == "member":
            return 0
        return whole(name, given[name], EARLIEST, LATEST)

    def most_commuted() -> float | None:
        if "most_commuted" not in given:
            return None
        return figure("most_commuted", 0, 100, None) / 100

    if given.get("revaluation") not in ("prices", "earnings", FINAL_SALARY):
        raise BadParameter("A section's “revaluation” must be prices, earnings or final salary.")
    if type(given.get("name")) not in (str, int) or not str(given["name"]).isprintable():
        raise BadParameter("Each section needs a “name”, in quotes.")
    not_fractions("partner_share", [figure("partner_share", 0, 100, 0)], 1)
    accrual_denominator = figure("accrual_denominator", 10, 200, None)
    pension_age = age("pension_age", 0)
    if given.get("long_service_years") and not age("deferred_pension_age", pension_age):
        raise BadParameter("A section with “long_service_years” needs a “deferred_pension_age”.")
    return Section(
        name=str(given["name"]).casefold(),
        accrual_denominator=accrual_denominator,
        revaluation=given["revaluation"],
        pension_age=pension_age,
        deferred_pension_age=age("deferred_pension_age", pension_age),
        doubled_after=figure("doubled_after", 0, 100, 100),
        most_service=figure("most_service", 0, 100, 100),
        automatic_lump_sum=figure("automatic_lump_sum", 0, 10, 0),
        commutation_factor=figure("commutation_factor", 1, 40, 12),
        most_commuted=most_commuted(),
        partner_share=figure("partner_share", 0, 100, 0) / 100,
        partner_share_after_commutation=given.get("partner_share_after_commutation") is True,
        long_service_years=figure("long_service_years", 0, 60, 0),
        long_service_age=age("long_service_age", EARLIEST),
    )


def read_structure(data: Any) -> Structure:
    """From a shipped structure's name, or a table laid out like one."""
    if isinstance(data, str):
        if data not in SHIPPED:
            raise BadParameter(f"“benefits” must be a table, or one of: {', '.join(SHIPPED)}.")
        data = from_toml((FOLDER / f"{data}.toml").read_text(encoding="utf-8"))
    given = only("benefits", data, [field.name for field in fields(Structure)])
    listed = given.get("sections")
    sections = list(map(_section, listed)) if isinstance(listed, list) else []
    names = {section.name for section in sections}
    if not 1 <= len(sections) <= 10 or len(names) < len(sections):
        raise BadParameter("The benefits need from 1 to 10 sections, each with a name of its own.")
    enhancement, share = (
        number(name, given.get(name, 0), 0, 100) / 100
        for name in ("ill_health_enhancement", "pensioners_partner_share")
    )
    return Structure(
        sections,
        number("death_lump_sum", given.get("death_lump_sum", 0), 0, 10),
        enhancement,
        share,
        whole("least_pension_age", given.get("least_pension_age", EARLIEST), EARLIEST, LATEST),
    )


def plain_structure(denominator: Any, partner_share: Any) -> Structure:
    """Career average and final salary pensions from each member's own pension age, and no more."""
    shared = {"accrual_denominator": denominator, "partner_share": partner_share}
    sections = [
        {"name": "career_average", "revaluation": "prices", **shared},
        {"name": "final_salary", "revaluation": FINAL_SALARY, **shared},
    ]
    return read_structure({"sections": sections, "pensioners_partner_share": partner_share})
