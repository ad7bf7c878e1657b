"""The appendices that give the review's findings in full."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from core.exhibits.documents.blocks import Block, Grid, Heading, Paragraph, see, table_blocks
from core.exhibits.exhibit import exhibit_blocks
from measures.measure import Aim
from modelling.projection import exhibits as projections
from reports import data_tables
from reports.documents import flag_blocks, words
from reports.material import Material
from reviews.compliance_tables import ComplianceTables
from reviews.consistency import Comparison
from reviews.flag_tables import measures_of
from reviews.snapshot import FundRecord
from submissions.returns import FundReturn

_MOST_METHODS = 3


def appendix(title: str, anchor: str, new_page: bool = False) -> Heading:
    return Heading(title, 1, new_page, anchor, is_appendix=True)


def _sample_name(fund: FundRecord) -> str:
    return f"{fund.short_name} ({fund.firm})"


def _certified_rates(fund_return: FundReturn) -> list[str]:
    primary = fund_return.number("contributions.primary_rate")
    secondary = [fund_return.number(f"contributions.secondary_{year}") for year in (1, 2, 3)]
    return [
        "Not given" if primary is None else f"{primary:.1f}",
        *("Not given" if amount is None else f"{amount:z,.3f}" for amount in secondary),
    ]


def _sample_tables(material: Material, tables: ComplianceTables) -> Iterator[Block]:
    yield Heading("The sample funds")
    yield Paragraph(
        "A firm writes its reports in a common form, so one fund's report is taken to stand for "
        "the firm's others. The regulations do not name the demographic assumptions, so a report "
        "may comply without stating every one."
    )
    statements = [
        [_sample_name(fund), line.evidence]
        for fund, line in tables.findings
        if line.key == "statement" and line.met
    ]
    if statements:
        yield Grid(["Fund", "Statement"], [2, 6], statements, "Statements of compliance")
    names = list(map(_sample_name, tables.samples))
    for is_required, heading, caption in (
        (True, "Requirement", "Requirements of the regulations"),
        (False, "Assumption", "Demographic assumptions"),
    ):
        rows = [
            [requirement.words, *(finding.words for finding in findings)]
            for requirement, findings in tables.sample_rows
            if requirement.is_required is is_required
        ]
        if rows:
            yield Grid([heading, *names], [3, *(1.5 for _ in names)], rows, caption)
    rates = [
        [_sample_name(fund), *_certified_rates(material.details[fund.entry_id].fund_return)]
        for fund in tables.samples
    ]
    first = material.snapshot.rules.year + 1
    years = [f"Secondary {year}/{(year + 1) % 100:02} (£m)" for year in range(first, first + 3)]
    headings = ["Fund", "Primary rate (% of pay)", *years]
    yield Grid(headings, [3, -1, -1, -1, -1], rates, "Primary and secondary contributions")


def compliance_tables(material: Material, tables: ComplianceTables) -> Iterator[Block]:
    if not tables.findings:
        return
    yield appendix("Compliance", "compliance-tables", new_page=True)
    yield Paragraph([see("automatic-checks"), " gives the checks that are made on every return."])
    rows = [
        [line.requirement, line.source.partition(";")[0], str(met), str(not_met), str(not_shown)]
        for line, met, not_met, not_shown in tables.tallies
    ]
    headings = ["Requirement", "Source", "Met", "Not met", "Not shown"]
    yield Grid(headings, [5, 2, -1, -1, -1.3], rows, "Checks on every fund", "automatic-checks")
    if tables.samples:
        yield from _sample_tables(material, tables)


def _discount_rate_methods(material: Material) -> Iterator[Block]:
    by_firm: dict[str, Counter[str]] = defaultdict(Counter)
    for fund, case in material.figures.with_returns():
        method = case.fund_return.values().get("local.discount_rate_method")
        if method:
            by_firm[fund.firm or "Firm not recorded"][str(method)] += 1
    rows = []
    for firm, methods in sorted(by_firm.items()):
        commonest = methods.most_common(_MOST_METHODS)
        rows += [[firm, method, str(count)] for method, count in commonest]
        others = methods.total() - sum(count for _, count in commonest)
        if others:
            rows.append([firm, "Other descriptions", str(others)])
    if rows:
        headings = ["Firm", "Method, as its returns describe it", "Funds"]
        yield Grid(headings, [2, 6, -1], rows, "How each firm derives its discount rates")
    else:
        yield Paragraph("No return says how its discount rate was derived.", small=True)


def consistency_tables(material: Material, comparisons: list[Comparison]) -> Iterator[Block]:
    if not comparisons:
        return
    yield appendix("Consistency", "consistency-tables")
    yield Paragraph("These tables compare the assumptions in the funds' own local bases.")
    yield from _discount_rate_methods(material)
    spreads, outliers = data_tables.assumptions(comparisons, decimals=1)
    yield from table_blocks(spreads, "The spread of each assumption")
    if outliers.rows:
        yield from table_blocks(outliers, "Outlying assumptions")


def results(aim: Aim, material: Material) -> Iterator[Block]:
    if material.snapshot.with_results() and measures_of(aim, material.snapshot):
        yield appendix(f"{aim.heading} results", f"results-{aim}", new_page=True)
        yield from flag_blocks.results_table(aim, material.snapshot)


def projection(material: Material) -> Iterator[Block]:
    if not material.projection:
        return
    yield appendix("Projection of the scheme", "projection")
    yield from map(Paragraph, words.PROJECTION_METHOD)
    yield from map(Paragraph, projections.description(material.projection))
    yield from exhibit_blocks(projections.exhibits(material.projection), chart_tables=False)
    yield Paragraph("The figures behind these charts are in the report's data files.", small=True)
