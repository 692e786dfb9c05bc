"""ISO 5167, API MPMS 11.1 and AGA8 as functions for models."""

from uncdoc.expression.model_functions import ModelFunction

FUNCTIONS: dict[str, ModelFunction] = {}
