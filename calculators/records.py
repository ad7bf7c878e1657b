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
    """Store the published valuation and guarantee, but only once, so that later edits are kept."""
    if UnfundedValuation.objects.filter(organisation=None).exists():
        return
    typed, agreed = shipped("firefighters"), shipped("guarantee")
    with transaction.atomic():
        UnfundedValuation.objects.create(scheme=typed["scheme"], date=typed["date"], typed=typed)
        for fund in Fund.objects.filter(name=agreed["fund"]):
            Guarantee.objects.get_or_create(
                fund=fund, defaults={name: agreed[name] for name in ("targets", "terms")}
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
    rows = [
        [band.health, band.first, band.last, str(band.with_dependants), str(band.member_only)]
        for band in bands
    ]
    edition = FactorEdition(effective=effective, title=title, bands=rows, by=user)
    edition.keep(file)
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


def _previous_funding_level(case: Case) -> float | None:
    assets = case.fund_return.number("local.assets", PREVIOUS)
    liabilities = case.fund_return.number("local.liabilities", PREVIOUS)
    if assets and liabilities:
        return 100 * assets / liabilities
    return case.fund_return.number("local.funding_level", PREVIOUS)


def fund_sheet(stored: Guarantee, case: Case) -> Sheet:
    """From the signed return's local assets and liabilities."""
    year = case.rules.year
    given = {**stored.terms.get(str(year), {}), "year": year, "targets": stored.targets}
    for name in ("assets", "liabilities"):
        given[name] = Decimal(repr(case.fund_return.number(f"local.{name}", CURRENT)))
    previous_level = _previous_funding_level(case)
    earlier = {case.rules.previous_year: previous_level} if previous_level else {}
    return guarantee_sheet.sheet(given, earlier, case.name)


def save_guarantee(user: User, entry: Entry, typed: Mapping[str, str], seen: int) -> None:
    """The fund's actuary gives a valuation's terms. Only a reviewer sets the targets."""
    require(user, ACTUARY, REVIEWER)
    guarantee.check_surplus(read(guarantee.TERMS, typed)["surplus"])
    with editing(entry.round_id) as round:
        stored = guarantee_of(entry.pk) or Guarantee(fund=entry.fund)
        if user.is_actuary and (entry.firm_id != user.organisation_id or not stored.pk):
            raise PermissionDenied
        if stored.revision != seen:
            raise NotNow("The guarantee has changed since you opened it. Look at it again.")
        if user.is_reviewer:
            stored.targets = typed["targets"]
            if not guarantee.checked_targets(read([guarantee.TARGETS], typed)["targets"]):
                raise Impossible(targets="Give at least one target.")
        terms = {field.name: typed.get(field.name, "") for field in guarantee.TERMS}
        stored.terms[str(round.rules.year)] = terms
        stored.revision = seen + 1
        stored.save()
        entry.record(
            user,
            "guarantee",
            f"Set the guarantee's terms to {terms}, with targets {stored.targets!r}.",
        )


@transaction.atomic
def save_unfunded(
    user: User, given: Mapping[str, Any], shared_with: Organisation | None = None
) -> UnfundedValuation:
    require(user, *PARTICIPANTS)
    typed = {
        field.name: str(given[field.name])
        for field in unfunded_fields.FIELDS
        if given.get(field.name) not in (None, "")
    }
    inputs = Valuation(typed).inputs
    same = {"scheme": inputs["scheme"], "date": inputs["date"], "organisation": user.organisation}
    last = UnfundedValuation.objects.filter(**same).first()
    if last and (last.typed, last.shared_with) == (typed, shared_with):
        return last
    saved = UnfundedValuation.objects.create(**same, typed=typed, shared_with=shared_with, by=user)
    audit.record(user, "unfunded", f"Saved a version of the valuation of {saved}.", gad_only=True)
    return saved
