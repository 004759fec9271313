"""The layers of a map: its cells, an overlay, and highlights."""
