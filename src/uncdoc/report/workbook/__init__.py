"""budgets.xlsx"""

from uncdoc.assessment.dossier import Dossier


def workbook_files(dossier: Dossier) -> dict[str, bytes]:
    return {}
