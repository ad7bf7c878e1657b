"""The calculations that keep nothing, by the name in their address."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from calculators import avc, cost_control, guarantee, records
from calculators.fields import Field
from calculators.sheets import avc as avc_sheet
from calculators.sheets import cost_control as control_sheet
from calculators.sheets import guarantee as guarantee_sheet
from calculators.sheets.sheet import Sheet


class Calculator(NamedTuple):
    title: str
    fields: Sequence[Field]
    sheet: Callable[[Mapping[str, Any]], Sheet]


CALCULATORS = {
    "avc": Calculator(
        "Additional pension from AVCs",
        avc.FIELDS,
        lambda given: avc_sheet.sheet(given, records.later_editions()),
    ),
    "guarantee": Calculator("Funding guarantee", guarantee.FIELDS, guarantee_sheet.sheet),
    "cost-control": Calculator("Cost control test", cost_control.FIELDS, control_sheet.sheet),
}
