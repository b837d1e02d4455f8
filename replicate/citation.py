"""The package's version, and how to cite it. CITATION.cff says the same to GitHub."""

from importlib.metadata import version

__version__ = version("replicate-kmp")
__bibtex__ = f"""\
@misc{{replicate-kmp,
  author = {{{{The replicate-kmp developers}}}},
  title = {{replicate-kmp: cosmic-ray diffusion in isotropic turbulence, replicated}},
  note = {{Version {__version__}}},
  year = {{2026}}
}}

@misc{{KuhlenMertschPhan,
  author = {{Kuhlen, Marco and Mertsch, Philipp and Phan, Vo Hong Minh}},
  title = {{Diffusion of relativistic charged particles and field lines in isotropic turbulence:
           {{I}}. {{N}}umerical simulations}},
  year = {{2022}},
  eprint = {{2211.05881}},
  archivePrefix = {{arXiv}},
  url = {{https://arxiv.org/abs/2211.05881v3}}
}}
"""
