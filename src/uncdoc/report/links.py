"""Anchors, and citations of references and certificates."""

import re

from markupsafe import Markup

from uncdoc.assessment.dossier import Dossier


def anchor(kind: str, *names: str) -> str:
    """An id for the page: anchor("budget", id), anchor("result", budget, output), anchor("source", id)."""
    safe = (re.sub(r"[^A-Za-z0-9_-]", lambda match: f"~{ord(match[0]):x}~", name) for name in names)
    return f"{kind}-{'.'.join(safe)}"


def link(target: str, text: str) -> Markup:
    """A link to an anchor of the page."""
    return Markup('<a href="#{}">{}</a>').format(target, text)


def section(target: str) -> Markup:
    """A link that the outline fills in with the heading's number."""
    return Markup('<a class="ref" href="#{}"></a>').format(target)


def _by_first_citation(dossier: Dossier) -> list[str]:
    """The certificates as the budgets cite them, then those that these rest on, and then the others."""
    certificates = dossier.project.certificates
    register = dossier.traceability.register
    cited = []
    for evaluated in dossier.evaluation.budgets.values():
        cited += [constant.source for constant in evaluated.budget.spec.constants.values()]
        for item in evaluated.budget.inputs.values():
            cited += [term.component.source for term in item.terms]
            if instrument := dossier.project.instruments.get(item.spec.instrument):
                cited.append(instrument.source)
    order = [name for name in dict.fromkeys(cited) if name in certificates]
    for name in order:  # the loop goes on to those that it adds
        if name not in register:
            continue
        for parent in register[name].parents:
            if parent.name in certificates and parent.name not in order:
                order.append(parent.name)
    return list(dict.fromkeys([*order, *certificates]))


class Citations:
    """The labels of a project's sources: [1], [2] for references, and [C1], [C2] for certificates."""

    def __init__(self, dossier: Dossier) -> None:
        self.certificates = _by_first_citation(dossier)
        # Methane is C1, which a certificate's label must not be taken for.
        has_methane = any(
            "C1" in evaluated.budget.inputs for evaluated in dossier.evaluation.budgets.values()
        )
        prefix = "Cal" if has_methane else "C"
        self.labels = {name: str(index) for index, name in enumerate(dossier.project.spec.references, 1)}
        self.labels |= {name: f"{prefix}{index}" for index, name in enumerate(self.certificates, 1)}

    def cite(self, source: str, needed: bool = False) -> Markup:
        """A link to the source, or a flag where it is unknown, or is `needed` and not given."""
        if source in self.labels:
            return link(anchor("source", source), f"[{self.labels[source]}]")
        if source:
            return Markup('<b class="flag">[{}: unknown]</b>').format(source)
        if needed:
            return Markup('<b class="flag">[no source]</b>')
        return Markup()
