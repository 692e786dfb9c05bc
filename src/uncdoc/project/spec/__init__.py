"""What each kind of file may hold."""
