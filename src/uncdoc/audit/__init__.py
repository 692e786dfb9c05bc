"""Manifest, revisions, verification and differences."""
