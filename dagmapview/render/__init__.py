"""Geometry and style in, a picture out: on screen, or as PDF, SVG, PNG or JPEG."""
