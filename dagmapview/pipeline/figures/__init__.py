"""A study as a figure: its map of themes, the genes of one finding, or its dot plot."""
