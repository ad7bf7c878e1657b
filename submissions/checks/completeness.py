"""What is missing from a return, and which flags wait for it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from core.words import listed
from funds.parameters import ASSET_CLASSES
from funds.reference import MEMBER_GROUPS, Reference
from funds.rulebook import RuleBook
from measures.register import MEASURES
from submissions.checks.plausibility import has_no_active_members, members, pay_of
from submissions.findings import ERROR, NOWHERE, WARNING, Finding
from submissions.returns import FundReturn
from submissions.spec import CURRENT, ITEMS, PREVIOUS, SECTION_OF, Item, Section, name_of
from submissions.spec.rounds import specification_for

REQUIRED = ("local.assets", "local.liabilities")
_MOST_NAMED = 4


@dataclass(frozen=True)
class Gap:
    """An absent item, and the measures that may need it."""

    key: str
    measures: tuple[str, ...] = ()
    period: str = CURRENT
    name: str = ""


def _using(*inputs: str) -> tuple[str, ...]:
    """The measures that have any of these among their inputs."""
    return tuple(key for key, each in MEASURES.items() if not each.every_input.isdisjoint(inputs))


def _has_member_groups(reference: Reference) -> bool:
    counts = [getattr(reference, group) for group in MEMBER_GROUPS]
    return any(counts) and None not in counts


def _measures_by_item(reference: Reference) -> dict[str, tuple[str, ...]]:
    """The measures that need each item, given what GAD's reference data already supplies."""
    from_liabilities = ["sab_liabilities"]
    if reference.best_estimate_liabilities is None:
        from_liabilities.append("liabilities")
    needing_cost: tuple[str, ...] = ()
    if reference.best_estimate_employer_cost is None:
        needing_cost = _using("employer_cost")
    needing_share: tuple[str, ...] = ()
    if not _has_member_groups(reference):
        needing_share = _using("non_statutory_share")
    named_by_measures = [name for each in MEASURES.values() for name in each.inputs]
    return {
        "sab.assets": _using("assets"),
        "sab.liabilities": _using(*from_liabilities),
        "contributions.average_employer_rate": _using("employer_rate", "contributions"),
        "contributions.employee_rate": needing_cost,
        "sab.future_service_cost": needing_cost,
        "sab.future_service_cost_includes_members": needing_cost,
        "other.non_statutory_share": needing_share,
        **{name: _using(name) for name in named_by_measures if name in ITEMS},
    }


def _lacks_an_end_date(fund_return: FundReturn) -> bool:
    """Only a fund in deficit needs one, and it may be a recovery period's or a time horizon's."""
    assets = fund_return.number("local.assets") or 0
    liabilities = fund_return.number("local.liabilities") or 0
    if assets >= liabilities:
        return False
    ends = ("plan.deficit_end_year", "plan.horizon_end_year")
    return not any(fund_return.number(key) and fund_return.number(key, PREVIOUS) for key in ends)


def gaps(fund_return: FundReturn, reference: Reference) -> Iterator[Gap]:
    """The inputs to the measures that neither the return nor the reference data supplies."""
    given = fund_return.values()
    for key, measures in _measures_by_item(reference).items():
        if measures and key not in given:
            yield Gap(key, measures)
    if pay_of(fund_return) is None:
        yield Gap("contributions.payroll_1", _using("pay"))
    if reference.benefits_paid is None and members(fund_return, "pensioner", "amount") is None:
        yield Gap("members.pensioner.all.amount", _using("benefits"))
    has_mix = any(f"mix.{name}" in given for name in ASSET_CLASSES)
    if not has_mix and "assets.return_seeking_share" not in given:
        inputs = ["return_seeking_share"]
        if reference.expected_return is None and "assets.expected_return" not in given:
            inputs.append("expected_return")
        name = "The asset mix, or the return-seeking share"
        yield Gap("assets.return_seeking_share", _using(*inputs), name=name)
    rate = "contributions.average_employer_rate"
    if fund_return.number(rate, PREVIOUS) is None:
        yield Gap(rate, _using("previous_employer_rate"), PREVIOUS)
    if _lacks_an_end_date(fund_return):
        name = "An end date for the plan at both valuations"
        yield Gap("plan.deficit_end_year", _using("deficit_end"), name=name)


