"""Writing tables as CSV, XLSX and ODS."""
