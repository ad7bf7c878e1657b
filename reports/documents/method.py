"""The appendices that say how the review is done. They come from the round's rule book."""

from collections import defaultdict
from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Bullets, Grid, Heading, Paragraph, Span, see
from funds import register
from funds.citations import cited
from funds.parameters import GROUPS
from funds.rulebook import RuleBook
from measures.glossary import GLOSSARY
from measures.parameter import OFF, OURS
from measures.register import MEASURES
from metrics.wording import NEAR_A_THRESHOLD, NEAR_A_THRESHOLD_MEANING
from metrics.workings.limits import thresholds
from reports.documents import words
from reports.documents.appendices import appendix
from reports.material import Material
from reviews.compliance import SCOTTISH_REGULATION
from reviews.flag_tables import is_marked_as_on_pay, usual_yardstick
from reviews.snapshot import Snapshot
from submissions.spec import Section
from submissions.spec.fuller import DOCUMENTS
from submissions.spec.rounds import specification_for

_ASSUMPTIONS_OF_A_BASIS = ("discount_rate", "earnings_growth", "pension_increases")
# These only check returns, and bear on nothing that the report prints.
_GROUPS_LEFT_OUT = ("usual",)


def _threshold_lines(snapshot: Snapshot, measure: str) -> list[str]:
    """Where only some funds are measured on pay, their own thresholds follow the others."""
    rules = snapshot.rules
    flag_rules = thresholds(measure, rules, usual_yardstick(snapshot, measure).on_pay)
    if any(is_marked_as_on_pay(fund, rules) for fund in snapshot.funds):
        on_pay = thresholds(measure, rules, True)
        flag_rules = [*(rule for rule in flag_rules if rule not in on_pay), *on_pay]
    return [f"{rule.flag.capitalize()} if {rule.when}." for rule in flag_rules]


def _measure(snapshot: Snapshot, key: str) -> Iterator[Block]:
    yardstick = usual_yardstick(snapshot, key)
    source = snapshot.rules.sources[yardstick.measure.parameter_key("use")]
    points = {
        "Formula": yardstick.measure.method,
        "Unit": f"{yardstick.unit}." if yardstick.unit else "",
        "Thresholds": " ".join(_threshold_lines(snapshot, key)) or "None applies.",
        "Source": f"{cited(source)}.",
    }
    yield Heading(yardstick.title)
    yield Paragraph(yardstick.meaning)
    yield Bullets([[Span(f"{name}: ", bold=True), said] for name, said in points.items() if said])


def measures(material: Material) -> Iterator[Block]:
    snapshot = material.snapshot
    period = snapshot.rules.number("valuation.spread_years")
    yield appendix("The measures", "measures", new_page=True)
    yield Paragraph(f"{words.ANNUITY} That period is {period:g} years.")
    for key in snapshot.measures:
        yield from _measure(snapshot, key)
    shocks = [
        usual_yardstick(snapshot, key) for key in snapshot.measures if MEASURES[key].is_a_shock
    ]
    if shocks:
        yield Heading("What the shocks are set against")
        yield from map(Paragraph, [words.ALL_ON_PAY] if shocks[0].on_pay else words.SPENDING_POWER)
    yield Heading("How flags are revised")
    if snapshot.from_report:
        yield Paragraph("The flags here have not been reviewed. In a round that is, the steps are:")
    else:
        yield Paragraph("A flag reaches its final colour in these steps.")
    yield Bullets(words.REVISING_FLAGS, start=1)


def _value(rules: RuleBook, key: str) -> str:
    value, unit = rules.values[key], rules.stated[key].unit
    if isinstance(value, str):
        return "Not used" if value == OFF else value.replace("_", "-").capitalize()
    return f"{value:g} {unit}".replace(" %", "%").replace("% pa", "% a year").removesuffix(" count")


def _two_bases(rules: RuleBook) -> Iterator[Block]:
    rows = [
        [
            rules.stated[f"sab.{name}"].label,
            _value(rules, f"sab.{name}"),
            _value(rules, f"best_estimate.{name}"),
        ]
        for name in _ASSUMPTIONS_OF_A_BASIS
    ]
    headings = ["Assumption", "SAB basis", "Best estimate basis"]
    yield Grid(headings, [3, -2, -2], rows, "The two bases side by side", "two-bases")
    keys = [
        f"{basis}.{name}" for basis in ("sab", "best_estimate") for name in _ASSUMPTIONS_OF_A_BASIS
    ]
    sources = dict.fromkeys(cited(rules.sources[key]) for key in keys)
    yield Paragraph(f"Source: {'; '.join(sources)}.", small=True)


