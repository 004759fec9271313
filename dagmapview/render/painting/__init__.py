"""`Layer`, a picture as plain data, and the two ways to paint it."""
