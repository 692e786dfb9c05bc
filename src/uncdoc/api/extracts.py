"""What the API shows of a dossier, beyond results.json."""

from typing import TYPE_CHECKING, Any

from uncdoc.assessment.dossier import Dossier

if TYPE_CHECKING:
    from uncdoc.api.notebook import Summary


class Extracts:
    """The tables and summaries of a dossier. Each is made when first asked for, so `evaluate` costs no more."""

    def __init__(self, dossier: Dossier) -> None:
        self.title = dossier.project.spec.title
        self._dossier = dossier
        self._rows: dict[type, tuple[Any, ...]] = {}
        self._summaries: dict[str, Summary] = {}
        self._paragraphs: tuple[str, ...] | None = None

    def rows(self, kind: type) -> tuple[Any, ...]:
        """The rows of one kind, such as `TotalRow`."""
        from uncdoc.api.rows import ROWS

        if kind not in self._rows:
            self._rows[kind] = tuple(ROWS[kind](self._dossier))
        return self._rows[kind]

    def summary(self, name: str) -> "Summary":
        """The summary of the result named `budget.output`."""
        from uncdoc.api.notebook import summarise

        if name not in self._summaries:
            self._summaries[name] = summarise(self._dossier, name)
        return self._summaries[name]

    def paragraphs(self) -> tuple[str, ...]:
        """The certificate and the other sections, as `uncdoc eval` prints them."""
        from uncdoc.report.plain_text import certificate_paragraphs, section_paragraphs

        if self._paragraphs is None:
            self._paragraphs = (*certificate_paragraphs(self._dossier), *section_paragraphs(self._dossier))
        return self._paragraphs

    def __getstate__(self) -> dict[str, Any]:
        """Every extract in place of the dossier, which cannot be pickled."""
        from uncdoc.api.rows import ROWS

        if "_dossier" in vars(self):
            self.paragraphs()
            for kind in ROWS:
                self.rows(kind)
            for budget, evaluated in self._dossier.evaluation.budgets.items():
                for output in evaluated.outputs:
                    self.summary(f"{budget}.{output}")
        return {key: value for key, value in vars(self).items() if key != "_dossier"}
