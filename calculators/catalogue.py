"""The calculations that keep nothing, by the name in their address."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from calculators import avc, cost_control, examples, guarantee, records
from calculators.fields import Field
from calculators.sheets import avc as avc_sheet
from calculators.sheets import cost_control as control_sheet
from calculators.sheets import guarantee as guarantee_sheet
from calculators.sheets.sheet import Sheet


class Calculator(NamedTuple):
    title: str
    purpose: str
    fields: Sequence[Field]
    sheet: Callable[[Mapping[str, Any]], Sheet]
    example: examples.Example
    # The names of the fields that most people can leave as they are.
    further: Sequence[str] = ()
    further_note: str = ""


CALCULATORS = {
    "avc": Calculator(
        "Additional pension from AVCs",
        "Work out the pension that a member's additional voluntary contributions (AVCs) buy in the "
        "Local Government Pension Scheme in Scotland.",
        avc.FIELDS,
        lambda given: avc_sheet.sheet(given, records.later_editions()),
        examples.AVC,
    ),
    "guarantee": Calculator(
        "Funding guarantee",
        "Work out what a government guarantor must pay when a fund falls below its target funding "
        "level.",
        guarantee.FIELDS,
        guarantee_sheet.sheet,
        examples.GUARANTEE,
        ("years", "expenses", "surplus", "targets"),
        "The targets start as those of the Scottish Homes Pension Fund.",
    ),
    "cost-control": Calculator(
        "Cost control test",
        "Test whether an unfunded public service scheme's costs have moved more than 3% of pay "
        "from its employer cost cap.",
        cost_control.FIELDS,
        control_sheet.sheet,
        examples.COST_CONTROL,
    ),
}
