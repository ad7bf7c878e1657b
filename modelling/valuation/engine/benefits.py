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

    def earned(self, years: Any, pay: Any) -> Any:
        """The pension for service, for arrays of members."""
        counted = years.clip(max=self.most_service)
        return (counted + (counted - self.doubled_after).clip(0)) * pay / self.accrual_denominator


@dataclass(frozen=True)
class Structure:
    sections: list[Section]
    death_lump_sum: float
    ill_health_enhancement: float
    pensioners_partner_share: float
    # The lowest that an active member's own pension age can be.
    least_pension_age: int

    @property
    def first_final_salary(self) -> Section | None:
        return next((s for s in self.sections if s.revaluation == FINAL_SALARY), None)


def _section(data: Any) -> Section:
    given = only("a section", data, [field.name for field in fields(Section)])

    def figure(name: str, low: float, high: float, default: float | None) -> float:
        return number(name, given.get(name, default), low, high)

    def age(name: str, default: int) -> int:
        return (
            default
            if name not in given
            else 0
            if given[name] == "member"
            else whole(name, given[name], EARLIEST, LATEST)
        )

    if given.get("revaluation") not in ("prices", "earnings", FINAL_SALARY):
        raise BadParameter("A section's “revaluation” must be prices, earnings or final salary.")
    if type(given.get("name")) not in (str, int) or not str(given["name"]).isprintable():
        raise BadParameter("Each section needs a “name”, in quotes.")
    not_fractions("partner_share", [figure("partner_share", 0, 100, 0)], 1)
    return Section(
        str(given["name"]).casefold(),
        figure("accrual_denominator", 10, 200, None),
        given["revaluation"],
        pension_age := age("pension_age", 0),
        age("deferred_pension_age", pension_age),
        figure("doubled_after", 0, 100, 100),
        figure("most_service", 0, 100, 100),
        figure("automatic_lump_sum", 0, 10, 0),
        figure("commutation_factor", 1, 40, 12),
        figure("most_commuted", 0, 100, None) / 100 if "most_commuted" in given else None,
        figure("partner_share", 0, 100, 0) / 100,
        given.get("partner_share_after_commutation") is True,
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
    if not 0 < len({section.name for section in sections}) == len(sections) <= 10:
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
