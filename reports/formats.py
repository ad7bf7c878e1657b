"""The report in each of its formats."""

import json

from core.exhibits.documents.pdf import write_pdf
from core.exhibits.spreadsheets.writers import write_csv, write_xlsx
from reports import data_tables
from reports.documents.fund_report import fund_report
from reports.documents.round_report import round_report
from reports.material import Material
from reports.review_tables import flags_for_csv


def write(material: Material, format: str, fund: str = "") -> bytes:
    if format == "pdf":
        document = fund_report(material, fund) if fund else round_report(material)
        return write_pdf(document)
    if format == "docx":
        from core.exhibits.documents.word import write_docx

        return write_docx(round_report(material))
    if format == "csv":
        return write_csv(flags_for_csv(material))
    if format == "json":
        return json.dumps(data_tables.as_data(material), indent=1, allow_nan=False).encode()
    title = material.snapshot.name
    tables = data_tables.all_tables(material)
    notes = data_tables.notes(material)
    if format == "ods":
        from core.exhibits.spreadsheets.ods import write_ods

        return write_ods(title, tables, notes)
    return write_xlsx(title, tables, notes)
