"""Files about genes: annotations, lists and tables of measurements."""
