"""Pictures that are no maps: node-link diagrams, similarity networks and plots."""
