"""Layouts whose regions are polygons. A tiler divides one `Region` among its children."""
