"""Valuing members on the site, and adopting the result as a fund's reference figures."""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.base import File

from accounts.access import REVIEWER, NotNow, require
from accounts.models import User
from funds.changes import editing, reassess
from funds.models import Entry
from funds.reference import Reference
from funds.reference_data import update_reference
from funds.rulebook import RuleBook
from metrics.case import figures_of
from metrics.engine import assess_fund
from modelling import runs
from modelling.models import Membership, Run
from modelling.parameter_form import refusal_of
from modelling.parameters import BadParameter
from modelling.valuation import memberships
from modelling.valuation.engine.sensitivities import SENSITIVITIES
from modelling.valuation.readers.mortality import read_mortality
from submissions.findings import ERROR
from submissions.reading.tables.reference import KINDS
from submissions.reading.values import within
from submissions.returns import FundReturn
from submissions.services.reading_once import read_without_keeping

IN_A_PART = 250_000
BEST = "Best estimate"
# The Scheme Advisory Board's standard basis.
SAB = "SAB basis"
GIVEN = "Your basis"
RATES = ("discount_rate", "pension_increases", "earnings_growth")
_STANDARDISED = ("promotional_pay", "commutation", "fifty_fifty")


def _from_rules(rules: RuleBook, name: str) -> dict[str, Any]:
    rates = {rate: rules.number(f"{name}.{rate}") for rate in RATES}
    return rates | {"valuation_date": rules.valuation_date.isoformat()}


def _signed(entry: Entry) -> FundReturn:
    version = entry.submissions.in_force().first()
    if version is None:
        raise NotNow("The fund has no signed return to check its members against. Sign one first.")
    return version.fund_return


def _fund_bases(
    entry: Entry, fund_return: FundReturn, given: dict[str, Any]
) -> dict[str, dict[str, Any]]:
    from modelling.valuation.engine.mortality import EXPECTANCIES

    rules = entry.round.rules
    fixed = given.keys() & {*RATES, "valuation_date"}
    if fixed:
        raise BadParameter(f"“{min(fixed)}” comes from the round's rule book: take it out.")
    if "mortality" not in given:
        given["mortality"] = {name: fund_return.number(f"life.{name}") for name in EXPECTANCIES}
        if None in given["mortality"].values():
            raise BadParameter(
                "The signed return lacks a life expectancy: give all four, or a mortality table.",
                "mortality",
            )
    limits = {name: rules.limit(f"sab.{name}") for name in _STANDARDISED}
    standard = {name: value for name, value in limits.items() if value is not None}
    return {
        BEST: given | _from_rules(rules, "best_estimate"),
        SAB: given | standard | _from_rules(rules, "sab"),
    }


def _whole_cost_of_accrual(fund_return: FundReturn) -> float | None:
    """The return's cost on the SAB basis, including the members' share."""
    cost = fund_return.number("sab.future_service_cost")
    member_rate = fund_return.number("contributions.employee_rate")
    includes_members = fund_return.values().get("sab.future_service_cost_includes_members")
    if includes_members == "yes":
        return cost
    if includes_members == "no" and cost is not None and member_rate is not None:
        return cost + member_rate
    return None


def _figures_to_compare(fund_return: FundReturn, rules: RuleBook) -> dict[str, Any]:
    restated = assess_fund(figures_of(fund_return), Reference(), rules)
    return {
        "active": fund_return.number("sab.liabilities_active"),
        "deferred": fund_return.number("sab.liabilities_deferred"),
        "pensioner": fund_return.number("sab.liabilities_pensioner"),
        "total": fund_return.number("sab.liabilities"),
        "cost": _whole_cost_of_accrual(fund_return),
        "member_rate": fund_return.number("contributions.employee_rate"),
        "restated_total": restated.liabilities,
        "restated_employer_cost": restated.employer_cost,
    }


def _begin(user: User, entry: Entry | None, inputs: dict[str, Any]) -> Run:
    round = entry.round if entry else None
    run = Run(kind=Run.Kind.VALUATION, round=round, entry=entry, by=user, inputs=inputs)
    run.organisation_id = user.organisation_id
    return runs.begin(run, len(inputs["parts"]))


def start(
    user: User,
    entry: Entry | None,
    files: Sequence[Membership],
    basis: str,
    mortality: File[bytes] | None = None,
) -> Run:
    """A fund is valued on its round's two bases. An unfunded scheme's basis is all in `basis`."""
    from modelling.valuation.engine.assumptions import (
        basis_from_toml,
        read_assumptions,
        with_defaults,
    )

    memberships.check_party(user, entry)
    usable = Membership.objects.visible_to(user).filter(entry=entry).usable()
    if not files or not set(files) <= set(usable):
        raise ValidationError("Choose membership files that have been read, and are not deleted.")
    try:
        given = with_defaults(basis_from_toml(basis))
        if mortality:
            given["mortality"] = read_without_keeping(
                read_mortality, mortality, str(given.get("mortality_sheet", ""))
            )
        bases = {GIVEN: given}
        if entry:
            fund_return = _signed(entry)
            bases = _fund_bases(entry, fund_return, given)
        day = min(read_assumptions(each).valuation_date for each in bases.values())
    except BadParameter as error:
        raise refusal_of(error) from error
    memberships.check_apart(files)
    summary = memberships.summed(files, day)
    inputs = {
        "bases": json.loads(json.dumps(bases, default=str)),
        "files": [{"name": sent.name, "checksum": sent.checksum} for sent in files],
        "parts": [[sent.pk, first] for sent in files for first in range(0, sent.count, IN_A_PART)],
        "members": summary,
        "reconciliation": [],
        "return": None,
        "with_sensitivities": False,
    }
    if entry:
        inputs["reconciliation"] = memberships.reconciled(summary, fund_return)
        inputs["return"] = _figures_to_compare(fund_return, entry.round.rules)
    return _begin(user, entry, inputs)


