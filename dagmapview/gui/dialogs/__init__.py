"""Small dialogs, built in code."""
