"""The Network view: its picture, its controls and its tables."""