def add_sensitivities(user: User, run: Run) -> Run:
    memberships.check_party(user, run.entry)
    if run.kind != Run.Kind.VALUATION or not run.is_done:
        raise NotNow("Only a finished valuation has sensitivities.")
    wanted = {pk for pk, _ in run.inputs["parts"]}
    if Membership.objects.filter(pk__in=wanted).usable().count() < len(wanted):
        raise NotNow("The members have been deleted. Upload them again, and start a new valuation.")
    return _begin(user, run.entry, run.inputs | {"with_sensitivities": True})


@lru_cache(maxsize=4)
def _read_bases(inputs: str) -> dict[str, Any]:
    """Takes JSON so that it can be cached, since each part of a run needs the same bases."""
    from modelling.valuation.engine.assumptions import read_assumptions

    given, with_sensitivities = json.loads(inputs)
    bases = {name: read_assumptions(given[name]) for name in (BEST, SAB, GIVEN) if name in given}
    if with_sensitivities:
        main = next(iter(bases.values()))
        bases |= {name: main.varied(change) for name, change in SENSITIVITIES.items()}
    return bases


def _bases(run: Run) -> dict[str, Any]:
    return _read_bases(json.dumps([run.inputs["bases"], run.inputs["with_sensitivities"]]))


def do_part(run: Run, number: int) -> bytes:
    import numpy as np

    from modelling.valuation.engine.valuing import value

    pk, first = run.inputs["parts"][number]
    sent = Membership.objects.usable().filter(pk=pk).first()
    if sent is None:
        raise BadParameter("The members were deleted before they had been valued.")
    columns = memberships.figures_of(sent)
    members = {name: columns[name][first : first + IN_A_PART] for name in columns}
    try:
        return np.array([value(members, basis) for basis in _bases(run).values()]).tobytes()
    except BadParameter as error:
        raise BadParameter(f"{sent.name}: {error}") from error


def finish(run: Run, parts: Iterable[bytes]) -> dict[str, Any]:
    import numpy as np

    from modelling.valuation.engine.valuing import results

    bases = _bases(run)
    valued = np.sum([np.frombuffer(part) for part in parts], axis=0).reshape(len(bases), -1)
    by_basis = [
        {"name": name, **results(row, basis)}
        for (name, basis), row in zip(bases.items(), valued, strict=True)
    ]
    # The sensitivities follow the run's own bases.
    own_count = len(run.inputs["bases"])
    return {
        "valuations": by_basis[:own_count],
        "sensitivities": [each | {"payments": []} for each in by_basis[own_count:]],
    }


def as_data(run: Run) -> dict[str, Any]:
    return {name: value for name, value in (run.inputs | run.results).items() if name != "parts"}


def _check_adoptable(run: Run, entry: Entry, values: dict[str, float]) -> None:
    basis_then = run.inputs["bases"][BEST]
    basis_now = _from_rules(entry.round.rules, "best_estimate")
    if any(basis_then[key] != value for key, value in basis_now.items()):
        raise NotNow("The rule book's basis has changed since this run: value the fund again.")
    reconciliation = memberships.reconciled(run.inputs["members"], _signed(entry))
    if any(line.verdict == ERROR for line in reconciliation):
        raise NotNow(
            "The members are far from those in the signed return, so they may not be the whole "
            "fund. The valuation cannot be adopted."
        )
    if not all(within(value, KINDS[name].possible) for name, value in values.items()):
        raise NotNow("The results are outside the range that reference data allows.")


def adopt(user: User, run: Run, reason: str = "") -> None:
    """The measures then use its best estimates in place of the restated ones, and cite it."""
    require(user, REVIEWER)
    if run.kind != Run.Kind.VALUATION or not run.is_done or run.entry is None:
        raise NotNow("Only a finished valuation of a fund can be adopted.")
    best = run.results["valuations"][0]
    with editing(run.entry.round_id) as locked_round:
        entry = locked_round.entries.get(pk=run.entry.pk)
        values = {"best_estimate_liabilities": round(best["liabilities"]["total"] / 1e6, 3)}
        if best["future_service_cost"] is not None:
            member_rate = _signed(entry).number("contributions.employee_rate")
            if member_rate is None:
                raise NotNow(
                    "The return does not give the members' contribution rate, so the employers' "
                    "cost cannot be worked out."
                )
            values["best_estimate_employer_cost"] = round(
                best["future_service_cost"] - member_rate, 3
            )
        _check_adoptable(run, entry, values)
        source = f"{run} of the fund's members"
        if best["illustrative"]:
            source += ", on illustrative assumptions"
        update_reference(entry, values, source, user, run.pk, reason)
        reassess(locked_round)
