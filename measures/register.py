"""Every measure, in the order in which pages and reports show them."""

from measures.cost_efficiency.deficit_period import DEFICIT_PERIOD
from measures.cost_efficiency.deficit_reconciliation import DEFICIT_RECONCILIATION
from measures.cost_efficiency.large_surplus import LARGE_SURPLUS
from measures.cost_efficiency.repayment_shortfall import REPAYMENT_SHORTFALL
from measures.cost_efficiency.required_return import REQUIRED_RETURN
from measures.cost_efficiency.return_scope import RETURN_SCOPE
from measures.cost_efficiency.surplus_retention import SURPLUS_RETENTION
from measures.measure import Aim
from measures.solvency.asset_shock import ASSET_SHOCK
from measures.solvency.employer_default import EMPLOYER_DEFAULT
from measures.solvency.non_statutory import NON_STATUTORY
from measures.solvency.open_fund import OPEN_FUND
from measures.solvency.sab_funding_level import SAB_FUNDING_LEVEL

_IN_ORDER = (
    OPEN_FUND,
    SAB_FUNDING_LEVEL,
    NON_STATUTORY,
    ASSET_SHOCK,
    EMPLOYER_DEFAULT,
    DEFICIT_PERIOD,
    REQUIRED_RETURN,
    REPAYMENT_SHORTFALL,
    RETURN_SCOPE,
    DEFICIT_RECONCILIATION,
    SURPLUS_RETENTION,
    LARGE_SURPLUS,
)
MEASURES = {measure.key: measure for measure in _IN_ORDER}


def measure_names() -> dict[str, str]:
    """By key. Models take this function as their choices, so a new measure needs no migration."""
    return {key: measure.name for key, measure in MEASURES.items()}


def keys_for(aim: Aim) -> list[str]:
    return [key for key, measure in MEASURES.items() if measure.aim is aim]
