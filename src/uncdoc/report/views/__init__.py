"""What templates see: frozen dataclasses of finished text, one module for each part of the document."""
