"""The checks on a return's figures, once they have been read."""

from funds.reference import Reference
from funds.rulebook import RuleBook
from submissions.checks import agreement, completeness, open_rows, plausibility
from submissions.findings import Finding, errors_first
from submissions.returns import FundReturn


def check_return(
    fund_return: FundReturn,
    rules: RuleBook,
    reference: Reference | None = None,
    last_round: FundReturn | None = None,
) -> list[Finding]:
    """Every finding, the reader's among them, with the errors first."""
    findings = [
        *fund_return.findings,
        *open_rows.check(fund_return),
        *completeness.check(fund_return, reference, rules),
        *plausibility.check(fund_return, rules, reference),
        *agreement.check(fund_return),
    ]
    if last_round:
        findings += plausibility.against_last_round(fund_return, last_round)
    return errors_first(findings)
