"""Budgets, from their files to their results."""
