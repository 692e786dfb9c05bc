"""What the audit trail reads from project.yaml."""

from uncdoc.project.spec.base import Spec


class AuditKeys(Spec):
    """Keys of project.yaml."""
