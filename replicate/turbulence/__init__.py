"""Turbulence: its spectra, the ways to realise them, and users' own cubes."""
