"""budgets.xlsx: every budget as live formulas."""

from uncdoc.assessment.dossier import Dossier


def workbook_files(dossier: Dossier) -> dict[str, bytes]:
    """The workbook's bytes, by its file name."""
    from uncdoc.report.workbook.book import workbook  # `check` and the preview do without it

    return {"budgets.xlsx": workbook(dossier)}
