"""The report's formats, apart from their writers so that the command starts quickly."""

FORMATS = ("pdf", "docx", "xlsx", "ods", "csv", "json")
