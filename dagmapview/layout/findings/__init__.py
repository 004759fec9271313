"""Themes as convex cells, in which every name can be read."""