def _assumed_here(material: Material) -> Iterator[Block]:
    snapshot = material.snapshot
    rules = snapshot.rules
    yield Heading("Assumptions made in this report")
    yield Paragraph("Earlier section 13 reports do not set out these steps, so they are assumed.")
    of_measures = [MEASURES[key].assumed for key in snapshot.measures if MEASURES[key].assumed]
    yield Bullets([words.RESTATEMENT, *words.OTHER_ASSUMED_STEPS, *of_measures])
    rows = [
        [GROUPS[parameter.group], parameter.label, _value(rules, key)]
        for key, parameter in rules.stated.items()
        if OURS in rules.sources[key] and parameter.group not in _GROUPS_LEFT_OUT
    ]
    if rows:
        yield Grid(
            ["Step", "Parameter", "Value"], [3, 4, -2], rows, "Values assumed in this report"
        )


def assumptions(material: Material) -> Iterator[Block]:
    yield appendix("Assumptions", "assumptions")
    version = f" They are from version {material.snapshot.rules_version} of the round's rule book."
    yield Paragraph([see("two-bases"), f" gives the financial assumptions.{version}"])
    yield from _two_bases(material.snapshot.rules)
    if material.details:
        yield from _assumed_here(material)


def _section_rows(section: Section) -> Iterator[list[str]]:
    """Items whose labels begin alike, such as those of active members, share a row."""
    endings: dict[str, list[str]] = defaultdict(list)
    for label in dict.fromkeys(item.label for item in section.items):
        beginning, _, ending = label.partition(", ")
        endings[beginning].append(ending)
    for place, (beginning, own) in enumerate(endings.items()):
        separator = ": " if len(own) > 1 else ", "
        words = separator.join(filter(None, (beginning, "; ".join(filter(None, own)))))
        yield ["" if place else section.title, words]


def data(material: Material) -> Iterator[Block]:
    yield appendix("The dashboard and the data specification", "data")
    yield Paragraph(
        [
            "Each fund publishes the dashboard, ",
            see("dashboard"),
            ", in its valuation report. Its actuary is also asked for the fuller data in ",
            see("fuller-data"),
            f", and for these documents: {'; '.join(DOCUMENTS.values()).lower()}.",
        ]
    )
    sections = specification_for(material.snapshot.rules).sections
    for is_dashboard, caption, anchor in (
        (True, "The dashboard", "dashboard"),
        (False, "The data specification", "fuller-data"),
    ):
        rows = [
            row
            for section in sections
            if (section.part == "dashboard") is is_dashboard
            for row in _section_rows(section)
        ]
        yield Grid(["Section", "Item"], [2.4, 7], rows, caption, anchor)


def scottish_councils(material: Material) -> Iterator[Block]:
    if material.snapshot.rules.number("valuation.regulation") != SCOTTISH_REGULATION:
        return
    councils = defaultdict(list)
    for row in register.read_csv(register.DATA / "scottish-councils.csv"):
        councils[row["fund"]].append(row["council"])
    yield appendix("Scotland's councils by fund", "councils")
    real = "" if material.is_gads_own else " These are the real funds, and not this round's."
    yield Paragraph(f"The allocation is from Appendix I of GAD's 2020 Scottish review.{real}")
    rows = [[fund, "; ".join(own)] for fund, own in councils.items()]
    yield Grid(["Fund", "Councils"], [3, 6], rows, "Councils by fund")


def glossary() -> Iterator[Block]:
    yield appendix("Glossary", "glossary")
    terms = sorted(
        [*GLOSSARY.values(), (NEAR_A_THRESHOLD, NEAR_A_THRESHOLD_MEANING)],
        key=lambda term: term[0].lower(),
    )
    yield Grid(["Term", "Meaning"], [2, 7], [list(term) for term in terms], "Terms used")
    yield Heading("Sources, and about this document", new_page=True)
    yield Bullets(words.REVIEWS_CITED)
    yield Paragraph("The figures behind every chart are in the report's data files.", small=True)
    yield Paragraph(words.INDEPENDENT, small=True)
