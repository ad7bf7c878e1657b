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
from modelling.valuation.readers.improvements import read_improvements
from modelling.valuation.readers.mortality import read_mortality
from modelling.valuation.scaling import Scaling, scaling_of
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
_IMPROVEMENT = "mortality_improvement"
_SAB_IMPROVEMENT = "sab_mortality_improvement"


def _from_rules(rules: RuleBook, name: str) -> dict[str, Any]:
    rates = {rate: rules.number(f"{name}.{rate}") for rate in RATES}
    return rates | {"valuation_date": rules.valuation_date.isoformat()}


def _sab_from_rules(rules: RuleBook) -> dict[str, Any]:
    limits = {name: rules.limit(f"sab.{name}") for name in _STANDARDISED}
    standard = {name: value for name, value in limits.items() if value is not None}
    return standard | _from_rules(rules, "sab")


def _signed(entry: Entry) -> FundReturn:
    version = entry.submissions.in_force().first()
    if version is None:
        raise NotNow("The fund has no signed return to check its members against. Sign one first.")
    return version.fund_return


def _fund_bases(
    entry: Entry, fund_return: FundReturn, given: dict[str, Any]
) -> dict[str, dict[str, Any]]:
    from modelling.valuation.engine.assumptions import check_improvement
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
    sab = _sab_from_rules(rules)
    if _SAB_IMPROVEMENT in given:
        sab[_IMPROVEMENT] = given.pop(_SAB_IMPROVEMENT)
        check_improvement(_SAB_IMPROVEMENT, sab[_IMPROVEMENT])
    return {BEST: given | _from_rules(rules, "best_estimate"), SAB: given | sab}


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


def _given_basis(
    text: str, mortality: File[bytes] | None, improvements: dict[str, File[bytes] | None]
) -> dict[str, Any]:
    """The basis with its defaults, and with the figures from any tables that came with it."""
    from modelling.valuation.engine.assumptions import basis_from_toml, with_defaults

    typed = basis_from_toml(text)
    for name, file in improvements.items():
        if not file:
            continue
        # Text names the file, as it does for the command.
        if not isinstance(typed.get(name, ""), str):
            raise BadParameter(f"“{name}” is given, and so is a table for it: keep one.", name)
        typed[name] = read_without_keeping(read_improvements, file)
    for_sab = {name: typed.pop(name) for name in typed.keys() & {_SAB_IMPROVEMENT}}
    given = with_defaults(typed) | for_sab
    if mortality:
        sheet = str(given.get("mortality_sheet", ""))
        given["mortality"] = read_without_keeping(read_mortality, mortality, sheet)
    return given


def start(
    user: User,
    entry: Entry | None,
    files: Sequence[Membership],
    basis: str,
    mortality: File[bytes] | None = None,
    improvements: File[bytes] | None = None,
    sab_improvements: File[bytes] | None = None,
) -> Run:
    """A fund is valued on its round's two bases. An unfunded scheme's basis is all in `basis`."""
    from modelling.valuation.engine.assumptions import read_assumptions

    memberships.check_party(user, entry)
    usable = Membership.objects.visible_to(user).filter(entry=entry).usable()
    if not files or not set(files) <= set(usable):
        raise ValidationError("Choose membership files that have been read, and are not deleted.")
    try:
        tables = {_IMPROVEMENT: improvements, _SAB_IMPROVEMENT: sab_improvements}
        given = _given_basis(basis, mortality, tables)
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


def _check_adoptable(run: Run, entry: Entry) -> None:
    rules = entry.round.rules
    bases_now = {BEST: _from_rules(rules, "best_estimate"), SAB: _sab_from_rules(rules)}
    for name, basis_now in bases_now.items():
        if not basis_now.items() <= run.inputs["bases"][name].items():
            raise NotNow("The rule book's basis has changed since this run: value the fund again.")
    reconciliation = memberships.reconciled(run.inputs["members"], _signed(entry))
    if any(line.verdict == ERROR for line in reconciliation):
        raise NotNow(
            "The members are far from those in the signed return, so they may not be the whole "
            "fund. The valuation cannot be adopted."
        )


def _to_adopt(run: Run, entry: Entry) -> tuple[dict[str, float], Scaling]:
    """The reference figures, from the return that is now in force."""
    _check_adoptable(run, entry)
    signed = _figures_to_compare(_signed(entry), entry.round.rules)
    scaling = scaling_of(run.results["valuations"], signed)
    if scaling.liabilities is None:
        raise NotNow(
            "The signed return gives no liabilities on the SAB basis, so there is nothing to scale "
            "the valuation to. It cannot be adopted."
        )
    values = {"best_estimate_liabilities": round(scaling.liabilities.figure, 3)}
    if scaling.cost:
        if signed["member_rate"] is None:
            raise NotNow(
                "The return does not give the members' contribution rate, so the employers' "
                "cost cannot be worked out."
            )
        employer_cost = scaling.cost.figure - signed["member_rate"]
        values["best_estimate_employer_cost"] = round(employer_cost, 3)
    if not all(within(value, KINDS[name].possible) for name, value in values.items()):
        raise NotNow("The results are outside the range that reference data allows.")
    return values, scaling


def adoption_in_words(run: Run, entry: Entry) -> list[str]:
    """What adopting a fund's finished valuation would do, or why it would be refused."""
    try:
        values, scaling = _to_adopt(run, entry)
    except NotNow as refusal:
        return [str(refusal)]
    cost = "The employers' cost would not change, since the members or the return give no cost."
    if scaling.cost:
        cost = f"The employers' cost would be {values['best_estimate_employer_cost']:.1f}% of pay."
    liabilities = values["best_estimate_liabilities"]
    return [
        " ".join(scaling.gaps),
        f"The best estimate liabilities would be £{liabilities:,.1f}m. {cost}",
    ]


def adopt(user: User, run: Run, reason: str = "") -> None:
    """The measures then use its scaled figures in place of the restated ones, and cite it."""
    require(user, REVIEWER)
    if run.kind != Run.Kind.VALUATION or not run.is_done or run.entry is None:
        raise NotNow("Only a finished valuation of a fund can be adopted.")
    with editing(run.entry.round_id) as locked_round:
        entry = locked_round.entries.get(pk=run.entry.pk)
        values, scaling = _to_adopt(run, entry)
        source = f"{run} of the fund's members"
        if run.results["valuations"][0]["illustrative"]:
            source += ", on illustrative assumptions"
        # The source goes into the adjustment, so the second reviewer and each edition see the gap.
        source += f", scaled to the signed return. {' '.join(scaling.gaps).removesuffix('.')}"
        update_reference(entry, values, source, user, run.pk, reason)
        reassess(locked_round)
