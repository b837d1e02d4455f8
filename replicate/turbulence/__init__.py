"""Synthetic isotropic turbulence: its spectrum, and two ways to realise it."""
