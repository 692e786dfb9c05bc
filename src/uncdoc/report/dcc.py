"""Our own certificate as a Digital Calibration Certificate."""

from uncdoc.assessment.dossier import Dossier
from uncdoc.report.views.identity import Identity


def dcc_files(dossier: Dossier, identity: Identity) -> dict[str, bytes]:
    return {}
