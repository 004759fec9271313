"""Second step: builds a `Map`, which is all that holds for any viewport."""
