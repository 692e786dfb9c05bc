"""What identifies one issue of a document, and what its PDF carries."""

from collections.abc import Mapping

from uncdoc.assessment.dossier import Dossier
from uncdoc.assessment.json_values import Json
from uncdoc.audit.manifest import combined_digest
from uncdoc.report.views.identity import Identity


def identify(dossier: Dossier, inputs: Mapping[str, str], results: Json) -> Identity:
    spec = dossier.project.spec
    return Identity(combined_digest(inputs), spec.revision, spec.author, spec.approver)


def attachments(
    dossier: Dossier, inputs: Mapping[str, str], outputs: Mapping[str, bytes]
) -> dict[str, bytes]:
    return {}
