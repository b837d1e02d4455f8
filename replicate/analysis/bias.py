"""How far a run's settings move its result, as far as that is known before it starts.

A wave scatters in proportion to its power and its length, up to the resonant length min(5.3 rg, Lmax). The factor 5.3
was set from eleven runs with too few levels, too many, or too long a step, at rg = 0.089 to 2. In ten, the model gives
the change in λ∥ to 5 percentage points; in the worst, it gives +110% for +57%.

With 2 to 4 plane waves to a level, λ was off by 10 to 40%, and with 18 or more it was right within errors of 3 to 10%.
For field lines, a tolerance of 1e-2 or more raised κ_FL by 7 to 24%, and 1e-3 did not, within 7%.
"""

from collections.abc import Iterator

import numpy as np

from replicate.runs.defaults import default_settings
from replicate.runs.parameters import Parameters
from replicate.turbulence.spectrum import KOLMOGOROV

ALLOWED_BIAS = 0.05
_RESONANT_WAVELENGTH = 5.3  # in rg: 2π times a typical pitch-angle cosine
_SPEED_DRIFT = 300  # Dopri5's, for each unit of Ωt and of tolerance²
_LOOSEST_FOR_LINES = 1e-3


def _resonant_wavelength(parameters: Parameters) -> float:
    return np.inf if parameters.field_lines else _RESONANT_WAVELENGTH * parameters.rg


def _scattering_below(parameters: Parameters, wavelength: float | np.ndarray) -> np.ndarray:
    """The share of the scattering that is due to shorter waves. A wave scatters in proportion to its length."""
    spectra = {parameters.field.spectrum, parameters.field.generated or parameters.field.spectrum}
    below, resonant = (
        sum(spectrum.scattering_below(np.minimum(length, spectrum.longest_wavelength)) for spectrum in spectra)
        for length in (wavelength, _resonant_wavelength(parameters))
    )
    return np.asarray(below) / (resonant or np.inf)


def missing_scattering(parameters: Parameters) -> float:
    """The share that the waves below the last level would give."""
    spectrum = parameters.field.generated
    return (
        min(1.0, float(_scattering_below(parameters, spectrum.level_edge(parameters.generator.levels))))
        if spectrum
        else 0.0
    )


def aliased_scattering(parameters: Parameters) -> float:
    """The share that fixed steps add: to them, a wave shorter than 1/m of a step resonates 2m more times."""
    if parameters.solver.name != "boris":
        return 0.0
    aliased = _scattering_below(parameters, parameters.step / np.arange(1, 10_000))
    # On a straight path, only the field across it counts, and aliased waves have more of that.
    straight = _resonant_wavelength(parameters) > parameters.field.spectrum.longest_wavelength
    gamma = parameters.field.flat().get("gamma", KOLMOGOROV)
    weight = 1 + straight * gamma / (gamma + 2)
    return 2 * weight * float(np.maximum(aliased - missing_scattering(parameters), 0).sum())


def speed_drift(parameters: Parameters) -> float:
    """Dopri5's relative change of speed by the end of the run, to a factor of three."""
    return (
        _SPEED_DRIFT
        * parameters.solver.tolerance**2
        * parameters.sampling.t_max
        / parameters.rg
        * (parameters.solver.name == "dopri5")
    )


def biases(parameters: Parameters) -> Iterator[str]:
    """A warning for each setting that may move the result by more than `ALLOWED_BIAS`."""
    # The defaults' own shares pass 5% only as γ nears 1, and there the two offset each other.
    usual = default_settings(parameters)
    if (missing := missing_scattering(parameters)) > max(ALLOWED_BIAS, missing_scattering(usual)):
        yield (
            f"levels = {parameters.generator.levels} leaves out the waves that give about {missing:.0%} of the "
            f"{'wandering' if parameters.field_lines else 'scattering'}: use {usual.generator.levels} levels"
        )
    if (aliased := aliased_scattering(parameters)) > max(ALLOWED_BIAS, aliased_scattering(usual)):
        remedy = f"dt = {usual.solver.dt:g} with {usual.generator.levels} levels, which is the default"
        yield (
            f"dt = {parameters.solver.dt:g} steps over the shortest waves of {parameters.generator.levels} levels, "
            "which may shorten "
            f"λ∥ by {aliased / (1 + aliased):.0%}: use {remedy}"
        )
    if speed_drift(parameters) > ALLOWED_BIAS:
        remedy = tolerance_remedy(parameters)
        yield f"tolerance = {parameters.solver.tolerance:g} lets the speed drift over a run this long: {remedy}"
    if parameters.field_lines and parameters.solver.tolerance > _LOOSEST_FOR_LINES:
        yield (
            f"tolerance = {parameters.solver.tolerance:g} loses track of the lines: use {usual.solver.tolerance:g}, "
            "the default"
        )


def tolerance_remedy(parameters: Parameters) -> str:
    enough = parameters.solver.tolerance * min(0.1, (0.01 / speed_drift(parameters)) ** 0.5)
    return f"use tolerance = {max(1e-8, 10 ** np.floor(np.log10(enough) + 1e-9)):g}, or the solver boris"
