"""Ontologies as OBO, OWL and OBO Graphs."""
