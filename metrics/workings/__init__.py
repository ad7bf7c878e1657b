"""How a flag was reached, in words and as a workbook."""
