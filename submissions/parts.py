"""A version's two parts, the dashboard and the fuller return, which may be sent separately."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from submissions.returns import FundReturn, Slot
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
        """Whether both come from the same file, and have the same values and open rows."""
        return (
            self.checksum == other.checksum
            and self._values() == other._values()
            and self._proposals() == other._proposals()
        )

    def _values(self) -> dict[Slot, object]:
        figures = self.fund_return.figures
        return {slot: (figure.value, figure.not_applicable) for slot, figure in figures.items()}

    def _proposals(self) -> dict[str, tuple[str, ...]]:
        return {row.id: row.proposed for row in self.fund_return.open_rows}


def _part_of_row(row: SourceRow) -> str:
    if not row.proposed:
        return DASHBOARD
    return SECTION_OF[row.proposed[0]].part


def _half(fund_return: FundReturn, part: str) -> FundReturn:
    figures = {
        (key, period): figure
        for (key, period), figure in fund_return.figures.items()
        if SECTION_OF[key].part == part
    }
    findings = [
        finding
        for finding in fund_return.findings
        if not finding.item or SECTION_OF[finding.item].part == part
    ]
    rows = [row for row in fund_return.open_rows if _part_of_row(row) == part]
    return FundReturn(figures, findings, rows)


def halves(fund_return: FundReturn) -> dict[str, FundReturn]:
    """Each item goes to its own part. A finding about no one item goes to both."""
    return {part: _half(fund_return, part) for part in NAMES}


def split(fund_return: FundReturn, held: Mapping[str, Part] = {}) -> dict[str, FundReturn]:
    """The parts that a file supplies, each of which replaces that part of the last version."""
    keys = {key for key, _ in fund_return.slots}
    if not any(SECTION_OF[key].part == FULLER for key in keys):
        return {DASHBOARD: fund_return}
    if not any(key.startswith(_DASHBOARD_ONLY) for key in keys):
        return {FULLER: fund_return}
    parts = halves(fund_return)
    items_held = 0
    if DASHBOARD in held:
        items_held = len(held[DASHBOARD].fund_return.values())
    items_sent = len([key for key, period in parts[DASHBOARD].slots if period == CURRENT])
    if 2 * items_sent > items_held:
        return parts
    # A fuller return that repeats a few of the dashboard's items must not wipe out the rest.
    return {FULLER: fund_return}


def combine(parts: dict[str, Part]) -> FundReturn:
    """An item on which the parts disagree becomes a finding."""
    whole = FundReturn()
    for name in NAMES:
        if name in parts:
            whole.merge(parts[name].fund_return)
    return whole
