"""The panels that a later app adds to an earlier app's page, by the place that the page offers.

A page offers a place with `{% panels "name" %}`. docs/architecture.md lists these.
"""

PAGE_PANELS = {
    "check.questions": ["metrics/panels/questions.html"],
    "version.flags": ["metrics/panels/version_flags.html"],
    "version.under_measure": ["reviews/panels/last_round.html"],
    "version.flag_counts": ["metrics/panels/flag_counts.html"],
    "comparison.flags": ["metrics/panels/flags_compared.html"],
    "decision.beside": ["reports/panels/place_among_funds.html"],
    "fund.after_flags": ["calculators/panels/guarantee.html", "reports/panels/among_others.html"],
}
