"""Cosmic-ray diffusion in isotropic turbulence, after Kuhlen, Mertsch & Phan (arXiv:2211.05881)."""
