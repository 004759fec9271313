"""The planners, which decide what is shared and what is copied. `modes` chooses among them."""
