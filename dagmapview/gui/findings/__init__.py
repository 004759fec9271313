"""Findings in the window: the figure, the strip above it, and the panel."""
