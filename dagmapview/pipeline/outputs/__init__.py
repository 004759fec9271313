"""Last step: pictures, geometry, tables and reports."""
