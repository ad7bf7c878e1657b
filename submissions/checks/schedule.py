"""An employer schedule's totals against the whole-fund figures. The tolerances are ours."""

from typing import Any, NamedTuple

from submissions.checks.plausibility import members
from submissions.findings import ERROR, WARNING
from submissions.returns import FundReturn, show
from submissions.spec.items import ACCRUAL_COST, COUNT, PAYROLL, Kind

# A gap of more than this share of the figures is a warning, or an error.
SMALL = 0.02
LARGE = 0.25


class Comparison(NamedTuple):
    label: str
    schedule: str
    whole_fund: str
    # "agrees", a severity, or nothing where either figure is absent.
    verdict: str


def _verdict(summed: float | None, whole: float | None, scale: float) -> str:
    if summed is None or whole is None:
        return ""
    gap = abs(summed - whole)
    size = max(abs(summed), abs(whole), scale)
    if gap > LARGE * size:
        return ERROR
    if gap > SMALL * size:
        return WARNING
    return "agrees"


def _shown(value: float | None, kind: Kind) -> str:
    if value is None:
        return "Not given"
    return show(round(value, 2), kind)


def compare(
    label: str, kind: Kind, summed: float | None, whole: float | None, scale: float = 0
) -> Comparison:
    verdict = _verdict(summed, whole, scale)
    return Comparison(label, _shown(summed, kind), _shown(whole, kind), verdict)


def _all_members(fund_return: FundReturn) -> float | None:
    counts = [
        members(fund_return, status, "number") for status in ("active", "deferred", "pensioner")
    ]
    if None in counts:
        return None
    return sum(filter(None, (*counts, members(fund_return, "dependant", "number"))))


def _nearest_pay(fund_return: FundReturn, payroll: float) -> float | None:
    """A schedule may give pay at the valuation date or in the certificate's first year."""
    pays = (members(fund_return, "active", "amount"), fund_return.number("contributions.payroll_1"))
    given = [pay for pay in pays if pay is not None]
    return min(given, key=lambda pay: abs(pay - payroll), default=None)


def against_whole_fund(totals: dict[str, Any], fund_return: FundReturn) -> list[Comparison]:
    pay = _nearest_pay(fund_return, totals["payroll"] or 0)
    primary = fund_return.number("contributions.primary_rate")
    members_listed = None if totals["groups"] is None else sum(totals["groups"])
    comparisons = [
        compare("Members", COUNT, members_listed, _all_members(fund_return)),
        compare("Payroll", PAYROLL, totals["payroll"], pay),
        compare("Primary rate, weighted by payroll", ACCRUAL_COST, totals["primary_rate"], primary),
    ]
    for year, summed in enumerate(totals["secondary"], 1):
        label = f"Secondary contributions, year {year}"
        whole = fund_return.number(f"contributions.secondary_{year}")
        # They may net to nothing, so their gap is judged against all contributions.
        scale = fund_return.number(f"contributions.total_{year}") or 0
        comparisons.append(compare(label, PAYROLL, summed, whole, scale))
    return comparisons
