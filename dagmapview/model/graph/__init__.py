"""`Hierarchy`, which a file states, and `Dag`, which is drawn."""
