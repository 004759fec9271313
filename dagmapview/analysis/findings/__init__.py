"""From a table to its findings, and from findings to themes."""
