"""A finished run: its parameters, and its moments in each realisation."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from replicate.runs.earlier import as_stored
from replicate.runs.parameters import NUMERICS_VERSION, Parameters

MOMENTS = {
    "lag": ("Lc/v", "time lag, from zero; for field lines, the lag in s"),
    "origins": ("1", "time origins that each lag is averaged over"),
    "particles": ("1", "particles in each realisation"),
    "msd_par": ("Lc^2", "<dz^2>, by realisation and lag"),
    "msd_perp": ("Lc^2", "<dx^2 + dy^2> / 2, by realisation and lag"),
    "msd_centre": ("Lc^2", "as msd_perp, of the guiding centres about B0"),
    "msd_tensor": ("Lc^2", "<dx^2>, <dy^2>, <dz^2>, <dy dz>, <dz dx> and <dx dy>, by realisation, lag and element"),
    "drift": ("v Lc", "<dy vx(t) - dx vy(t)> / 2, by realisation and lag"),
    "vacf_par": ("v^2", "<vz(0) vz(t)>, by realisation and lag"),
    "vacf_perp": ("v^2", "<vx(0) vx(t) + vy(0) vy(t)> / 2, by realisation and lag"),
    "time": ("Lc/v", "the time origins, and the end of the run"),
    "speed": ("v", "mean speed, by realisation and time"),
    "z_squared_edges": ("Lc^2", "edges of the bins in dz^2"),
    "z_bins": ("1, Lc, Lc^2", "sums of w, w |dz| and w (dx^2 + dy^2), by realisation and bin"),
    "z_passages": (
        "1, Lc^2",
        "lines that reach |dz| = sqrt(z_squared_edges), and the sum "
        "of their dx^2 + dy^2 on first doing so, by realisation, origin and height",
    ),
}
"""Units and meanings. Only field lines have the last three, and only some runs the three after `msd_perp`."""


@dataclass(frozen=True, eq=False)
class Run:
    parameters: Parameters
    moments: dict[str, NDArray[Any]]
    provenance: dict[str, Any]
    physical: dict[str, Any] | None = None  # the inputs, if they were given in physical units


SHARED = ("lag", "origins", "particles", "time", "z_squared_edges")
"""The moments that are not measured in each realisation."""


def difference(run: Run, parameters: Parameters) -> str | None:
    """The first way in which `run` is not what `parameters` would give now."""
    stored = run.parameters.flat() | {"numerics_version": run.provenance["numerics_version"]}
    wanted = as_stored(parameters, run.parameters).flat() | {"numerics_version": NUMERICS_VERSION}
    for name, what in (("cube", "snapshot"), ("spectrum_table", "table of E(k)")):
        if stored[name] != wanted[name]:
            return f"its {what} differs, or has changed"
    changed = (key for key in wanted | stored if stored.get(key) != wanted.get(key))
    return next((f"{key} = {stored.get(key)}, not {wanted.get(key)}" for key in changed), None)
