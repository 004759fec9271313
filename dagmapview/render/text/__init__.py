"""The labels on a map, and the key below it."""
