"""Particles and field lines in a given field, on each backend."""
