"""Calibration and measurement capabilities."""

from uncdoc.project.spec.base import Spec


class CmcKeys(Spec):
    """Keys of project.yaml."""
