"""Hierarchies that are no ontologies: outlines, trees, edge lists and path tables."""
