"""From a view to a similarity network, its tables and its picture."""
