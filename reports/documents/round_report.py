"""The round's report: its front, its chapters and its appendices."""

from dataclasses import replace

from core.exhibits.documents.blocks import Document
from core.exhibits.documents.numbering import number
from measures.measure import Aim
from reports.charts.catalogue import charts_of
from reports.documents import appendices, chapters, method, words
from reports.documents.parts import new_document
from reports.material import Material
from reviews.compliance_tables import ComplianceTables
from reviews.consistency import compare_assumptions
from reviews.snapshot import Snapshot
from submissions.reading.cells import text_of

_PARTICULARS = {"addressee": "To", "authors": "Authors", "signatory": "Signatory"}


def _with_gads_precision(snapshot: Snapshot) -> Snapshot:
    funds = []
    for fund in snapshot.funds:
        verdicts = {
            key: replace(verdict, yardstick=verdict.yardstick.as_in_reports)
            for key, verdict in fund.verdicts.items()
        }
        funds.append(replace(fund, verdicts=verdicts))
    return replace(snapshot, funds=funds)


def _front(material: Material) -> Document:
    snapshot, text = material.snapshot, material.text
    document = new_document(material, text["title"] or "Section 13 report", snapshot.name)
    document.contents = True
    document.author = "; ".join(text["authors"].splitlines())
    if not material.is_gads_own:
        document.front.append(f"{words.NOT_GADS} {snapshot.notice}")
    for name, label in _PARTICULARS.items():
        if text[name] or not material.published:
            document.particulars.append((label, text[name] or "This has not been entered yet."))
    if not snapshot.from_report:
        document.particulars.append(("Date", text_of(text.dated or material.dated)))
    return document


def round_report(material: Material) -> Document:
    previous = material.previous
    if previous:
        previous = replace(previous, snapshot=_with_gads_precision(previous.snapshot))
    material = replace(
        material, snapshot=_with_gads_precision(material.snapshot), previous=previous
    )
    charts = {chart.key: chart for chart in charts_of(material.figures)}
    compliance = ComplianceTables(material.snapshot, material.details)
    comparisons = compare_assumptions(material.snapshot, material.details)
    document = _front(material)
    document.blocks = [
        *chapters.summary(material, charts),
        *chapters.introduction(material),
        *chapters.compliance(material, compliance),
        *chapters.consistency(material, comparisons, charts),
        *chapters.measured_aim(Aim.SOLVENCY, material, charts),
        *chapters.measured_aim(Aim.COST_EFFICIENCY, material, charts),
        *chapters.next_steps(material),
        *appendices.compliance_tables(material, compliance),
        *appendices.consistency_tables(material, comparisons),
        *appendices.results(Aim.SOLVENCY, material),
        *appendices.results(Aim.COST_EFFICIENCY, material),
        *method.measures(material),
        *appendices.projection(material),
        *method.data(material),
        *method.assumptions(material),
        *method.scottish_councils(material),
        *method.glossary(),
    ]
    number(document.blocks)
    return document
