"""Genes: their annotations, the ids that name them, their numbers and their links."""
