"""From bytes to text, cells, numbers and tables. Nothing here knows what a table means."""
