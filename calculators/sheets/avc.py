from collections.abc import Mapping, Sequence
from typing import Any

from calculators import avc
from calculators.fields import read
from calculators.sheets.sheet import Sheet, pounds, workings
from core.exhibits.table import Column, Table
from submissions.reading.cells import text_of

BENEFITS = {
    "pension": ("Member's pension, a year", ""),
    "partner_pension": ("Partner's pension", "49/160 of the member's pension (paragraph 3.5.1)"),
    "one_child": ("One child's pension", "49/320 of the member's pension (paragraph 3.5.2)"),
    "children": (
        "Shared among two or more children",
        "49/160 of the member's pension (paragraph 3.5.2)",
    ),
    "one_child_no_partner": (
        "One child, with no partner's pension",
        "A third higher (paragraph 3.5.3)",
    ),
    "children_no_partner": (
        "Two or more, with no partner's pension",
        "A third higher (paragraph 3.5.3)",
    ),
    "death_lump_sum": (
        "Lump sum on death before 75, at most",
        "Ten times the pension then in payment, less what has been paid (paragraph 3.4.3)",
    ),
}


def sheet(given: Mapping[str, Any], editions: Sequence[avc.Factors] = ()) -> Sheet:
    inputs = read(avc.FIELDS, given)
    bought = avc.purchase(**inputs, later_editions=editions)
    health = "Table 2, ill health" if inputs["ill_health"] else "Table 1, normal health"
    kind = "member only" if inputs["member_only"] else "with dependants' benefits"
    formula = f"{pounds(inputs['fund'])} × {bought.factor} ÷ 100 (paragraph 2.2)"
    steps = [
        (
            "Age",
            f"Born on {text_of(inputs['born'])}, electing on {text_of(inputs['on'])}",
            avc.age_text(bought.months),
        ),
        ("Factor for each £100", f"{health}, {kind}", str(bought.factor)),
    ]
    for name, amount in bought.benefits().items():
        if amount is not None:
            label, how = BENEFITS[name]
            steps.append((label, how or formula, pounds(amount)))
    lines = [
        f"The fund buys an additional pension of {pounds(bought.pension)} a year.",
        f"This uses {bought.factors}. {avc.CONFIRM}",
        avc.AGE_RULE,
    ]
    return Sheet(
        "Additional pension from AVCs",
        lines,
        [
            workings("Workings", steps)._replace(
                note="The paragraphs and tables are those of GAD's guidance."
            )
        ],
        avc.GUIDANCE,
        bought.to_data(),
    )


def results_table(cases: Sequence[Mapping[str, Any]]) -> Table:
    columns = [
        Column("Row", 0),
        Column("Reference"),
        Column("Age, years", 0),
        Column("And months", 0),
        Column("Factor", 2),
    ]
    columns += [
        *(Column(f"{name} (£)", 2) for name, _ in BENEFITS.values()),
        Column("Factors"),
        Column("Message"),
    ]
    rows = []
    for case in cases:
        age = case.get("age", {})
        results = [case.get(key) for key in ("factor", *BENEFITS, "edition", "message")]
        rows.append([case["row"], case["reference"], age.get("years"), age.get("months"), *results])
    return Table(
        "Results",
        columns,
        rows,
        ["A row with no pension could not be worked out: see its message."],
    )
