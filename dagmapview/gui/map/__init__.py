"""The map in the window, and the bars above and below it."""
