"""What a similarity network is made from: matrices, signals and positions."""
