"""A Digital Calibration Certificate, turned into a certificate file."""

from uncdoc.authoring.dcc.importer import import_dcc

__all__ = ["import_dcc"]
