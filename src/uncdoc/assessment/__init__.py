"""Judgements on results: requirements, traceability, comparisons, CMCs and conformity."""
