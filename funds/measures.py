"""The names of the measures, which rule books, reference data and returns all refer to."""

SOLVENCY = {
    "open_fund": "Open fund",
    "sab_funding_level": "SAB funding level",
    "non_statutory": "Non-statutory members",
    "asset_shock": "Asset shock",
    "employer_default": "Employer default",
}
COST_EFFICIENCY = {
    "deficit_period": "Deficit period",
    "required_return": "Required return",
    "repayment_shortfall": "Repayment shortfall",
    "return_scope": "Return scope",
    "deficit_reconciliation": "Deficit reconciliation",
    "surplus_retention": "Surplus retention",
}
MEASURES = SOLVENCY | COST_EFFICIENCY
