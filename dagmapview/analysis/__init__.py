"""Numbers about genes and terms: category values, colour scales, enrichment. No Qt."""
