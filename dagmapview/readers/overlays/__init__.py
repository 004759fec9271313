"""Links between genes, to draw on a map: pathways and operons."""
