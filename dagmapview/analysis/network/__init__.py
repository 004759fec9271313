"""Similarity networks: how they are made from sets, samples and signals, and what is measured on them."""
