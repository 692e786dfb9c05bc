"""A budget table in a spreadsheet, turned into a budget file."""

from uncdoc.authoring.new_files import ImportReport
from uncdoc.authoring.spreadsheet.importer import import_spreadsheet
from uncdoc.authoring.spreadsheet.roles import ROLES

__all__ = ["ROLES", "ImportReport", "import_spreadsheet"]
