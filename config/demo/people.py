"""The demonstration's users. They are roles, and not real people."""

from typing import NamedTuple


class Person(NamedTuple):
    name: str
    role: str
    organisation: str


_GAD = "Government Actuary's Department"
PEOPLE = {
    "actuary": Person("Fund actuary", "actuary", "Ashgrove Actuaries"),
    "actuary2": Person("Second fund actuary", "actuary", "Birchwood Consulting"),
    "reviewer": Person("GAD reviewer", "reviewer", _GAD),
    "reviewer2": Person("Second GAD reviewer", "reviewer", _GAD),
    "mhclg": Person("MHCLG staff", "department", "MHCLG"),
    "sppa": Person("SPPA staff", "department", "SPPA"),
    "admin": Person("Administrator", "administrator", ""),
}
