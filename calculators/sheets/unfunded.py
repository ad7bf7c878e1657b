from collections.abc import Iterator, Mapping
from typing import Any

from calculators.sheets import cost_control
from calculators.sheets.sheet import Sheet, plain
from calculators.unfunded import Part, Valuation
from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value
from submissions.reading.cells import text_of


def _parts(name: str, parts: list[Part], valuation: Valuation) -> Table:
    rows: list[list[Value]] = [
        [p.name, plain(p.rate), plain(p.entered), plain(p.computed)] for p in parts
    ]
    spreading = valuation.spreading
    basis = (
        f"at {100 * spreading.net:.2f}% a year net of pay growth"
        if valuation.has_basis
        else "as a rough check only, with pay taken to grow at the discount rate (our assumption)"
    )
    note = (
        f"Amounts are spread over {spreading.years} years' pay, starting after {spreading.delay} "
        f"years, {basis}. That pay is worth {spreading.years_of_pay:.2f} times a year's."
    )
    columns = [
        Column("Part"),
        *(Column(h, 2) for h in ("Used (% of pay)", "Entered", "Worked out")),
    ]
    return Table(name, columns, rows, [note])


def _exhibits(valuation: Valuation) -> Iterator[Exhibit]:
    steps = [
        *((part.name, float(part.rate)) for part in valuation.parts),
        ("Employer rate", float(valuation.rate)),
    ]
    note = (
        f"Spreading over five more years would change it by {valuation.five_more_years:+.1f}% of "
        "pay."
    )
    yield Exhibit(
        "The employer rate",
        note,
        series.waterfall(steps, "% of pay"),
        _parts("Employer rate", valuation.parts, valuation),
    )
    if valuation.years:
        columns = [
            Column("Year"),
            *(
                Column(f"{h} (£m)", 1)
                for h in ("Opening", "Income", "Benefits", "Returns", "Closing")
            ),
        ]
        rows: list[list[Value]] = [[year.name, *map(plain, year[1:])] for year in valuation.years]
        yield Exhibit(
            "Notional assets",
            "Income and benefits are taken to fall at mid-year.",
            None,
            Table("Notional assets", columns, rows),
        )
    if valuation.checks:
        columns = [
            Column("Total"),
            Column("From its parts", 1),
            Column("Stated", 1),
            Column("Within rounding"),
        ]
        rows = [
            [c.what, plain(c.worked), plain(c.stated), "Yes" if c.agrees else "No"]
            for c in valuation.checks
        ]
        yield Exhibit("Checks", table=Table("Checks", columns, rows))
    if control := valuation.control:
        yield cost_control.exhibit(control)
        yield Exhibit(
            "Cost cap past service costs",
            table=_parts("Past service costs", valuation.past_costs, valuation),
        )
        if given := valuation.inputs["sensitivities"]:
            yield cost_control.sensitivities(control, valuation.rate, given)


def sheet(given: Mapping[str, Any]) -> Sheet:
    valuation = Valuation(given)
    inputs, deficit = valuation.inputs, valuation.deficit
    after = f", or {valuation.rate_after_charges:.1f}% after ill-health charges" * bool(
        inputs["ill_health_charges"]
    )
    lines = [f"The employer rate is {valuation.rate:.1f}% of pay{after}."]
    if deficit is not None:
        lines.append(
            f"Liabilities of £{valuation.liabilities:,.1f}m against notional assets of "
            f"£{valuation.assets:,.1f}m leave a {'deficit' if deficit > 0 else 'surplus'} of "
            f"£{abs(deficit):,.1f}m."
        )
    lines += [
        f"{c.what} differs from its parts by more than rounding: check it."
        for c in valuation.checks
        if not c.agrees
    ]
    lines += [
        f"{part.name} is entered as {part.entered}%, but the amounts give {part.computed:.1f}%: "
        "check it."
        for part in (*valuation.parts, *valuation.past_costs)
        if part.is_at_odds
    ]
    if valuation.rate < 0 or (valuation.assets or 0) < 0:
        lines.append("The rate or the notional assets are below nil: check the figures.")
    lines += cost_control.lines(valuation.control) if valuation.control else []
    source = f"{inputs['source'] or 'figures entered here'}, with {cost_control.METHOD}"
    title = f"{inputs['scheme']}, as at {text_of(inputs['date'])}"
    return Sheet(title, lines, [*_exhibits(valuation)], source, valuation.to_data())
