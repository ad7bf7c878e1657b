"""Working out a fund's position: each input is taken from the first source that has it."""

import operator

from funds.parameters import ASSET_CLASSES
from funds.reference import MEMBER_GROUPS, Reference
from funds.rulebook import RuleBook
from measures.inputs import Given, Input, derive
from measures.position import Figures, Position
from measures.rules import per_rule_book
from measures.solvency import asset_shock
from metrics.engine.restating import restated_cost, restated_liabilities
from metrics.engine.sources import Sources, total_of

_MIX = [f"mix.{name}" for name in ASSET_CLASSES]


def on_pay(reference: Reference, rules: RuleBook) -> bool:
    """Whether shocks are set against pay and not spending power (EW C.16, S C.20)."""
    return "pay" in (reference.shock_base, rules.choice(asset_shock.BASE.key))


def position(figures: Figures, reference: Reference, rules: RuleBook) -> Position:
    source = Sources(figures, reference)
    pay = source.members("active", "amount").otherwise(source.amount, "contributions.payroll_1")
    rate = source.rate("contributions.average_employer_rate")
    seeking = _return_seeking_share(source, rules)
    return Position(
        figures=figures,
        open=reference.open,
        guarantee=reference.guarantee,
        on_pay=on_pay(reference, rules),
        has_active_members=0 not in (pay.value, source.members("active", "number").value),
        assets=source.amount("sab.assets"),
        sab_liabilities=source.amount("sab.liabilities"),
        liabilities=source.amount("best_estimate_liabilities").otherwise(
            restated_liabilities, source, rules
        ),
        pay=pay,
        employer_rate=rate,
        employer_cost=source.rate("best_estimate_employer_cost").otherwise(
            restated_cost, source, rules
        ),
        contributions=source.amount("contributions.employer_paid_first_year").otherwise(
            derive, "the employer rate times pay", operator.mul, rate, pay
        ),
        benefits=source.amount("benefits_paid").otherwise(_pensions_in_payment, source),
        spending_power=source.amount("spending_power"),
        non_statutory_share=_non_statutory_share(source),
        tax_raising_share=source.rate("tax_raising_share").otherwise(
            source.share_of_members, "group 1 over all four groups", "members_group_1"
        ),
        return_seeking_share=seeking,
        expected_return=source.rate("expected_return")
        .otherwise(source.rate, "assets.expected_return")
        .otherwise(_weighted_return, seeking, rules),
        local_assets=source.amount("local.assets"),
        local_liabilities=source.amount("local.liabilities"),
        previous_employer_rate=source.rate("contributions.average_employer_rate", previous=True),
        deficit_end=source.amount("plan.deficit_end_year"),
        previous_deficit_end=source.amount("plan.deficit_end_year", previous=True),
        horizon_end=source.amount("plan.horizon_end_year"),
        previous_horizon_end=source.amount("plan.horizon_end_year", previous=True),
    )


def _non_statutory_share(source: Sources) -> Input:
    """EW C.34 names groups 1 and 2, but its title, thresholds and results all mean 3 and 4."""
    if source.reference.members_without_backing is None:
        share = source.share_of_members("groups 3 and 4 over all four groups", *MEMBER_GROUPS[2:])
    else:
        how = "members without statutory backing over all four groups"
        share = source.share_of_members(how, "members_without_backing")
    return share.otherwise(source.rate, "other.non_statutory_share")


def _pensions_in_payment(source: Sources) -> Input:
    pensions = [source.members("pensioner", "amount")]
    dependants = source.members("dependant", "amount")
    if dependants.value is not None:
        pensions.append(dependants)
    return derive("pensions in payment, which leave out lump sums", total_of, *pensions)


@per_rule_book
def _return_seeking_classes(rules: RuleBook) -> list[str]:
    return [key for key in _MIX if rules.choice(key) == "return_seeking"]


def _return_seeking_share(source: Sources, rules: RuleBook) -> Input:
    current = source.figures.current
    held = {key: float(current[key]) for key in _MIX if key in current}
    total = sum(held.values())
    if not total:
        stated = source.rate("assets.return_seeking_share")
        if stated.value is None:
            return Input(None, missing=("mix",))
        return stated
    seeking = sum(held.get(key, 0) for key in _return_seeking_classes(rules))
    sources = tuple(Given(key, share) for key, share in held.items())
    return Input(seeking / total, sources, "the return-seeking classes over the whole mix")


def _weighted_return(seeking: Input, rules: RuleBook) -> Input:
    high = rules.fraction("returns.return_seeking")
    low = rules.fraction("returns.defensive")
    how = f"{high:.2%} on return-seeking and {low:.2%} on defensive assets, weighted by the mix"
    return derive(how, lambda share: share * high + (1 - share) * low, seeking)
