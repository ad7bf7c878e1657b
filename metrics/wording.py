"""The words and number formats for flags and measures, the same on pages, in files and commands."""

from funds.reference import LABELS, MEMBER_GROUPS
from measures.outcome import Flag, NotAssessed, Outcome
from measures.register import MEASURES
from submissions.spec import CURRENT, ITEMS, PREVIOUS, name_of

FLAG_WORDS = {
    Flag.RED: "Red",
    Flag.AMBER: "Amber",
    Flag.WHITE: "White",
    Flag.GREEN: "Green",
    Flag.NOT_ASSESSED: "Not assessed",
    Flag.NOT_APPLICABLE: "Not applicable",
    Flag.NONE: "No flag",
}
FLAG_MEANINGS = {
    Flag.RED: (
        "A material issue. The aims of section 13 may not be met, and remedial steps may follow."
    ),
    Flag.AMBER: "Something that the fund should know of. Alone, it seldom leads to remedial steps.",
    Flag.WHITE: "Advisory, and set only by reviewers. It needs no action by itself.",
    Flag.GREEN: "No material issue on this measure.",
    Flag.NOT_ASSESSED: "An input is missing, or other funds' returns are awaited.",
    Flag.NOT_APPLICABLE: "The measure does not apply to this fund.",
    Flag.NONE: "The value is reported, and no threshold applies.",
}
# A fund is not asked for these, but for the figures that stand in for them.
_OPTIONAL = {
    "best_estimate_liabilities",
    "best_estimate_employer_cost",
    "expected_return",
    "assets.expected_return",
    "contributions.employer_paid_first_year",
    "members.active.all.amount",
    "benefits_paid",
    "tax_raising_share",
}
_PHRASES = {
    "mix": "the asset mix, or the share of return-seeking assets",
    "contributions.payroll_1": "active members' pay, or the first year's payroll",
    "members.pensioner.all.amount": "pensions in payment, or a year's benefits from GAD",
    "other.non_statutory_share": "the non-statutory share, or members by employer group from GAD",
    "sab.future_service_cost_includes_members": "whether the SAB cost includes members' share",
    **dict.fromkeys(MEMBER_GROUPS, "members by employer group, from GAD"),
    **dict.fromkeys(("plan.deficit_end_year", "plan.horizon_end_year"), "the plan's end date"),
}


def show_value(measure: str, value: float, decimals: int = 1) -> str:
    digits = f"{value:z,.{decimals}f}"
    unit = MEASURES[measure].unit
    if unit != "years":
        return f"{digits}{unit}"
    if digits == "1":
        return "1 year"
    return f"{digits} years"


def show_outcome(key: str, outcome: Outcome, printed: bool = False, decimals: int = 2) -> str:
    """With `printed`, to the precision of GAD's tables, which is all that is known."""
    measure = MEASURES[key]
    status = outcome.status or ""
    if outcome.value is None:
        return measure.words_without_number.get(status, status.capitalize())
    if printed:
        decimals = measure.printed_decimals
    text = show_value(key, outcome.value, decimals)
    if measure.is_after_shock:
        return f"{text}, then in {status}"
    return text


def _input_name(key: str) -> str:
    bare = key.removesuffix(f" ({PREVIOUS})")
    period = CURRENT if bare == key else PREVIOUS
    if bare in _PHRASES and period == PREVIOUS:
        return f"{_PHRASES[bare]} at the previous valuation"
    if bare in _PHRASES:
        return _PHRASES[bare]
    if bare in ITEMS:
        return f"“{name_of(bare, period)}”"
    return f"“{LABELS[key]}”, from GAD"


def missing_names(missing: tuple[str, ...]) -> list[str]:
    """What to supply. The engine names every source that would do, and one of each is enough."""
    keys = [key for key in missing if key not in _OPTIONAL]
    if "other.non_statutory_share" in keys and "tax_raising_share" not in missing:
        keys = [key for key in keys if key not in MEMBER_GROUPS]
    return list(dict.fromkeys(map(_input_name, keys)))


def outcome_note(outcome: Outcome | NotAssessed) -> str:
    if not outcome.missing:
        return outcome.reason
    return f"It needs {'; '.join(missing_names(outcome.missing))}."
