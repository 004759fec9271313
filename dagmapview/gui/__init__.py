"""The window. Widgets share a `Session`, and never talk to one another."""
