"""Help with writing a project."""
