from collections.abc import Iterator
from typing import Any

from django.urls import URLPattern, path

from api.access import View, operation, route
from api.views import (
    adjustments,
    calculators,
    docs,
    flags,
    fund_decisions,
    memberships,
    queries,
    returns,
    rounds,
    runs,
)
from calculators.catalogue import CALCULATORS
from funds.lookup import FUND, ROUND
from reports.views import audit
from reviews.views import funds
from submissions.views import documents, uploads, versions


def download(page: Any, name: str, words: str, *query: str) -> View:
    """A file that a page offers, through that page's own view and rights."""

    def view(request: Any, **arguments: Any) -> Any:
        return page.__wrapped__(request, **arguments)

    view.__name__, view.__doc__ = f"get_{name}", words
    return route(operation("GET", page.roles, bytes, query=query)(view))


def _calculator_routes() -> Iterator[URLPattern]:
    for name in CALCULATORS:
        yield path(f"calculators/{name}/", route(calculators.calculating(name, as_pdf=False)))
        yield path(f"calculators/{name}.pdf", route(calculators.calculating(name, as_pdf=True)))


urlpatterns = [
    path("", docs.docs, name="api-docs"),
    path("schema/", docs.schema, name="api-schema"),
    path("rounds/", route(rounds.list_rounds)),
    path(ROUND, route(rounds.get_round)),
    path(f"{ROUND}state/", route(rounds.move_round)),
    path(f"{ROUND}commentary/", route(rounds.get_commentary, rounds.write_commentary)),
    path(f"{ROUND}funds/", route(rounds.list_funds)),
    path(f"{ROUND}uploads/", route(returns.list_uploads, returns.upload_returns)),
    path(f"{ROUND}flags/", route(flags.list_flags)),
    path(f"{ROUND}approve-greens/", route(flags.approve_greens)),
    path(f"{ROUND}report.<slug:format>", route(rounds.get_report)),
    path(
        f"{ROUND}template.xlsx",
        download(versions.blank_template, "template", "Gives the blank template."),
    ),
    path(
        f"{ROUND}workings.xlsx",
        download(
            funds.workings_workbook, "workings", "Gives the workings, as live formulas.", "edition"
        ),
    ),
    path(
        f"{ROUND}audit.csv",
        download(audit.round_trail_file, "audit_trail", "Gives the audit trail."),
    ),
    path(f"{ROUND}adjustments/", route(adjustments.list_adjustments)),
    path("adjustments/<int:pk>/approve/", route(adjustments.approve_adjustment)),
    path("adjustments/<int:pk>/reject/", route(adjustments.reject_adjustment)),
    path(f"{FUND}reference/", route(adjustments.get_reference, adjustments.change_reference)),
    path(f"{FUND}decision/", route(fund_decisions.get_fund_decision)),
    *(
        path(f"{FUND}decision/{action}/", route(view))
        for action, view in fund_decisions.ACTIONS.items()
    ),
    path(f"{FUND}submissions/", route(returns.list_submissions)),
    path(f"{FUND}documents/", route(returns.list_documents, returns.add_document)),
    path(f"{FUND}employers/", route(returns.upload_schedule)),
    path(f"{FUND}queries/", route(queries.list_queries, queries.ask)),
    path(f"{FUND}summary.pdf", route(rounds.get_fund_summary)),
    path(
        f"{FUND}template.xlsx",
        download(
            versions.fund_template,
            "fund_template",
            "Gives the template, with the fund's previous figures.",
        ),
    ),
    path("uploads/<int:pk>/", route(returns.get_upload)),
    path(
        "uploads/<int:pk>/original/",
        download(uploads.original, "original", "Gives the file as it was sent."),
    ),
    path(
        "uploads/<int:pk>/marked/",
        download(uploads.marked, "marked", "Gives the file with its faulty cells marked."),
    ),
    path("submissions/<int:pk>/", route(returns.get_submission)),
    path("submissions/<int:pk>/confirm/", route(returns.confirm_proposals)),
    path("submissions/<int:pk>/sign/", route(returns.sign_submission)),
    path("submissions/<int:pk>/send-back/", route(returns.send_back)),
    path("submissions/<int:pk>/what-if/", route(flags.what_if)),
    path(
        "submissions/<int:pk>/return.xlsx",
        download(versions.version_workbook, "workbook", "Gives the version, in the template."),
    ),
    path(
        "documents/<int:pk>/",
        download(documents.document, "document", "Gives a supporting document."),
    ),
    path("schedules/<int:pk>/accept/", route(returns.accept_schedule)),
    path("flags/<int:pk>/", route(flags.get_flag)),
    *(path(f"flags/<int:pk>/{action}/", route(view)) for action, view in flags.DECISIONS.items()),
    path(f"{ROUND}projections/", route(runs.start_projection)),
    *_calculator_routes(),
    path("calculators/avc/cases/", route(calculators.avc_cases)),
    path("calculators/unfunded/", route(calculators.list_unfunded, calculators.save_unfunded)),
    path("calculators/unfunded/<int:pk>/", route(calculators.get_unfunded)),
    path("calculators/unfunded/<int:pk>/valuation.pdf", route(calculators.get_unfunded_pdf)),
    path(f"{FUND}guarantee/", route(calculators.get_guarantee)),
    path(f"{FUND}members/", route(memberships.upload_members)),
    path(f"{FUND}valuations/", route(memberships.value_members)),
    path("memberships/<int:pk>/", route(memberships.get_membership)),
    path("memberships/<int:pk>/delete/", route(memberships.delete_members)),
    path("runs/<int:pk>/sensitivities/", route(memberships.add_sensitivities)),
    path("runs/<int:pk>/adopt/", route(memberships.adopt_valuation)),
    path("runs/<int:pk>/", route(runs.get_run)),
    path("runs/<int:pk>/cancel/", route(runs.cancel_run)),
    path("queries/<int:pk>/reply/", route(queries.reply)),
    path("queries/<int:pk>/close/", route(queries.close)),
]
