"""Files to validated, typed data that remembers file and line."""
