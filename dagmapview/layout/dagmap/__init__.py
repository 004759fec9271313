"""Turns a DAG into nested regions."""
