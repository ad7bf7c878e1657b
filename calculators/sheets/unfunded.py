from collections.abc import Iterator, Mapping
from typing import Any

from calculators.sheets import cost_control
from calculators.sheets.sheet import Sheet, plain
from calculators.unfunded import Check, Part, Valuation, Year
from core.exhibits.charts import series
from core.exhibits.exhibit import Exhibit
from core.exhibits.table import Column, Table, Value
from submissions.reading.cells import text_of


def _parts(name: str, parts: list[Part], valuation: Valuation) -> Table:
    rows: list[list[Value]] = [
        [part.name, plain(part.rate), plain(part.entered), plain(part.computed)] for part in parts
    ]
    spreading = valuation.spreading
    if valuation.has_basis:
        basis = f"at {100 * spreading.net:.2f}% a year net of pay growth"
    else:
        basis = "as a rough check only, with pay assumed here to grow at the discount rate"
    note = (
        f"Amounts are spread over {spreading.years} years' pay, starting after {spreading.delay} "
        f"years, {basis}. That pay is worth {spreading.years_of_pay:.2f} times one year's pay."
    )
    columns = [
        Column("Part"),
        *(Column(heading, 2) for heading in ("Used (% of pay)", "As entered", "From the amounts")),
    ]
    return Table(name, columns, rows, [note])


def _employer_rate(valuation: Valuation) -> Exhibit:
    steps = [(part.name, float(part.rate)) for part in valuation.parts]
    steps.append(("Employer rate", float(valuation.rate)))
    change = valuation.five_more_years
    return Exhibit(
        "The employer rate",
        f"Spreading over five more years would change it by {change:+.1f}% of pay.",
        series.waterfall(steps, "% of pay"),
        _parts("Employer rate", valuation.parts, valuation),
    )


def _notional_assets(years: list[Year]) -> Exhibit:
    headings = ("Opening", "Income", "Benefits", "Returns", "Closing")
    columns = [Column("Year"), *(Column(f"{heading} (£m)", 1) for heading in headings)]
    rows: list[list[Value]] = [[year.name, *map(plain, year[1:])] for year in years]
    note = "Income and benefits are taken to fall at mid-year."
    return Exhibit("Notional assets", note, None, Table("Notional assets", columns, rows))


def _checks(checks: list[Check]) -> Exhibit:
    columns = [
        Column("Total"),
        Column("From its parts", 1),
        Column("Stated", 1),
        Column("Within rounding"),
    ]
    rows: list[list[Value]] = [
        [check.what, plain(check.worked), plain(check.stated), "Yes" if check.agrees else "No"]
        for check in checks
    ]
    return Exhibit("Checks", table=Table("Checks", columns, rows))


def _exhibits(valuation: Valuation) -> Iterator[Exhibit]:
    yield _employer_rate(valuation)
    if valuation.years:
        yield _notional_assets(valuation.years)
    if valuation.checks:
        yield _checks(valuation.checks)
    if valuation.control:
        yield cost_control.exhibit(valuation.control)
        past_costs = _parts("Past service costs", valuation.past_costs, valuation)
        yield Exhibit("Cost cap past service costs", table=past_costs)
        sensitivities = valuation.inputs["sensitivities"]
        if sensitivities:
            yield cost_control.sensitivities(valuation.control, valuation.rate, sensitivities)


def _answer(valuation: Valuation) -> Iterator[str]:
    rate = f"The employer rate is {valuation.rate:.1f}% of pay"
    if valuation.inputs["ill_health_charges"]:
        rate += f", or {valuation.rate_after_charges:.1f}% after ill-health charges"
    yield f"{rate}."
    if valuation.deficit is not None:
        balance = "deficit" if valuation.deficit > 0 else "surplus"
        yield (
            f"Liabilities of £{valuation.liabilities:,.1f}m against notional assets of "
            f"£{valuation.assets:,.1f}m leave a {balance} of £{abs(valuation.deficit):,.1f}m."
        )


def _warnings(valuation: Valuation) -> Iterator[str]:
    for check in valuation.checks:
        if not check.agrees:
            yield f"{check.what} differs from its parts by more than rounding: check it."
    for part in (*valuation.parts, *valuation.past_costs):
        if part.is_at_odds:
            yield (
                f"{part.name} is entered as {part.entered}%, but the amounts give "
                f"{part.computed:.1f}%: check it."
            )
    if valuation.rate < 0 or (valuation.assets or 0) < 0:
        yield "The rate or the notional assets are below nil: check the figures."


def sheet(given: Mapping[str, Any]) -> Sheet:
    valuation = Valuation(given)
    inputs = valuation.inputs
    lines = [*_answer(valuation), *_warnings(valuation)]
    if valuation.control:
        lines += cost_control.lines(valuation.control)
    source = f"{inputs['source'] or 'figures entered here'}, with {cost_control.METHOD}"
    title = f"{inputs['scheme']}, as at {text_of(inputs['date'])}"
    return Sheet(title, lines, [*_exhibits(valuation)], source, valuation.to_data())
