"""Which items of a return the flags are worked out from."""

from measures.register import MEASURES
from submissions.spec.fuller import STATUSES

_KEYS = {
    "local.assets",
    "local.liabilities",
    "sab.assets",
    "sab.liabilities",
    "sab.liabilities_active",
    "sab.liabilities_deferred",
    "sab.liabilities_pensioner",
    "sab.future_service_cost",
    "sab.future_service_cost_includes_members",
    "contributions.payroll_1",
    "contributions.average_employer_rate",
    "contributions.employee_rate",
    "contributions.employer_paid_first_year",
    "plan.deficit_end_year",
    "plan.horizon_end_year",
    "other.non_statutory_share",
    "assets.expected_return",
    "assets.return_seeking_share",
    *(f"members.active.{sex}.number" for sex in ("male", "female", "all")),
    *(
        f"members.{status}.{sex}.amount"
        for status in STATUSES
        if status != "deferred"
        for sex in ("male", "female", "all")
    ),
}


def feeds_a_flag(key: str) -> bool:
    is_named = any(key in measure.every_input for measure in MEASURES.values())
    return is_named or key in _KEYS or key.startswith("mix.")
