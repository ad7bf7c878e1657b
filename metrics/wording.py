"""The words for flags and for missing inputs, the same on pages, in files and in commands."""

from funds.reference import LABELS, MEMBER_GROUPS
from measures.outcome import Flag, NotAssessed, Outcome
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
NEAR_A_THRESHOLD = "Near a threshold"
NEAR_A_THRESHOLD_MEANING = (
    "A small error in the restated liabilities would change the flag, or a value copied from "
    "GAD's report is on its threshold as printed."
)
FLAG_MEANINGS = {
    Flag.RED: (
        "There is a material issue. The aims of section 13 may not be met, and remedial steps "
        "may follow."
    ),
    Flag.AMBER: (
        "There is an issue that the fund should know of. Alone, it seldom leads to remedial steps."
    ),
    Flag.WHITE: "The flag is advisory. Only reviewers give it, and it needs no action by itself.",
    Flag.GREEN: "There is no material issue on this measure.",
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
