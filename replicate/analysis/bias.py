"""How far a run's settings move its result, as far as that is known before it starts.

A wave scatters in proportion to its power and its length, up to the resonant length min(5.3 rg, Lmax). The factor 5.3
was set from eleven runs with too few levels, too many, or too long a step, at rg = 0.089 to 2. In ten, the model gives
the change in λ∥ to 5 percentage points; in the worst, it gives +110% for +57%.

With 2 to 4 plane waves to a level, λ was off by 10 to 40%, and with 18 or more it was right within errors of 3 to 10%.
For field lines, a tolerance of 1e-2 or more raised κ_FL by 7 to 24%, and 1e-3 did not, within 7%.
"""

from collections.abc import Iterator

import numpy as np

from replicate.fields.model import ALLOWED_BIAS, FieldModel, Usage
from replicate.fields.realisation import Realisation
from replicate.runs.defaults import default_settings
from replicate.runs.parameters import Parameters
from replicate.runs.parts import TOLERANCE
from replicate.turbulence.resolution import RESONANT_WAVELENGTH

SMALLEST_TURN = 1e-6
"""The least Ω·dt. In single precision, a helix is 0.2% off at this step, and 7% at a tenth of it."""

_SPEED_DRIFT = 300  # Dopri5's, for each unit of Ωt and of tolerance²
_LOOSEST_FOR_LINES = 1e-3


def _resonant_wavelength(usage: Usage) -> float:
    return np.inf if usage.field_lines else RESONANT_WAVELENGTH * usage.rg


def _scattering_below(field: FieldModel, usage: Usage, wavelength: float | np.ndarray) -> np.ndarray:
    """The share of the scattering that is due to shorter waves. A wave scatters in proportion to its length."""
    spectra = {field.spectrum, field.generated or field.spectrum}
    below, resonant = (
        sum(spectrum.scattering_below(np.minimum(length, spectrum.longest_wavelength)) for spectrum in spectra)
        for length in (wavelength, _resonant_wavelength(usage))
    )
    return np.asarray(below) / (resonant or np.inf)


def _missing(field: FieldModel, usage: Usage, levels: int) -> float:
    spectrum = field.generated
    return min(1.0, float(_scattering_below(field, usage, spectrum.level_edge(levels)))) if spectrum else 0.0


def _aliased(field: FieldModel, usage: Usage, levels: int, step: float) -> float:
    aliased = _scattering_below(field, usage, step / np.arange(1, 10_000))
    # On a straight path, only the field across it counts, and aliased waves have more of that.
    straight = _resonant_wavelength(usage) > field.spectrum.longest_wavelength
    gamma = field.spectral_index
    weight = 1 + gamma / (gamma + 2) if straight else 1
    return 2 * weight * float(np.maximum(aliased - _missing(field, usage, levels), 0).sum())


def missing_scattering(parameters: Parameters) -> float:
    """The share that the waves below the last level would give."""
    return _missing(parameters.field, parameters.usage, parameters.generator.levels)


def aliased_scattering(parameters: Parameters) -> float:
    """The share that fixed steps add: to them, a wave shorter than 1/m of a step resonates 2m more times."""
    if parameters.solver.name != "boris":
        return 0.0
    return _aliased(parameters.field, parameters.usage, parameters.generator.levels, parameters.step)


def speed_drift(parameters: Parameters) -> float:
    """Dopri5's relative change of speed by the end of the run, to a factor of three."""
    if parameters.solver.name != "dopri5":
        return 0.0
    return _SPEED_DRIFT * parameters.solver.tolerance**2 * parameters.sampling.t_max / parameters.rg


def biases(parameters: Parameters) -> Iterator[str]:
    """A warning for each setting that may move the result by more than `ALLOWED_BIAS`."""
    # The defaults' own shares pass 5% only as γ nears 1, and there the two offset each other.
    usual, solver, levels = default_settings(parameters), parameters.solver, parameters.generator.levels
    if (missing := missing_scattering(parameters)) > max(ALLOWED_BIAS, missing_scattering(usual)):
        yield (
            f"levels = {levels} leaves out the waves that give about {missing:.0%} of the "
            f"{'wandering' if parameters.field_lines else 'scattering'}: use {usual.generator.levels} levels"
        )
    if (aliased := aliased_scattering(parameters)) > max(ALLOWED_BIAS, aliased_scattering(usual)):
        remedy = f"dt = {usual.solver.dt:g} with {usual.generator.levels} levels, which is the default"
        yield (
            f"dt = {solver.dt:g} steps over the shortest waves of {levels} levels, "
            f"which may shorten λ∥ by {aliased / (1 + aliased):.0%}: use {remedy}"
        )
    if solver.name == "boris" and solver.dt < SMALLEST_TURN:
        remedy = f"use {SMALLEST_TURN:g} or more"
        yield f"dt = {solver.dt:g} turns a particle by less than single precision can hold: {remedy}"
    if speed_drift(parameters) > ALLOWED_BIAS:
        remedy = tolerance_remedy(parameters)
        yield f"tolerance = {solver.tolerance:g} lets the speed drift over a run this long: {remedy}"
    sampling = parameters.sampling
    if parameters.field_lines and sampling.start == "point" and sampling.particles > sampling.realisations:
        yield (
            f"field lines that start at one point coincide, so these {sampling.particles} are only "
            f"{sampling.realisations} lines, too few to trust: leave out start"
        )
    if parameters.field_lines and solver.tolerance > _LOOSEST_FOR_LINES:
        yield f"tolerance = {solver.tolerance:g} loses track of the lines: use {TOLERANCE:g}, the default"


def tracing_biases(b: Realisation, rg: float | None, step: float) -> Iterator[str]:
    """The same for `trace`, with the field's own faults. Field lines have no `rg`."""
    field, scale = b.field, b.field.scale
    usage = b._usage._replace(rg=rg or scale, field_lines=rg is None)
    yield from field.faults(usage)
    needed = 0.01 * scale if rg is None else min(rg * field.largest_dt, 0.15 * scale)  # as a run has it
    levels, usual = usage.generator.levels, field.levels_down_to(needed)
    if (missing := _missing(field, usage, levels)) > max(ALLOWED_BIAS, _missing(field, usage, usual)):
        effect = "the lines' wandering" if rg is None else f"the scattering at rg = {rg:g}"
        yield (
            f"this realisation has no waves shorter than {field.generated.level_edge(levels):.2g}, which would give "
            f"about {missing:.0%} of {effect}: draw it with shortest={needed:.2g}"
        )
    if rg is not None and step > b._usual_step(rg):
        aliased = _aliased(field, usage, levels, step)
        if aliased > max(ALLOWED_BIAS, _aliased(field, usage, usual, field.dt(rg) * rg)):
            yield (
                f"dt = {step / rg:g} steps over the shortest waves, which may shorten λ∥ by "
                f"{aliased / (1 + aliased):.0%}: leave out dt"
            )


def tolerance_remedy(parameters: Parameters) -> str:
    enough = parameters.solver.tolerance * min(0.1, (0.01 / speed_drift(parameters)) ** 0.5)
    return f"use tolerance = {max(1e-8, 10 ** np.floor(np.log10(enough) + 1e-9)):g}, or the solver boris"
