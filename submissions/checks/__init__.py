"""The checks on a return's figures, once they have been read."""

from funds.reference import Reference
from funds.rulebook import RuleBook
from submissions.checks import agreement, completeness, open_rows, plausibility
from submissions.findings import Finding, errors_first
from submissions.returns import FundReturn


def check_return(
    found: FundReturn,
    rules: RuleBook,
    reference: Reference | None = None,
    last_round: FundReturn | None = None,
) -> list[Finding]:
    """Every finding, the reader's among them, with the errors first."""
    return errors_first(
        [
            *found.findings,
            *open_rows.check(found),
            *completeness.check(found, reference, rules),
            *plausibility.check(found, rules, reference),
            *agreement.check(found),
            *(plausibility.against_last_round(found, last_round) if last_round else ()),
        ]
    )
