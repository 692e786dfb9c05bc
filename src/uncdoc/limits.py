"""Caps on what a project may ask for, since it may come from a stranger. See docs/limits.md."""

FILE_BYTES = 50_000_000
PROJECT_BYTES = 500_000_000
PROJECT_FILES = 10_000
YAML_BYTES = 2_000_000
YAML_DEPTH = 30
YAML_NODES = 300_000  # with aliases expanded
EXPRESSION_LENGTH = 20_000
EXPRESSION_DEPTH = 40
PRODUCT_FACTORS = 200
QUANTITY_LENGTH = 200
INPUTS = 2_000  # in one budget
EQUATIONS = 1_000  # in one budget
SWEEP_POINTS = 100_000
TRIALS = 20_000_000
