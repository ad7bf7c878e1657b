"""Finding what a route names. What the person may not see is not found."""

from django.http import Http404
from django.shortcuts import get_object_or_404

from accounts.access import NotNow
from accounts.models import User
from calculators import records
from calculators.fields import Impossible
from calculators.models import UnfundedValuation
from calculators.sheets.sheet import Sheet
from reviews.viewing import Viewing


def find_valuation(user: User, pk: int) -> UnfundedValuation:
    return get_object_or_404(UnfundedValuation.objects.visible_to(user), pk=pk)


def find_guarantee_sheet(viewing: Viewing, fund: str) -> Sheet:
    snapshot, record = viewing.fund(fund)
    detail = viewing.details([record]).get(record.entry_id)
    terms = records.guarantee_of(record.entry_id)
    if not detail or not terms:
        raise Http404
    try:
        return records.fund_sheet(terms, detail.case(record.name, snapshot.rules))
    except Impossible as refusal:
        raise NotNow(str(refusal)) from refusal
