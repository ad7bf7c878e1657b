from django.urls import path

from funds.lookup import FUND, ROUND
from reports.views import audit, tables
from reviews.flag_tables import AIMS

urlpatterns = [
    *(
        path(f"{ROUND}{aim}.<slug:format>", tables.table_file, {"aim": aim}, name=f"{aim}-file")
        for aim in AIMS
    ),
    path(f"{ROUND}audit/", audit.round_trail, name="audit"),
    path(f"{FUND}audit/", audit.fund_trail, name="fund-audit"),
]
