"""Cosmic-ray diffusion in isotropic turbulence, after Kuhlen, Mertsch & Phan (arXiv:2211.05881).

`simulate` measures the mean free paths of test particles, and `estimate` interpolates them without simulating.
`__bibtex__` says how to cite this package and the paper, and `__version__` is the release.
With these two, the names in `__all__` are the whole public interface. Every submodule is private.
"""

import sys
from importlib import import_module, util
from pathlib import Path
from typing import TYPE_CHECKING, Any


def _give_way_to_the_installed_copy() -> None:
    """Python that starts in a clone finds this source first, though only the copy that pip installed is compiled."""
    for folder in (Path(__file__).parent, *(Path(entry, "replicate") for entry in sys.path)):
        if (own := folder / "__init__.py").is_file() and any(folder.glob("transport/_core*")):
            if not own.samefile(__file__) and (spec := util.spec_from_file_location(__name__, own)) and spec.loader:
                sys.modules[__name__] = util.module_from_spec(spec)
                spec.loader.exec_module(sys.modules[__name__])
            return


_give_way_to_the_installed_copy()

# These are imported on first use, which keeps `replicate --help` quick.
_HOMES = {
    "analysis.estimates": ("Estimate", "estimate"),
    "analysis.tables": ("tables",),
    "api.escape_result": ("Escape",),
    "api.escapes": ("escape",),
    "api.result": ("Result",),
    "api.runs": ("open_run", "simulate"),
    "api.sweeps": ("sweep",),
    "api.tracing": ("trace",),
    "citation": ("__bibtex__", "__version__"),
    "errors": ("ReplicateError", "ReplicateWarning"),
    "fields.isotropic": ("Isotropic",),
    "fields.slab_and_2d": ("SlabAnd2D",),
    "fields.snapshot": ("Snapshot",),
    "turbulence.spectrum": ("BendOver", "PowerLaw", "Tabulated"),
}

if TYPE_CHECKING:
    from replicate.analysis.estimates import Estimate as Estimate
    from replicate.analysis.estimates import estimate as estimate
    from replicate.analysis.tables import tables as tables
    from replicate.api.escape_result import Escape as Escape
    from replicate.api.escapes import escape as escape
    from replicate.api.result import Result as Result
    from replicate.api.runs import open_run as open_run
    from replicate.api.runs import simulate as simulate
    from replicate.api.sweeps import sweep as sweep
    from replicate.api.tracing import trace as trace
    from replicate.citation import __bibtex__ as __bibtex__
    from replicate.citation import __version__ as __version__
    from replicate.errors import ReplicateError as ReplicateError
    from replicate.errors import ReplicateWarning as ReplicateWarning
    from replicate.fields.isotropic import Isotropic as Isotropic
    from replicate.fields.slab_and_2d import SlabAnd2D as SlabAnd2D
    from replicate.fields.snapshot import Snapshot as Snapshot
    from replicate.turbulence.spectrum import BendOver as BendOver
    from replicate.turbulence.spectrum import PowerLaw as PowerLaw
    from replicate.turbulence.spectrum import Tabulated as Tabulated
else:  # hidden from type checkers, which would then accept any name
    __all__ = sorted(name for names in _HOMES.values() for name in names if not name.startswith("_"))

    def __getattr__(name: str) -> Any:
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"replicate.{home}"), name)
        raise AttributeError(f"module 'replicate' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
