from django.urls import path

from funds.lookup import FUND, ROUND
from measures.measure import Aim
from reviews.views import (
    compliance,
    consistency,
    funds,
    queries,
    queue,
    reference,
    remedial,
    rounds,
    rules,
    tables,
)

urlpatterns = [
    path("rounds/new/", rounds.open_round, name="open-round"),
    path(ROUND, rounds.overview, name="round"),
    path(f"{ROUND}settings/", rounds.settings, name="round-settings"),
    path(f"{ROUND}state/<slug:action>/", rounds.transition, name="transition"),
    path(f"{ROUND}commentary/", rounds.commentary, name="commentary"),
    *(path(f"{ROUND}{aim}/", tables.flag_table, {"aim": aim}, name=aim) for aim in Aim),
    path(f"{ROUND}workings.xlsx", funds.workings_workbook, name="round-workings"),
    path(f"{ROUND}rules/", rules.rule_book, name="rule-book"),
    path(f"{ROUND}rules/edit/", rules.edit_rules, name="edit-rules"),
    path(f"{ROUND}what-if/", rules.round_what_if, name="round-what-if"),
    path(f"{ROUND}reference/", reference.reference, name="reference"),
    path(f"{ROUND}queue/", queue.review_queue, name="queue"),
    path(f"{ROUND}queue/next/", queue.next_in_queue, name="next-fund"),
    path(f"{ROUND}queue/greens/", queue.approve_greens, name="approve-greens"),
    path(f"{ROUND}compliance/", compliance.compliance, name="compliance"),
    path(f"{ROUND}consistency/", consistency.consistency, name="consistency"),
    path(f"{ROUND}remedial-steps/", remedial.steps, name="remedial-steps"),
    path(FUND, funds.fund_page, name="fund"),
    path(f"{FUND}measures/<slug:measure>/", funds.measure_page, name="measure"),
    path(f"{FUND}workings.xlsx", funds.workings_workbook, name="workings"),
    path(f"{FUND}what-if/", funds.what_if, name="what-if"),
    path(f"{FUND}reference/", reference.fund_reference, name="fund-reference"),
    path(f"{FUND}queries/", queries.fund_queries, name="queries"),
    path(f"{FUND}notes/", queries.notes, name="notes"),
    path(f"{FUND}compliance/", compliance.fund_compliance, name="fund-compliance"),
    path("flags/<int:pk>/", funds.decide, name="decide"),
    path(
        "submissions/<int:pk>/measures/<slug:measure>/",
        funds.version_measure,
        name="version-measure",
    ),
    path("submissions/<int:pk>/send-back/", queries.send_back, name="send-back"),
    path("remedial-steps/<int:pk>/", remedial.step, name="remedial-step"),
]
