"""Help with writing a project: new projects and jobs, imports, schemas for editors, and a live preview."""
