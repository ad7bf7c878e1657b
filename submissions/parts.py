"""A version's two parts, the dashboard and the fuller return, which may be sent separately."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from submissions.returns import FundReturn
from submissions.source_rows import SourceRow
from submissions.spec import CURRENT, SECTION_OF

DASHBOARD, FULLER = "dashboard", "return"
NAMES = {DASHBOARD: "dashboard", FULLER: "fuller return"}
# The fuller return repeats the dashboard's assets, liabilities and rates, but none of these.
_DASHBOARD_ONLY = (
    "local.discount_rate",
    "contributions.payroll_",
    "contributions.total_",
    "contributions.average_",
)


@dataclass(frozen=True)
class Part:
    found: FundReturn
    # The file's name or the form's, and the file's checksum.
    source: str
    checksum: str = ""
    # The version that first held it.
    version: int = 0

    def to_data(self) -> dict[str, Any]:
        return vars(self) | {"found": self.found.to_data()}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(**{**data, "found": FundReturn.from_data(data["found"])})

    def says_the_same(self, other: "Part") -> bool:
        def values(part: Part) -> dict[tuple[str, str], object]:
            return {at: (f.value, f.not_applicable) for at, f in part.found.figures.items()}

        def open_rows(part: Part) -> dict[str, tuple[str, ...]]:
            return {row.id: row.proposed for row in part.found.open_rows}

        same_figures = values(self) == values(other) and open_rows(self) == open_rows(other)
        return self.checksum == other.checksum and same_figures


def _part_of_row(row: SourceRow) -> str:
    return SECTION_OF[row.proposed[0]].part if row.proposed else DASHBOARD


def halves(found: FundReturn) -> dict[str, FundReturn]:
    """Each item goes to its own part. A finding about no one item goes to both."""

    def half(part: str) -> FundReturn:
        figures = {at: f for at, f in found.figures.items() if SECTION_OF[at[0]].part == part}
        findings = [f for f in found.findings if not f.item or SECTION_OF[f.item].part == part]
        rows = [row for row in found.open_rows if _part_of_row(row) == part]
        return FundReturn(figures, findings, rows)

    return {part: half(part) for part in NAMES}


def split(found: FundReturn, held: Mapping[str, Part] = {}) -> dict[str, FundReturn]:
    """The parts that a file supplies, each of which replaces that part of the last version."""
    keys = {key for key, _ in found.slots}
    if not any(SECTION_OF[key].part == FULLER for key in keys):
        return {DASHBOARD: found}
    if not any(key.startswith(_DASHBOARD_ONLY) for key in keys):
        return {FULLER: found}
    parts = halves(found)
    # A fuller return that repeats a few of the dashboard's items must not wipe out the rest.
    before = len(held[DASHBOARD].found.values()) if DASHBOARD in held else 0
    now = sum(period == CURRENT for _, period in parts[DASHBOARD].slots)
    return parts if 2 * now > before else {FULLER: found}


def combine(parts: dict[str, Part]) -> FundReturn:
    """An item on which the parts disagree becomes a finding."""
    whole = FundReturn()
    for name in NAMES:
        if name in parts:
            whole.merge(parts[name].found)
    return whole
