"""Which issue of the document this is."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Identity:
    digest: str  # of the inputs
    revision: str = ""
    author: str = ""
    approver: str = ""
    draft: bool = True  # it matches no release
