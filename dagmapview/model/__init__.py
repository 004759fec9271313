"""Hierarchies, the DAG in use, and view settings. No Qt."""
