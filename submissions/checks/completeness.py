"""What is missing from a return, and which flags wait for it."""

from collections.abc import Iterator
from dataclasses import dataclass

from funds.measures import MEASURES
from funds.parameters import ASSET_CLASSES
from funds.reference import MEMBER_GROUPS, Reference
from submissions.checks.plausibility import has_no_active_members, members, pay_of
from submissions.findings import ERROR, NOWHERE, WARNING, Finding
from submissions.returns import FundReturn
from submissions.spec import CURRENT, PREVIOUS, SECTION_OF, SECTIONS, name_of

REQUIRED = ("local.assets", "local.liabilities")
_MOST_NAMED = 4
_RETURNS = ("required_return", "return_scope")
_ON_COST = ("deficit_period", *_RETURNS, "repayment_shortfall", "surplus_retention")
_ON_LIABILITIES = ("asset_shock", "employer_default", *_ON_COST)
_WITHOUT_ACTIVES = ("sab_funding_level", "non_statutory")


@dataclass(frozen=True)
class Gap:
    """An absent item, and the measures that may need it."""

    key: str
    measures: tuple[str, ...] = ()
    period: str = CURRENT
    name: str = ""


def gaps(found: FundReturn, reference: Reference) -> Iterator[Gap]:
    """The inputs to the measures that neither the return nor the reference data supplies."""
    given = found.values()
    restated = reference.best_estimate_liabilities is None
    cost = _ON_COST if reference.best_estimate_employer_cost is None else ()
    groups = any(getattr(reference, g) for g in MEMBER_GROUPS) and all(
        getattr(reference, g) is not None for g in MEMBER_GROUPS
    )
    needs = {
        "sab.assets": ("sab_funding_level", *_ON_LIABILITIES),
        "sab.liabilities": ("sab_funding_level", *(_ON_LIABILITIES if restated else ())),
        "contributions.average_employer_rate": (*_ON_COST, "deficit_reconciliation"),
        "contributions.employee_rate": cost,
        "sab.future_service_cost": cost,
        "sab.future_service_cost_includes_members": cost,
        "other.non_statutory_share": () if groups else ("non_statutory", "employer_default"),
    }
    yield from (
        Gap(key, measures) for key, measures in needs.items() if measures and key not in given
    )
    if pay_of(found) is None:
        yield Gap("contributions.payroll_1", _ON_LIABILITIES)
    if reference.benefits_paid is None and members(found, "pensioner", "amount") is None:
        yield Gap("members.pensioner.all.amount", _RETURNS)
    has_mix = any(f"mix.{name}" in given for name in ASSET_CLASSES)
    if not has_mix and "assets.return_seeking_share" not in given:
        has_return = reference.expected_return is not None or "assets.expected_return" in given
        yield Gap(
            "assets.return_seeking_share",
            ("asset_shock",) if has_return else ("asset_shock", "return_scope"),
            name="The asset mix, or the return-seeking share",
        )
    if found.number(rate := "contributions.average_employer_rate", PREVIOUS) is None:
        yield Gap(rate, ("deficit_reconciliation",), PREVIOUS)
    ends = ("plan.deficit_end_year", "plan.horizon_end_year")
    in_deficit = (found.number("local.assets") or 0) < (found.number("local.liabilities") or 0)
    if in_deficit and not any(found.number(key) and found.number(key, PREVIOUS) for key in ends):
        yield Gap(
            ends[0], ("deficit_reconciliation",), name="An end date for the plan at both valuations"
        )


def _absent_from_dashboard(found: FundReturn, idle: bool) -> Iterator[Gap]:
    for section in SECTIONS:
        # A fund fills in only the rows of its own funding method, and pays rates only on a payroll.
        optional = section.key == "plan" and any(found.get(item.key) for item in section.items)
        for item in section.items if section.part == "dashboard" and not optional else ():
            moot = idle and (item.kind.unit == "% of pay" or item.key.endswith("employee_amount"))
            if not moot and item.key not in REQUIRED and found.get(item.key) is None:
                yield Gap(item.key)


def _applicable(found: FundReturn, reference: Reference, measures: tuple[str, ...]) -> list[str]:
    idle = has_no_active_members(found)
    return [
        m for m in measures if m not in reference.exempt and (not idle or m in _WITHOUT_ACTIVES)
    ]


def gaps_that_matter(
    found: FundReturn, reference: Reference, measures: tuple[str, ...]
) -> list[Gap]:
    """Those that may hold up one of these measures, where it applies to the fund."""
    applicable = set(_applicable(found, reference, measures))
    return [gap for gap in gaps(found, reference) if applicable.intersection(gap.measures)]


def check(
    found: FundReturn, reference: Reference | None, measures: tuple[str, ...]
) -> Iterator[Finding]:
    for key in REQUIRED:
        figure = found.get(key)
        if figure is None or figure.not_applicable:
            only = ", though the previous one has it" if found.get(key, PREVIOUS) else ""
            message = f"“{name_of(key)}” is missing for this valuation{only}: add it."
            if found.is_proposed(key):
                message = f"“{name_of(key)}” is only proposed so far: confirm its match."
            yield Finding(
                ERROR,
                "required",
                message,
                figure.place if figure else NOWHERE,
                item=key,
                period=CURRENT,
            )

    reference = reference or Reference()
    idle = has_no_active_members(found)
    applicable = _applicable(found, reference, measures)
    needed = gaps_that_matter(found, reference, measures)
    absent = [
        gap
        for gap in (*needed, *_absent_from_dashboard(found, idle))
        # An unreadable cell has its own finding, and so has a proposal.
        if not ((figure := found.get(gap.key, gap.period)) and figure.unreadable)
        and not found.is_proposed(gap.key, gap.period)
    ]
    for section in SECTIONS:
        if here := [gap for gap in absent if SECTION_OF[gap.key] is section]:
            names = list(
                dict.fromkeys(f"“{gap.name or name_of(gap.key, gap.period)}”" for gap in here)
            )
            more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
            held = [MEASURES[m] for m in applicable if any(m in gap.measures for gap in here)]
            effect = (
                f"which may hold up these flags ({', '.join(held)})"
                if held
                else "which holds up no flag"
            )
            message = (
                f"{section.title} lacks {', '.join(names[:_MOST_NAMED])}{more}, {effect}: add "
                "what you have."
            )
            yield Finding(WARNING, "missing", message, item=here[0].key)
