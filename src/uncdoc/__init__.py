"""Measurement-uncertainty dossiers from a folder of YAML.

The names listed here are the public API. Every submodule is private and may change.
"""

from uncdoc.api import Built, Project, Result, Results, build, evaluate, jobs, load
from uncdoc.errors import Finding, ProjectError
from uncdoc.version import __version__

__all__ = [
    "Built",
    "Finding",
    "Project",
    "ProjectError",
    "Result",
    "Results",
    "__version__",
    "build",
    "evaluate",
    "jobs",
    "load",
]
