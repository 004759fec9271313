"""Files into the window and out of it."""