def _is_about_pay(item: Item) -> bool:
    return item.kind.unit == "% of pay" or item.key.endswith("employee_amount")


def _absent_from_dashboard(fund_return: FundReturn, sections: Sequence[Section]) -> Iterator[Gap]:
    has_no_payroll = has_no_active_members(fund_return)
    for section in sections:
        # A fund fills in only the rows of its own funding method.
        is_answered = section.key == "plan" and any(
            fund_return.get(item.key) for item in section.items
        )
        if section.part != "dashboard" or is_answered:
            continue
        for item in section.items:
            is_moot = has_no_payroll and _is_about_pay(item)
            if not is_moot and item.key not in REQUIRED and fund_return.get(item.key) is None:
                yield Gap(item.key)


def _applicable(
    fund_return: FundReturn, reference: Reference, measures: tuple[str, ...]
) -> list[str]:
    applicable = [key for key in measures if key not in reference.exempt]
    if has_no_active_members(fund_return):
        return [key for key in applicable if not MEASURES[key].needs_active_members]
    return applicable


def gaps_that_matter(
    fund_return: FundReturn, reference: Reference, measures: tuple[str, ...]
) -> list[Gap]:
    """The gaps that may hold up one of these measures, where it applies to the fund."""
    applicable = set(_applicable(fund_return, reference, measures))
    return [gap for gap in gaps(fund_return, reference) if applicable.intersection(gap.measures)]


def _required_item_errors(fund_return: FundReturn) -> Iterator[Finding]:
    for key in REQUIRED:
        figure = fund_return.get(key)
        if figure and not figure.not_applicable:
            continue
        if fund_return.is_proposed(key):
            problem = "is only proposed so far: confirm its match"
        elif fund_return.get(key, PREVIOUS):
            problem = "is missing for this valuation, though the previous one has it: add it"
        else:
            problem = "is missing for this valuation: add it"
        place = figure.place if figure else NOWHERE
        yield Finding(ERROR, "required", f"“{name_of(key)}” {problem}.", place, key, CURRENT)


def _has_its_own_finding(gap: Gap, fund_return: FundReturn) -> bool:
    figure = fund_return.get(gap.key, gap.period)
    return bool(figure and figure.unreadable) or fund_return.is_proposed(gap.key, gap.period)


def _missing_items_warning(section: Section, absent: list[Gap], applicable: list[str]) -> Finding:
    names = list(dict.fromkeys(f"“{gap.name or name_of(gap.key, gap.period)}”" for gap in absent))
    verb, them = ("is", "it") if len(names) == 1 else ("are", "them")
    if len(names) > _MOST_NAMED:
        names = [*names[:_MOST_NAMED], f"{len(names) - _MOST_NAMED} more"]
    waiting = {key for gap in absent for key in gap.measures}
    flags = [MEASURES[key].name for key in applicable if key in waiting]
    effect = f"No flag depends on {them}."
    if flags:
        effect = f"We may need {them} to assess {listed(flags)}, so add what you have."
    message = f"{listed(names)} {verb} missing from the section “{section.title}”. {effect}"
    return Finding(WARNING, "missing", message, item=absent[0].key)


def check(
    fund_return: FundReturn, reference: Reference | None, rules: RuleBook
) -> Iterator[Finding]:
    yield from _required_item_errors(fund_return)
    reference = reference or Reference()
    sections = specification_for(rules).sections
    absent = gaps_that_matter(fund_return, reference, rules.measures)
    absent += _absent_from_dashboard(fund_return, sections)
    absent = [gap for gap in absent if not _has_its_own_finding(gap, fund_return)]
    for section in sections:
        in_section = [gap for gap in absent if SECTION_OF[gap.key].key == section.key]
        if in_section:
            yield _missing_items_warning(
                section, in_section, _applicable(fund_return, reference, rules.measures)
            )
