"""A certificate in a finding."""

from uncdoc.findings.entry import Label
from uncdoc.project.load import Project


def certificate_label(project: Project, name: str) -> Label:
    """A certificate's two names: its file's for the writer, and its item and number for the reader."""
    spec = project.certificates[name]
    number = f"No. {spec.number}" if spec.number else ""
    return Label(name, ", ".join(filter(None, (spec.item, number))) or name)
