"""Chooses which gene of a category gets which cell, so that their links read cleanly."""
