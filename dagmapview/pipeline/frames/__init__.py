"""Third step: what a map looks like in a viewport, as layers."""
