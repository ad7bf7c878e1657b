from django.urls import path

from funds.lookup import FUND, ROUND
from reports.views import audit, charts, downloads, memberships, runs, tables
from reviews.flag_tables import AIMS

urlpatterns = [
    *(
        path(f"{ROUND}{aim}.<slug:format>", tables.table_file, {"aim": aim}, name=f"{aim}-file")
        for aim in AIMS
    ),
    path("downloads/", downloads.downloads, name="downloads"),
    path("downloads/<int:pk>/", downloads.progress, name="report-file"),
    path("downloads/<int:pk>/file/", downloads.contents, name="report-contents"),
    path(f"{ROUND}downloads/", downloads.downloads, name="round-downloads"),
    path(f"{ROUND}report.<slug:format>", downloads.report, name="report"),
    path(f"{FUND}summary.pdf", downloads.report, {"format": "pdf"}, name="fund-report"),
    path(f"{ROUND}scheme/", charts.scheme, name="scheme"),
    path(f"{ROUND}charts/<slug:key>/", charts.chart, name="chart"),
    path(f"{ROUND}projections/", runs.projection_list, name="projections"),
    path(f"{FUND}projections/", runs.projection_list, name="fund-projections"),
    path(f"{FUND}members/", memberships.members, name="members"),
    path(f"{FUND}fictional-members.csv", memberships.invented, name="fictional-members"),
    path("memberships/", memberships.members, name="scheme-members"),
    path("memberships/<int:pk>/", memberships.membership, name="membership"),
    path("runs/<int:pk>/", runs.run_page, name="run"),
    path("runs/<int:pk>/results.<slug:format>", runs.run_file, name="run-file"),
    path(f"{ROUND}audit/", audit.round_trail, name="audit"),
    path(f"{FUND}audit/", audit.fund_trail, name="fund-audit"),
]
