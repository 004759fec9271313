"""The `Session` that the widgets share, its workers, and the edits that change it."""
