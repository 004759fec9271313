"""From columns of numbers to a value for each term, on a scale."""
