"""The tilers that are built on weighted Voronoi diagrams: `voronoi` and `swarm`."""
