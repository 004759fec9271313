"""The lettering, hues and shapes of a figure of findings."""
