"""Transport without simulating, from the tables."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from astropy import constants, units

from replicate.analysis.coefficients import Coefficient, coefficients
from replicate.analysis.entries import KRAICHNAN, shipped_entries
from replicate.analysis.smoothing import Points
from replicate.errors import ReplicateError, warn
from replicate.reading.numbers import pure_number
from replicate.reading.quantities import LENGTH, SPEED, TIME, quantity
from replicate.runs.physical import PhysicalInputs, common_shape, read_physical, species
from replicate.turbulence.spectrum import KOLMOGOROV

_NAMES = {"par": "λ∥", "perp": "λ⊥", "drift": "the drift"}


@dataclass(frozen=True)
class Estimate:
    """What `estimate` returns: astropy quantities with the shape of its inputs.

    If `rg` was given, they are plain numbers in units of Lc and v instead. Each mean free path, diffusion coefficient
    and escape time has a standard error, such as `kappa_perp_err`. The times are None unless a `size` L was given.

    Attributes:
        rg_over_lc: The gyroradius in Brms, over the correlation length.
        extrapolated: True where λ∥ or λ⊥ lies outside the simulated entries.
        extrapolated_par, extrapolated_perp, extrapolated_drift: The same for each coefficient.
        lambda_par, lambda_perp: The mean free paths λ∥ and λ⊥, along and across B0, in pc.
        kappa_par, kappa_perp: The diffusion coefficients κ = λv/3, in cm²/s.
        lambda_drift, kappa_drift: The drift coefficient, which has the sign of the charge. The paper gives none.
        lambda_iso, kappa_iso: The one isotropic coefficient. It is None unless η = 1.
        escape_time_par, escape_time_perp: L²/2κ, or the flight time L/v if that is longer, in years.
        diffusive_par, diffusive_perp: False where the region is too small for L²/2κ to hold within 10%.
        advection_time: L over the speed of advection, in years.
        cooling_time: The cooling time of electrons, in years. It is None for nuclei.
        rigidity, speed: Those of the particle.
        warnings: The text of each warning that was given.
    """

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
    diffusive_par: Any = None
    diffusive_perp: Any = None
    rigidity: Any = None
    speed: Any = None
    warnings: tuple[str, ...] = ()
    lambda_drift: Any = None
    lambda_drift_err: Any = None
    kappa_drift: Any = None
    kappa_drift_err: Any = None
    lambda_iso: Any = None
    lambda_iso_err: Any = None
    kappa_iso: Any = None
    kappa_iso_err: Any = None
    extrapolated_par: Any = None
    extrapolated_perp: Any = None
    extrapolated_drift: Any = None


def estimate(
    rigidity: Any = None,
    b_rms: Any = None,
    lc: Any = None,
    eta: Any = None,
    *,
    rg: Any = None,
    gamma: Any = KOLMOGOROV,
    energy: Any = None,
    particle: Any = None,
    size: Any = None,
    size_par: Any = None,
    advection_speed: Any = "2 km/s",
    cooling_time: Any = "3e16 s",
    published: bool = False,
) -> Estimate:
    """Read the transport coefficients off our tables, without simulating, and return an `Estimate`.

    An argument with a unit is an astropy quantity, or a string such as "10 TV". Arrays are broadcast together.

    Args:
        rigidity: The particle's rigidity pc/Ze.
        b_rms: The total rms field, Brms = √(B0² + δB²).
        lc: The correlation length.
        eta: The turbulence level η = δB²/Brms², above 0 and at most 1.
        rg: The gyroradius over Lc, in place of `rigidity`, `b_rms` and `lc`. Sizes are then in Lc too.
        gamma: The spectral index, from 3/2 (Kraichnan) to 5/3 (Kolmogorov).
        energy: The kinetic energy of the whole particle, in place of `rigidity`.
        particle: A name such as "iron", or (Z, A). Without it, an energy is a proton's, and a rigidity implies v = c.
        size: The extent of a region, for the escape, advection and cooling times.
        size_par: Its extent along B0, if that differs.
        advection_speed: The speed of the flow that carries particles out of the region.
        cooling_time: The cooling time of electrons at 1 GV. It scales as 1/rigidity.
        published: Use the paper's tables in place of ours, and its slope of 1/3 below them.
    """
    if size is None and size_par is not None:
        raise ReplicateError("The size along B0 was given alone: give the size across it too.")
    sizes = {} if size is None else {"size": size, "size_par": size if size_par is None else size_par}
    eta = _numbers(eta, "eta", 0, 1, "above 0 and at most 1")
    gamma = _numbers(gamma, "gamma", KRAICHNAN - 1e-9, 1.67, "from 3/2 to 5/3, or simulate that spectrum")
    if rg is None:
        physical = read_physical(rigidity, b_rms, lc, energy, particle)
        found = _with_units(physical, eta, gamma, sizes, advection_speed, cooling_time, published)
    elif any(given is not None for given in (rigidity, b_rms, lc, energy)):
        raise ReplicateError("rg takes the place of the rigidity, Brms and Lc: give either it or them.")
    else:
        rg = _numbers(rg, "rg", 1e-30, 1e30, "above 0, the gyroradius over Lc")
        sizes = {name: _numbers(given, name, 0, 1e30, "above 0, in Lc as rg is") for name, given in sizes.items()}
        common_shape(rg=rg, eta=eta, gamma=gamma, **sizes)
        sign = 1 if particle is None else species(particle).sign
        found = _in_lc(rg, eta, gamma, sign, sizes, published)
    warn(found["warnings"])
    return Estimate(**found)


def _with_units(
    physical: PhysicalInputs, eta: Any, gamma: Any, sizes: dict[str, Any], flow: Any, cooling: Any, published: bool
) -> dict[str, Any]:
    flow, cooling = quantity(flow, SPEED), quantity(cooling, TIME)
    if np.any(flow >= constants.c):
        raise ReplicateError(f"The advection speed is {flow.max().to('km/s'):g}: give one below that of light.")
    sizes = {name: quantity(given, LENGTH) for name, given in sizes.items()}
    common_shape(particles=physical.rg, eta=eta, gamma=gamma, **sizes, advection_speed=flow, cooling_time=cooling)

    in_lc = {name: (extent / physical.lc).to_value(units.one) for name, extent in sizes.items()}
    found = _in_lc(physical.rg, eta, gamma, physical.sign, in_lc, published, physical.lc.to_value(units.pc), "pc")
    scales = {
        "lambda": physical.lc.to(units.pc),
        "kappa": physical.diffusion_coefficient(3),
        "escape": (physical.lc / physical.speed).to(units.yr),
    }
    found |= {name: value * scales[kind] for name, value in found.items() if (kind := name.split("_")[0]) in scales}
    found |= {"rigidity": physical.rigidity, "speed": physical.speed.to("km/s")}
    found["warnings"] = (*physical.warnings(), *found["warnings"])
    if sizes:
        found["advection_time"] = (sizes["size"] / flow).to(units.yr)
        if np.any(flow > physical.speed):
            found["warnings"] += ("the flow is faster than the particles, so the advection time is below L/v",)
        if not physical.species or physical.species.name in ("electron", "positron"):
            found["cooling_time"] = (cooling * units.GV / physical.rigidity).to(units.yr)
    return found


def _in_lc(
    rg: Any, eta: Any, gamma: Any, sign: int, sizes: dict[str, Any], published: bool, lc: Any = 1, unit: str = "Lc"
) -> dict[str, Any]:
    """The fields of an `Estimate`, in units of Lc and v. `lc` and `unit` serve only to word the warnings."""
    rg, eta, gamma = np.broadcast_arrays(rg, eta, np.minimum(gamma, KOLMOGOROV))
    at = Points(rg.ravel(), eta.ravel(), gamma.ravel())
    read = _published(at) if published else coefficients(shipped_entries(), at)
    found: dict[str, Any] = {f"extrapolated_{name}": each.extrapolated for name, each in read.items()}
    found["extrapolated"] = read["par"].extrapolated | read["perp"].extrapolated
    for name, (path, _) in (read | {"iso": read["par"]} if np.all(eta == 1) else read).items():
        for end, value in (("", sign * path.value if name == "drift" else path.value), ("_err", path.error)):
            found[f"lambda_{name}{end}"], found[f"kappa_{name}{end}"] = value, value / 3
    found = {name: value.reshape(rg.shape)[()] for name, value in (found | {"rg_over_lc": at.rg}).items()}

    warnings = [_beyond_the_entries(read, published)] if np.any(found["extrapolated"]) else []
    for axis, extent in {"par": sizes["size_par"], "perp": sizes["size"]}.items() if sizes else ():
        kappa = found[f"kappa_{axis}"]
        smallest = _smallest_region(axis, rg, eta, gamma, kappa)
        time = np.maximum(extent**2 / (2 * kappa), extent)
        found[f"escape_time_{axis}"], found[f"diffusive_{axis}"] = time, extent >= smallest
        found[f"escape_time_{axis}_err"] = time * found[f"kappa_{axis}_err"] / kappa
        if np.any(extent < smallest):
            needed = f"{np.where(extent < smallest, smallest * lc, 0).max():.3g} {unit}"
            warnings.append(_too_small(axis, needed, np.ndim(time) > 0, bool(np.any(time == extent))))
    return found | {"warnings": tuple(warnings)}


def _published(at: Points) -> dict[str, Coefficient]:
    from replicate.analysis.interpolation import extrapolated, interpolate
    from replicate.analysis.tables import published_tables
    from replicate.runs.parameters import AXES  # these three are slow to import

    if np.any(at.gamma < 1.66):
        raise ReplicateError("The paper's tables are for gamma = 5/3 only: leave out either gamma or published.")
    tables = published_tables()
    outside = extrapolated(tables, at.rg, at.eta)
    return {axis: Coefficient(interpolate(tables, axis, at.rg, at.eta), outside) for axis in AXES}


def _beyond_the_entries(read: dict[str, Coefficient], published: bool) -> str:
    *others, last = (_NAMES[name] for name, each in read.items() if each.extrapolated.any())
    subject = f"{', '.join(others)} and {last} are" if others else f"{last} is"
    where = "" if read["perp"].extrapolated.all() else " at some of these points"
    if published:
        return f"{subject} extrapolated beyond the published tables{where}, and the errors do not cover that"
    return f"{subject} extrapolated beyond our simulations{where}; the errors allow for that, but not for new physics"


def _smallest_region(axis: str, rg: Any, eta: Any, gamma: Any, kappa: Any) -> Any:
    """The size in Lc from which the escape time is within 10% of L²/2κ, as `make study-escape` finds at η = 0.5."""
    from replicate.runs.windows import settling_times  # it brings the engine with it, which is slow to import

    settling = settling_times(rg, eta, gamma)[axis == "perp"]
    margin = np.where((axis == "perp") & (eta < 1), 3.5, 1)  # d⊥ takes long to come down to its limit
    return np.maximum.reduce([24 * 3 * kappa, 8 * rg, np.ones_like(kappa), margin * np.sqrt(2 * kappa * settling)])


def _too_small(axis: str, needed: str, several: bool, below_flight: bool) -> str:
    place = ("along B0" if axis == "par" else "across B0") + (" at some of these points" if several else "")
    outcome = "so that escape time is only a rough guide"
    if below_flight:
        outcome = "and L²/2κ is below the flight time L/v, so that lower bound is given"
    return f"diffusion does not apply {place}: it needs a size of {needed} or more, {outcome}"


def _numbers(given: Any, name: str, above: float, most: float, allowed: str) -> Any:
    numbers = pure_number(given, name)
    try:
        array = np.asarray(numbers, float)
    except (TypeError, ValueError):
        array = np.array(np.nan)
    if not np.all((array > above) & (array <= most)):
        raise ReplicateError(f"{name} is {' '.join(str(numbers).split())}: give a number {allowed}.")
    return array
