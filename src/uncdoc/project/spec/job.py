"""procedures/<id>.yaml and jobs/<number>/job.yaml: what they hold besides the keys of `calibration`."""

from typing import Annotated

from pydantic import Field

from uncdoc.project.spec.base import Day, Estimate, Many, PlainText, QuantityText, Spec, Whole
from uncdoc.project.spec.project import AcceptedSpec


class DocumentKeys(Spec):
    """What a procedure or a job says about the document, in place of the laboratory's project.yaml."""

    title: PlainText = ""
    """A line under the certificate's number."""
    subtitle: PlainText = ""
    """A second line."""
    author: PlainText = ""
    """Who prepared the certificate."""
    approver: PlainText = ""
    """Who signs it."""
    notice: PlainText = ""
    """A statement for the first page."""
    accepted: Many[AcceptedSpec] = ()
    """Findings that stand, besides those that the laboratory accepts."""
    withhold: Many[PlainText] = ()
    """Files that are not attached to the PDF, named from the laboratory's folder."""


class NominalPointSpec(Spec):
    """A point at which the item is to be measured."""

    shorthand = "value"

    value: QuantityText
    """The nominal value of 'against'."""
    range: PlainText = ""
    """The item's range at this point, where the runs have a column for it."""
    standards: PlainText = ""
    """The standards to use, where the runs have a column for them."""


class SheetSpec(Spec):
    """What `uncdoc new-job` writes into a data sheet."""

    points: Many[NominalPointSpec] = ()
    """The nominal values of 'against', in the order in which they are measured."""
    repeats: Annotated[Whole, Field(ge=1, le=100)] = 1
    """How many times the series of points is run."""


class ProcedureSpec(DocumentKeys, SheetSpec):
    """A procedure: what all its jobs have in common."""

    needs: Many[PlainText] = ()
    """Constants or inputs that every job must set. The budget's values are never used for them."""
    set: dict[PlainText, Estimate] = {}
    """Values for constants or inputs, by name or budget.name, unless a job sets others."""


class JobSpec(DocumentKeys):
    """A job: one calibration. Its folder's name is the certificate's number."""

    procedure: PlainText
    """The id of a file in procedures/."""
    date: Day
    """The date of issue."""
    points: Many[NominalPointSpec] = ()
    """The nominal values of 'against', where they are not the procedure's."""
    set: dict[PlainText, Estimate] = {}
    """Values for constants or inputs, by name or budget.name."""
