"""Transport in physical units, from the tables."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from astropy import units

from replicate import paths
from replicate.analysis import physical
from replicate.analysis.asymptotic import AXES
from replicate.analysis.galactic import escape_time
from replicate.analysis.interpolation import extrapolated, interpolate
from replicate.analysis.tables import published_tables, read_tables
from replicate.errors import ReplicateError


@dataclass(frozen=True)
class Estimate:
    """Astropy quantities with the shape of the inputs. The times are None unless a size was given."""

    rg_over_lc: Any
    extrapolated: Any
    lambda_par: Any
    lambda_par_err: Any
    lambda_perp: Any
    lambda_perp_err: Any
    kappa_par: Any
    kappa_par_err: Any
    kappa_perp: Any
    kappa_perp_err: Any
    escape_time_par: Any = None
    escape_time_par_err: Any = None
    escape_time_perp: Any = None
    escape_time_perp_err: Any = None
    advection_time: Any = None
    cooling_time: Any = None


def estimate(
    rigidity: Any,
    b_rms: Any,
    lc: Any,
    eta: Any,
    *,
    size: Any = None,
    size_par: Any = None,
    advection_speed: Any = "2 km/s",
    cooling_time: Any = "3e16 s",
    published: bool = False,
) -> Estimate:
    """Mean free paths, diffusion coefficients and time scales in Kolmogorov turbulence.

    Dimensional arguments are astropy quantities or strings such as "10 TV"; arrays broadcast.
    `size` is the region's extent across B0, and along it too unless `size_par` is given.
    `cooling_time` is that at 1 GV. `published` uses the paper's tables in place of ours.
    """
    rigidity, lc = physical.quantity(rigidity, physical.RIGIDITY), physical.quantity(lc, physical.LENGTH)
    speed, cooling = (
        physical.quantity(advection_speed, physical.SPEED),
        physical.quantity(cooling_time, physical.TIME),
    )
    b_rms, eta = physical.quantity(b_rms, physical.FIELD), _turbulence_level(eta)
    try:
        np.broadcast_shapes(rigidity.shape, b_rms.shape, lc.shape, eta.shape)
    except ValueError:
        raise ReplicateError("The arrays have shapes that do not broadcast: give them equal lengths.") from None
    rg, eta = np.broadcast_arrays(physical.reduced_rigidity(rigidity, b_rms, lc), eta)
    if size is None and size_par is not None:
        raise ReplicateError("The size along B0 was given alone: give the size across it too.")

    tables = published_tables() if published else read_tables(paths.SHIPPED / paths.TABLES)
    found: dict[str, Any] = {"rg_over_lc": rg[()], "extrapolated": extrapolated(tables, rg, eta)[()]}
    for axis, extent in zip(AXES, (size if size_par is None else size_par, size), strict=True):
        path = interpolate(tables, axis, rg, eta)
        values = {
            "lambda": (path.value * lc).to(units.pc),
            "kappa": physical.diffusion_coefficient(path.value * lc),
        }
        if extent is not None:
            values["escape_time"] = escape_time(physical.quantity(extent, physical.LENGTH), values["kappa"]).to(
                units.yr
            )
        for name, value in values.items():
            found[f"{name}_{axis}"], found[f"{name}_{axis}_err"] = value, value * path.relative_error
    if size is not None:
        found["advection_time"] = (physical.quantity(size, physical.LENGTH) / speed).to(units.yr)
        found["cooling_time"] = (cooling * units.GV / rigidity).to(units.yr)
    return Estimate(**found)


def _turbulence_level(eta: Any) -> Any:
    try:
        levels = np.asarray(eta, float)
    except (TypeError, ValueError):
        levels = np.array(np.nan)
    if not np.all((levels > 0) & (levels <= 1)):
        raise ReplicateError(f"eta is {eta}: give a number above 0 and at most 1.")
    return levels
