"""From a file and a `View` to a map, a frame and a picture, redoing only what has changed."""
