"""Numbers in, geometry out. No Qt."""
