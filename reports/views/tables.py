from dataclasses import replace

from django.http import Http404, HttpResponseBase

from accounts.access import PARTICIPANTS, Request, allow
from core.exhibits.spreadsheets.writers import write_csv, write_xlsx
from core.responses import attachment
from measures.measure import Aim
from reports.flag_data import flag_table
from reports.material import WORKING
from reviews.flag_tables import FULL_NAME, Selection, measures_of
from reviews.viewing import Viewing


@allow(*PARTICIPANTS)
def table_file(request: Request, slug: str, aim: Aim, format: str) -> HttpResponseBase:
    """The rows that the page shows, in the order chosen there or else by name."""
    if format not in ("csv", "xlsx"):
        raise Http404
    viewing = Viewing.asked_for(request, slug)
    snapshot = viewing.snapshot()
    selection = Selection.of(request.GET)
    funds = replace(selection, sort=selection.sort or FULL_NAME).rows(
        snapshot, measures_of(aim, snapshot)
    )
    table = flag_table(aim, snapshot, funds)
    status = viewing.edition.status if viewing.edition else WORKING
    notice = f"{status} {snapshot.notice}".strip()
    if format == "csv":
        data = write_csv(table, notice)
    else:
        data = write_xlsx(snapshot.name, [table], [notice])
    return attachment(data, f"{slug}-{aim}.{format}")
