"""A round's results as a pandas DataFrame, for use in a notebook."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from measures.register import MEASURES
from metrics.engine.assess import FundAssessment
from metrics.engine.ranks import Key

if TYPE_CHECKING:
    import pandas

_TYPES = {
    "fund": "object",
    "measure": "string",
    "value": "float64",
    "unit": "string",
    "status": "string",
    "flag": "string",
    "rank": "Int64",
    "close": "bool",
    "missing": "object",
    "reason": "string",
}


def to_frame(funds: Mapping[Key, FundAssessment]) -> "pandas.DataFrame":
    """What `assess_round` returns, with a row for each fund and measure."""
    # Importing pandas takes longer than assessing a round, so the commands must not do it.
    import pandas

    rows = [
        {"fund": fund, "measure": measure, "unit": MEASURES[measure].unit, **outcome.to_data()}
        for fund, assessment in funds.items()
        for measure, outcome in assessment.measures.items()
    ]
    return pandas.DataFrame(rows, columns=list(_TYPES)).astype(_TYPES)
