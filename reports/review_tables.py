"""What the reviewers did besides deciding flags, as tables: adjustments and remedial steps."""

from collections.abc import Sequence

from core.exhibits.table import Column, Table, Value
from reports.flag_data import every_flag
from reports.material import Material
from reviews.adjustments.listing import ListedAdjustment, bearing_on
from reviews.remedial import Recommended
from submissions.reading.cells import text_of


def adjustments(listed: Sequence[ListedAdjustment]) -> Table:
    rows: list[list[Value]] = [
        [
            each.fund or "Every fund",
            each.kind_in_words,
            each.change,
            each.reason,
            "; ".join(map(str, each.moves)) or "None",
            each.state_in_words,
        ]
        for each in listed
    ]
    headings = ("Fund", "Adjustment", "Change", "Reason", "Flags that it moved", "Approval")
    return Table("Adjustments", [Column(heading) for heading in headings], rows)


def remedial_steps(steps: Sequence[Recommended]) -> Table:
    rows: list[list[Value]] = [
        [step.fund, step.recommendation, text_of(step.due) if step.due else None] for step in steps
    ]
    headings = ("Fund", "Recommended step", "Due by")
    return Table("Remedial steps", [Column(heading) for heading in headings], rows)


def _in_one_cell(listed: Sequence[ListedAdjustment]) -> str:
    return " ".join(f"{each.kind_in_words}. {each.change} Reason: {each.reason}" for each in listed)


def flags_for_csv(material: Material) -> Table:
    """A CSV holds one table, so the notice and a fund's adjustments go on each of its rows."""
    table = every_flag(material.snapshot)
    by_fund = {
        fund.name: _in_one_cell(bearing_on(material.adjustments, fund.entry_id))
        for fund in material.snapshot.funds
    }
    return Table(
        table.name,
        [*table.columns, Column("Notice"), Column("Adjustments")],
        [[*row, material.notice, by_fund[str(row[0])]] for row in table.rows],
    )
