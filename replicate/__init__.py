"""Cosmic-ray diffusion in isotropic turbulence, after Kuhlen, Mertsch & Phan (arXiv:2211.05881).

The names in `__all__` are the whole public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from replicate.errors import ReplicateError, ReplicateWarning

if TYPE_CHECKING:
    from replicate.analysis.estimates import Estimate, estimate
    from replicate.analysis.result import Result
    from replicate.api import open_run, simulate

__all__ = ["Estimate", "ReplicateError", "ReplicateWarning", "Result", "estimate", "open_run", "simulate"]

# Imported on first use, which keeps `replicate --help` quick.
_HOMES = {
    "Estimate": "analysis.estimates",
    "estimate": "analysis.estimates",
    "Result": "analysis.result",
    "open_run": "api",
    "simulate": "api",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'replicate' has no attribute {name!r}")
    return getattr(import_module(f"replicate.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
