"""The colours of cells, and the arithmetic on them."""
