"""A fictional fund at 2025 that is over 200% funded, has a nil employer rate and much more pay."""

from tests.figures import long_file

DASHBOARD = {
    "local.funding_level": (207.0, ""),
    "local.funding_level_change": (80.0, ""),
    "local.assets": (4140.0, ""),
    "local.liabilities": (2000.0, ""),
    "local.surplus": (2140.0, ""),
    "local.discount_rate_past": (5.9, 4.2),
    "local.discount_rate_future": (5.9, 4.2),
    "local.pension_increases": (2.3, 2.7),
    "sab.assets": (4140.0, ""),
    "sab.liabilities": (2300.0, ""),
    "sab.funding_level": (180.0, ""),
    "sab.funding_level_change": (45.0, ""),
    "contributions.primary_rate": (15.0, 20.0),
    "contributions.average_employer_rate": (0.0, 22.0),
    "contributions.employee_rate": (6.5, 6.5),
    **{f"contributions.secondary_{year}": (-45.0, 4.0) for year in (1, 2, 3)},
    **{f"contributions.total_{year}": (0.0, 44.0) for year in (1, 2, 3)},
    **{f"contributions.payroll_{year}": (300.0, 200.0) for year in (1, 2, 3)},
}


def well_funded_file(name):
    return long_file({name: DASHBOARD})
