"""An employer schedule's totals against the whole-fund figures. The tolerances are ours."""

from typing import Any, NamedTuple

from submissions.checks.plausibility import members
from submissions.findings import ERROR, WARNING
from submissions.returns import FundReturn, show
from submissions.spec.items import ACCRUAL_COST, COUNT, PAYROLL, Kind

SMALL, LARGE = 0.02, 0.25


class Comparison(NamedTuple):
    label: str
    schedule: str
    whole_fund: str
    # "agrees", a severity, or nothing where either figure is absent.
    verdict: str


def compare(
    label: str, kind: Kind, summed: float | None, whole: float | None, scale: float = 0
) -> Comparison:
    verdict = ""
    if summed is not None and whole is not None:
        gap, size = abs(summed - whole), max(abs(summed), abs(whole), scale)
        verdict = ERROR if gap > LARGE * size else WARNING if gap > SMALL * size else "agrees"
    shown = ("Not given" if v is None else show(round(v, 2), kind) for v in (summed, whole))
    return Comparison(label, next(shown), next(shown), verdict)


def _all_members(fund_return: FundReturn) -> float | None:
    counts = [
        members(fund_return, status, "number") for status in ("active", "deferred", "pensioner")
    ]
    if None in counts:
        return None
    return sum(filter(None, (*counts, members(fund_return, "dependant", "number"))))


def against_whole_fund(totals: dict[str, Any], fund_return: FundReturn) -> list[Comparison]:
    # A schedule may give pay at the valuation date or in the certificate's first year.
    pays = (members(fund_return, "active", "amount"), fund_return.number("contributions.payroll_1"))
    given = [pay for pay in pays if pay is not None]
    pay = min(given, key=lambda p: abs(p - (totals["payroll"] or 0)), default=None)
    primary = fund_return.number("contributions.primary_rate")
    return [
        compare("Members", COUNT, sum(totals["groups"]), _all_members(fund_return)),
        compare("Payroll", PAYROLL, totals["payroll"], pay),
        compare("Primary rate, weighted by payroll", ACCRUAL_COST, totals["primary_rate"], primary),
        *(
            compare(
                f"Secondary contributions, year {year}",
                PAYROLL,
                summed,
                fund_return.number(f"contributions.secondary_{year}"),
                # They may net to nothing, so their gap is judged against all contributions.
                fund_return.number(f"contributions.total_{year}") or 0,
            )
            for year, summed in enumerate(totals["secondary"], 1)
        ),
    ]
