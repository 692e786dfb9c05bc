"""A budget table in a spreadsheet, turned into a budget file.

A sheet is understood by its own arithmetic first, and by its words only where that leaves a choice. In order:

1. `search` and `blocks` find the tables, and `sheet` reads their cells as numbers.
2. `columns` gives each column a role, from the formulas (`tracing`), the figures (`chains`) and the headings
   (`roles`, `qualifiers`). A table with a budget at each of several points goes to `points` instead.
3. `row_kinds` tells sources from totals, and `rows` reads the sources.
4. `row_meanings` and `result_unit` settle the units, divisors and percentages.
5. `interpretation` takes the result that agrees with the sheet's total (`comparison`), and gathers the doubts
   that agreement does not remove (`surroundings`, `passed_over`).
6. `linear_model` and `budget_file` write the budget, and `importer` evaluates it before it is put in place.
"""

from uncdoc.authoring.new_files import ImportReport
from uncdoc.authoring.spreadsheet.importer import import_spreadsheet
from uncdoc.authoring.spreadsheet.roles import ROLES

__all__ = ["ROLES", "ImportReport", "import_spreadsheet"]
