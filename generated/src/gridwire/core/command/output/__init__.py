"""Results as a table, CSV, JSON or a workbook."""
