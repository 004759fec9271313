"""Graph drawing on plain numbers. Nothing here knows of terms."""
