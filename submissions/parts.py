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
    fund_return: FundReturn
    # The file's name or the form's, and the file's checksum.
    source: str
    checksum: str = ""
    # The version that first held it.
    version: int = 0

    def to_data(self) -> dict[str, Any]:
        return {
            # The key under which the first release stored it.
            "found": self.fund_return.to_data(),
            "source": self.source,
            "checksum": self.checksum,
            "version": self.version,
        }

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        fund_return = FundReturn.from_data(data["found"])
        return cls(fund_return, data["source"], data["checksum"], data["version"])

    def says_the_same(self, other: "Part") -> bool:
        def values(part: Part) -> dict[tuple[str, str], object]:
            return {at: (f.value, f.not_applicable) for at, f in part.fund_return.figures.items()}

        def open_rows(part: Part) -> dict[str, tuple[str, ...]]:
            return {row.id: row.proposed for row in part.fund_return.open_rows}

        same_figures = values(self) == values(other) and open_rows(self) == open_rows(other)
        return self.checksum == other.checksum and same_figures


def _part_of_row(row: SourceRow) -> str:
    return SECTION_OF[row.proposed[0]].part if row.proposed else DASHBOARD


def halves(fund_return: FundReturn) -> dict[str, FundReturn]:
    """Each item goes to its own part. A finding about no one item goes to both."""

    def half(part: str) -> FundReturn:
        figures = {at: f for at, f in fund_return.figures.items() if SECTION_OF[at[0]].part == part}
        findings = [
            f for f in fund_return.findings if not f.item or SECTION_OF[f.item].part == part
        ]
        rows = [row for row in fund_return.open_rows if _part_of_row(row) == part]
        return FundReturn(figures, findings, rows)

    return {part: half(part) for part in NAMES}


def split(fund_return: FundReturn, held: Mapping[str, Part] = {}) -> dict[str, FundReturn]:
    """The parts that a file supplies, each of which replaces that part of the last version."""
    keys = {key for key, _ in fund_return.slots}
    if not any(SECTION_OF[key].part == FULLER for key in keys):
        return {DASHBOARD: fund_return}
    if not any(key.startswith(_DASHBOARD_ONLY) for key in keys):
        return {FULLER: fund_return}
    parts = halves(fund_return)
    # A fuller return that repeats a few of the dashboard's items must not wipe out the rest.
    before = len(held[DASHBOARD].fund_return.values()) if DASHBOARD in held else 0
    now = sum(period == CURRENT for _, period in parts[DASHBOARD].slots)
    return parts if 2 * now > before else {FULLER: fund_return}


def combine(parts: dict[str, Part]) -> FundReturn:
    """An item on which the parts disagree becomes a finding."""
    whole = FundReturn()
    for name in NAMES:
        if name in parts:
            whole.merge(parts[name].fund_return)
    return whole
