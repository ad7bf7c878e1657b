"""What the calculators keep: factors, guarantees and unfunded schemes' valuations."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.base import File
from django.db import transaction

from accounts import audit
from accounts.access import ACTUARY, PARTICIPANTS, REVIEWER, NotNow, require
from accounts.models import Organisation, User
from calculators import avc, guarantee, unfunded_fields
from calculators.avc_files import read_factors, work_cases
from calculators.fields import Impossible, read
from calculators.models import FactorEdition, Guarantee, UnfundedValuation
from calculators.sheets import guarantee as guarantee_sheet
from calculators.sheets.sheet import Sheet
from calculators.shipped import shipped
from calculators.unfunded import Valuation
from funds.changes import editing
from funds.models import Entry, Fund
from metrics.case import Case
from submissions.findings import Finding, has_errors
from submissions.services.reading_once import read_without_keeping
from submissions.spec import CURRENT, PREVIOUS


def load_shipped() -> None:
    """Once only, so that changes stand."""
    if UnfundedValuation.objects.filter(organisation=None).exists():
        return
    typed, agreed = shipped("firefighters"), shipped("guarantee")
    with transaction.atomic():
        UnfundedValuation.objects.create(scheme=typed["scheme"], date=typed["date"], typed=typed)
        for fund in Fund.objects.filter(name=agreed["fund"]):
            Guarantee.objects.get_or_create(
                fund=fund, defaults={n: agreed[n] for n in ("targets", "terms")}
            )


def later_editions() -> list[avc.Factors]:
    return [edition.factors for edition in FactorEdition.objects.all()]


def avc_cases(file: File[bytes]) -> list[dict[str, Any]]:
    """Neither the file nor its results are kept."""
    cases: list[dict[str, Any]] = read_without_keeping(work_cases, file, later_editions())
    return cases


def load_factors(user: User, file: File[bytes], effective: date, title: str) -> list[Finding]:
    """Returns the errors that stopped it, if any."""
    require(user, REVIEWER)
    if effective <= avc.first_edition().effective:
        raise ValidationError({"effective": f"Give a date after that of {avc.first_edition()}."})
    bands, findings = read_without_keeping(read_factors, file)
    if has_errors(findings):
        return list(findings)
    rows = [[*band[:3], *map(str, band[3:])] for band in bands]
    (edition := FactorEdition(effective=effective, title=title, bands=rows, by=user)).keep(file)
    with transaction.atomic():
        edition.save()
        audit.record(
            user,
            "factors",
            f"Loaded {edition.factors} (SHA-256 {edition.checksum}).",
            gad_only=True,
        )
    return []


def guarantee_of(entry_id: int) -> Guarantee | None:
    return Guarantee.objects.filter(fund__entries=entry_id).first()


def fund_sheet(held: Guarantee, case: Case) -> Sheet:
    """From the signed return's local assets and liabilities."""
    year, number = case.rules.year, case.fund_return.number
    position = {
        name: Decimal(repr(number(f"local.{name}", CURRENT))) for name in ("assets", "liabilities")
    }
    given = {**held.terms.get(str(year), {}), **position, "year": year, "targets": held.targets}
    assets, liabilities = (number(f"local.{name}", PREVIOUS) for name in position)
    before = (
        100 * assets / liabilities
        if assets and liabilities
        else number("local.funding_level", PREVIOUS)
    )
    return guarantee_sheet.sheet(
        given, {case.rules.previous_year: before} if before else {}, case.name
    )


def save_guarantee(user: User, entry: Entry, typed: Mapping[str, str], seen: int) -> None:
    """The fund's actuary gives a valuation's terms. Only a reviewer sets the targets."""
    require(user, ACTUARY, REVIEWER)
    guarantee.check_surplus(read(guarantee.TERMS, typed)["surplus"])
    with editing(entry.round_id) as round:
        held = guarantee_of(entry.pk) or Guarantee(fund=entry.fund)
        if user.is_actuary and (entry.firm_id != user.organisation_id or not held.pk):
            raise PermissionDenied
        if held.revision != seen:
            raise NotNow("The guarantee has changed since you opened it: look at it again.")
        if user.is_reviewer:
            held.targets = typed["targets"]
            if not guarantee.checked_targets(read([guarantee.TARGETS], typed)["targets"]):
                raise Impossible(targets="Give at least one target.")
        terms = {field.name: typed.get(field.name, "") for field in guarantee.TERMS}
        held.terms[str(round.rules.year)], held.revision = terms, seen + 1
        held.save()
        entry.record(
            user,
            "guarantee",
            f"Set the guarantee's terms to {terms}, with targets {held.targets!r}.",
        )


@transaction.atomic
def save_unfunded(
    user: User, given: Mapping[str, Any], shared_with: Organisation | None = None
) -> UnfundedValuation:
    require(user, *PARTICIPANTS)
    typed = {
        f.name: str(given[f.name])
        for f in unfunded_fields.FIELDS
        if given.get(f.name) not in (None, "")
    }
    inputs = Valuation(typed).inputs
    same = {"scheme": inputs["scheme"], "date": inputs["date"], "organisation": user.organisation}
    last = UnfundedValuation.objects.filter(**same).first()
    if last and (last.typed, last.shared_with) == (typed, shared_with):
        return last
    saved = UnfundedValuation.objects.create(**same, typed=typed, shared_with=shared_with, by=user)
    audit.record(user, "unfunded", f"Saved a version of the valuation of {saved}.", gad_only=True)
    return saved
