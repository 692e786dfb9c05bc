"""Validation of an installation against published worked examples (ISO/IEC 17025, 7.11.2)."""
