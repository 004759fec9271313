"""Cuts the links between genes into what each category draws."""
