from django.urls import path

from funds.lookup import FUND, ROUND
from measures.measure import Aim
from reports.views import audit, charts, downloads, tables

urlpatterns = [
    *(
        path(f"{ROUND}{aim}.<slug:format>", tables.table_file, {"aim": aim}, name=f"{aim}-file")
        for aim in Aim
    ),
    path("downloads/", downloads.downloads, name="downloads"),
    path("downloads/<int:pk>/", downloads.progress, name="report-file"),
    path("downloads/<int:pk>/file/", downloads.contents, name="report-contents"),
    path(f"{ROUND}downloads/", downloads.downloads, name="round-downloads"),
    path(f"{ROUND}report.<slug:format>", downloads.report, name="report"),
    path(f"{FUND}summary.pdf", downloads.report, {"format": "pdf"}, name="fund-report"),
    path(f"{ROUND}findings/", charts.findings, name="findings"),
    path(f"{ROUND}scheme/", charts.scheme, name="scheme"),
    path(f"{ROUND}charts/<slug:key>/", charts.chart, name="chart"),
    path(f"{ROUND}audit/", audit.round_trail, name="audit"),
    path(f"{FUND}audit/", audit.fund_trail, name="fund-audit"),
]
