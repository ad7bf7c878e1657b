"""The report's formats, apart from their writers so that the command starts quickly."""

DOCUMENT_FORMATS = ("pdf", "docx")
DATA_FORMATS = ("xlsx", "ods", "csv", "json")
FORMATS = (*DOCUMENT_FORMATS, *DATA_FORMATS)
