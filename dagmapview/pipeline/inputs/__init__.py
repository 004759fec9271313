"""First step: opens the files that a view names, and finds its genes and columns in them."""
