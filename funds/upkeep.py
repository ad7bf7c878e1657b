"""Looking after the register: renaming, merging and retiring funds."""

from django.core.exceptions import ValidationError
from django.db import transaction

from accounts import audit
from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from funds.models import Fund
from funds.names import fold


def check_name(name: str, scheme_id: int, own_id: int | None = None) -> None:
    """Refuse a name that matches another fund's once case and punctuation are ignored."""
    if not fold(name):
        raise ValidationError({"name": "Give a name that has a letter or a digit in it."})
    for other in Fund.objects.filter(scheme=scheme_id).exclude(pk=own_id or 0):
        if fold(name) in map(fold, (other.name, *other.other_names)):
            raise ValidationError({"name": f"That could be taken for {other}."})


def _locked(user: User, fund: Fund) -> Fund:
    require(user, REVIEWER)
    return Fund.objects.select_for_update().get(pk=fund.pk)


@transaction.atomic
def rename(user: User, fund: Fund, name: str) -> None:
    """Files may still use the old name. The slug stays, since a fund's history is found by it."""
    fund = _locked(user, fund)
    check_name(name, fund.scheme_id, fund.pk)
    if name == fund.name:
        return
    old_name = fund.name
    fund.name = name
    fund.aliases = "\n".join(dict.fromkeys([*fund.aliases.splitlines(), old_name]))
    fund.save()
    audit.record(user, "fund-renamed", f"Renamed {old_name} as {name}.")


@transaction.atomic
def retire(user: User, fund: Fund, successor: Fund | None) -> None:
    """With a successor it is a merger, and the successor takes on its history and employers."""
    fund = _locked(user, fund)
    if fund.is_retired:
        raise NotNow(f"{fund} is already retired.")
    summary = f"Retired {fund}."
    if successor:
        successor = _locked(user, successor)
        is_alike = (successor.scheme_id, successor.fictional) == (fund.scheme_id, fund.fictional)
        if successor == fund or successor.is_retired or not is_alike:
            raise NotNow("A fund can merge only into another that is in use in the same scheme.")
        fund.predecessors.update(merged_into=successor)
        fund.employers.update(fund=successor)
        summary = f"Merged {fund} into {successor}."
    fund.is_retired, fund.merged_into = True, successor
    fund.save()
    audit.record(user, "fund-retired", summary)


@transaction.atomic
def restore(user: User, fund: Fund) -> None:
    fund = _locked(user, fund)
    fund.is_retired, fund.merged_into = False, None
    fund.save()
    audit.record(user, "fund-restored", f"Brought {fund} back into use.")
