"""Results to JSON, HTML, PDF, workbook and DCC. Nothing here computes a result."""
