"""Valuing members on the site, and adopting the result as a fund's reference figures."""

import json
from collections.abc import Iterable, Iterator, Sequence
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
BEST, SAB, GIVEN = "Best estimate", "SAB basis", "Your basis"
_RATES = ("discount_rate", "pension_increases", "earnings_growth")
_STANDARDISED = ("promotional_pay", "commutation", "fifty_fifty")


def _from_rules(rules: RuleBook, name: str) -> dict[str, Any]:
    rates = {rate: rules.number(f"{name}.{rate}") for rate in _RATES}
    return rates | {"valuation_date": rules.valuation_date.isoformat()}


def _signed(entry: Entry) -> FundReturn:
    if version := entry.submissions.in_force().first():
        return version.fund_return
    raise NotNow("The fund has no signed return to set its members against.")


def _fund_bases(
    entry: Entry, fund_return: FundReturn, given: dict[str, Any]
) -> dict[str, dict[str, Any]]:
    from modelling.valuation.engine.mortality import EXPECTANCIES

    rules = entry.round.rules
    if fixed := given.keys() & {*_RATES, "valuation_date"}:
        raise BadParameter(f"“{min(fixed)}” comes from the round's rule book: take it out.")
    if "mortality" not in given:
        given["mortality"] = lives = {
            name: fund_return.number(f"life.{name}") for name in EXPECTANCIES
        }
        if None in lives.values():
            raise BadParameter(
                "The return lacks a life expectancy, so a table of mortality is needed."
            )
    limits = {name: rules.limit(f"sab.{name}") for name in _STANDARDISED}
    standard = {name: value for name, value in limits.items() if value is not None}
    return {
        BEST: given | _from_rules(rules, "best_estimate"),
        SAB: given | standard | _from_rules(rules, "sab"),
    }


def _compared(fund_return: FundReturn, rules: RuleBook) -> dict[str, Any]:
    restated = assess_fund(figures_of(fund_return), Reference(), rules)
    cost, members = (
        fund_return.number("sab.future_service_cost"),
        fund_return.number("contributions.employee_rate"),
    )
    whole = {"yes": cost, "no": None if cost is None or members is None else cost + members}
    return {
        **{
            s: fund_return.number(f"sab.liabilities_{s}")
            for s in ("active", "deferred", "pensioner")
        },
        "total": fund_return.number("sab.liabilities"),
        "cost": whole.get(
            str(fund_return.values().get("sab.future_service_cost_includes_members"))
        ),
        "member_rate": members,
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
        found = _signed(entry) if entry else FundReturn()
        bases = _fund_bases(entry, found, given) if entry else {GIVEN: given}
        day = min(read_assumptions(each).valuation_date for each in bases.values())
    except BadParameter as error:
        raise ValidationError(str(error)) from error
    memberships.check_apart(files)
    summary = memberships.summed(files, day)
    inputs = {
        "bases": json.loads(json.dumps(bases, default=str)),
        "files": [{"name": sent.name, "checksum": sent.checksum} for sent in files],
        "parts": [[sent.pk, first] for sent in files for first in range(0, sent.count, IN_A_PART)],
        "members": summary,
        "reconciliation": memberships.reconciled(summary, found) if entry else [],
        "return": _compared(found, entry.round.rules) if entry else None,
        "with_sensitivities": False,
    }
    return _begin(user, entry, inputs)


def add_sensitivities(user: User, run: Run) -> Run:
    memberships.check_party(user, run.entry)
    if run.kind != Run.Kind.VALUATION or not run.is_done:
        raise NotNow("Only a finished valuation has sensitivities.")
    wanted = {pk for pk, _ in run.inputs["parts"]}
    if Membership.objects.filter(pk__in=wanted).usable().count() < len(wanted):
        raise NotNow("Its members have been deleted: upload them again, and start a new valuation.")
    return _begin(user, run.entry, run.inputs | {"with_sensitivities": True})


@lru_cache(maxsize=4)
def _read_bases(inputs: str) -> dict[str, Any]:
    from modelling.valuation.engine.assumptions import read_assumptions

    given, more = json.loads(inputs)
    bases = {name: read_assumptions(given[name]) for name in (BEST, SAB, GIVEN) if name in given}
    main = next(iter(bases.values()))
    return bases | {name: main.varied(change) for name, change in SENSITIVITIES.items() if more}


def _bases(run: Run) -> dict[str, Any]:
    return _read_bases(json.dumps([run.inputs["bases"], run.inputs["with_sensitivities"]]))


def do_part(run: Run, number: int) -> bytes:
    import numpy as np

    from modelling.valuation.engine.valuing import value

    pk, first = run.inputs["parts"][number]
    if (sent := Membership.objects.usable().filter(pk=pk).first()) is None:
        raise BadParameter("The members were deleted before they had been valued.")
    held = memberships.figures_of(sent)
    members = {name: held[name][first : first + IN_A_PART] for name in held}
    try:
        return np.array([value(members, basis) for basis in _bases(run).values()]).tobytes()
    except BadParameter as error:
        raise BadParameter(f"{sent.name}: {error}") from error


def finish(run: Run, parts: Iterable[bytes]) -> dict[str, Any]:
    import numpy as np

    from modelling.valuation.engine.valuing import results

    bases = _bases(run)
    valued = np.sum([np.frombuffer(part) for part in parts], axis=0).reshape(len(bases), -1)
    found = [
        {"name": name, **results(row, basis)}
        for (name, basis), row in zip(bases.items(), valued, strict=True)
    ]
    main = len(run.inputs["bases"])
    return {
        "valuations": found[:main],
        "sensitivities": [each | {"payments": []} for each in found[main:]],
    }


def as_data(run: Run) -> dict[str, Any]:
    return {name: value for name, value in (run.inputs | run.results).items() if name != "parts"}


def _obstacles(run: Run, entry: Entry, values: dict[str, float]) -> Iterator[str]:
    basis = run.inputs["bases"][BEST]
    if any(
        basis[key] != value
        for key, value in _from_rules(entry.round.rules, "best_estimate").items()
    ):
        yield "The rule book's basis has changed since this run: value the fund again."
    if any(
        line.verdict == ERROR
        for line in memberships.reconciled(run.inputs["members"], _signed(entry))
    ):
        yield (
            "The members are far from those in the signed return, so they may not be the whole "
            "fund."
        )
    if not all(within(value, KINDS[name].possible) for name, value in values.items()):
        yield "The results are outside the range that reference data allows."


def adopt(user: User, run: Run) -> None:
    """The measures then use its best estimates in place of the restated ones, and cite it."""
    require(user, REVIEWER)
    if run.kind != Run.Kind.VALUATION or not run.is_done or run.entry is None:
        raise NotNow("Only a finished valuation of a fund can be adopted.")
    best = run.results["valuations"][0]
    with editing(run.entry.round_id) as held:
        entry = held.entries.get(pk=run.entry.pk)
        values = {"best_estimate_liabilities": round(best["liabilities"]["total"] / 1e6, 3)}
        if best["future_service_cost"] is not None:
            if (members := _signed(entry).number("contributions.employee_rate")) is None:
                raise NotNow("The return gives no member rate, which the employer's cost needs.")
            values["best_estimate_employer_cost"] = round(best["future_service_cost"] - members, 3)
        if obstacle := next(_obstacles(run, entry, values), None):
            raise NotNow(obstacle)
        source = f"{run} of the fund's members" + ", on illustrative assumptions" * bool(
            best["illustrative"]
        )
        update_reference(entry, values, source, user, run.pk)
        reassess(held)
