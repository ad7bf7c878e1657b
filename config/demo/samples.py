"""Files to try, each made for one of the actuary's own fictional funds."""

from dataclasses import replace

from django.http import Http404, HttpResponseBase

from accounts.access import ACTUARY, Request, allow
from config.demo.loading import DATA
from config.demo.sample_report import write_sample_report
from config.demo.sign_in import is_demonstration
from core.responses import attachment
from funds.lookup import find_round
from funds.models import Entry
from submissions.reading.returns.expected import Expected
from submissions.reading.returns.files import read_returns
from submissions.returns import Figure, FundReturn
from submissions.services.uploads import fileable
from submissions.spec import CURRENT
from submissions.writing.template import write_template

KINDS = ("report", "good", "faulty")


def _spoil(fund_return: FundReturn) -> None:
    """A fraction typed for a percentage, a broken formula, and a slip of the finger."""
    figures = fund_return.figures
    figures["local.discount_rate_past", CURRENT] = Figure(None, seen="0.044")
    figures["sab.liabilities", CURRENT] = Figure(None, seen="#REF!")
    level = figures["local.funding_level", CURRENT]
    figures["local.funding_level", CURRENT] = replace(
        level, value=round((level.number or 0) + 10, 1)
    )


def _how_far_along(entry: Entry) -> tuple[bool, int]:
    """Sorts unsigned funds first, so that after one sample is signed the next is for another."""
    return entry.submissions.in_force().exists(), entry.submissions.exclude(signed_at=None).count()


@allow(ACTUARY)
def sample(request: Request, slug: str, kind: str) -> HttpResponseBase:
    round = find_round(request.user, slug)
    path = DATA / slug / "returns.csv"
    if not is_demonstration(request) or kind not in KINDS or not path.exists():
        raise Http404
    expected = Expected(round.rules.year, round.rules.previous_year, round.directory())
    returns = read_returns(path.read_bytes(), path.name, expected).funds
    own = [entry for entry in fileable(request.user, round) if entry.fund.name in returns]
    if not own:
        raise Http404
    entry = min(own, key=_how_far_along)
    name = entry.fund.name
    if kind == "report":
        report = write_sample_report(name, returns[name], round.rules)
        return attachment(report, f"{name} valuation {round.rules.year} (fictional).pdf")
    if kind == "faulty":
        _spoil(returns[name])
    return attachment(
        write_template(round.rules, name, returns[name], round.notice), f"{kind}-sample.xlsx"
    )
