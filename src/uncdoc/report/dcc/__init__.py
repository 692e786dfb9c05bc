"""Our own certificate as a Digital Calibration Certificate (DCC 3.3, with D-SI 2.2)."""

from uncdoc.assessment.dossier import Dossier
from uncdoc.report.certificate_wording import Wording
from uncdoc.report.languages import language_of
from uncdoc.report.views.identity import Identity


def dcc_files(dossier: Dossier, identity: Identity) -> dict[str, bytes]:
    """The DCC's bytes, by its file name. There is none without a country and dates, which a finding says."""
    certificate = dossier.calibration.certificate
    if not certificate or not certificate.spec.suffices_for_dcc:
        return {}
    from uncdoc.report.dcc.document import dcc_bytes

    wording = Wording(dossier, certificate, language_of(dossier.project))
    return {"certificate.xml": dcc_bytes(wording, identity)}
