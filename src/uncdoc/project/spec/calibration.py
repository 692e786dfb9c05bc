"""A calibration certificate that the laboratory issues."""

from uncdoc.project.spec.base import Spec


class CalibrationKeys(Spec):
    """Keys of project.yaml."""
