"""From a project's folder to its dossier on disk."""
