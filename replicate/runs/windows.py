"""How long d∥ and d⊥ take to level off in the paper's field, and where they are read. See docs/method.md."""

import math

from replicate.runs.parameters import Parameters
from replicate.turbulence.spectrum import KOLMOGOROV

WINDOWS_PER_RUN = 8
"""A default run lasts this many settling times, so that a later window can check the one in use."""

FIELD_LINE_SETTLING = 100.0


def settling_of(parameters: Parameters) -> tuple[float, float]:
    if parameters.sampling.settling_par and parameters.sampling.settling_perp:
        return parameters.sampling.settling_par, parameters.sampling.settling_perp
    if parameters.field_lines:
        return FIELD_LINE_SETTLING, FIELD_LINE_SETTLING
    return settling_times(parameters.rg, parameters.field.eta, parameters.field.spectral_index)


def usual_length(parameters: Parameters) -> float:
    return float(f"{WINDOWS_PER_RUN * settling_of(parameters)[1]:.3g}")


def first_length(parameters: Parameters) -> float:
    """The length at which a growing run starts. It is a guess that takes the field's eddies for the paper's."""
    field = parameters.field
    eddy = min(field.spectrum.scale, field.spectrum.outer_scale())
    if parameters.field_lines:
        return WINDOWS_PER_RUN * FIELD_LINE_SETTLING * field.spectrum.scale / 2
    return 1.5 * WINDOWS_PER_RUN * eddy * settling_times(parameters.rg / eddy, field.eta, KOLMOGOROV)[1]


def settling_times(rg: float, eta: float, gamma: float) -> tuple[float, float]:
    """The vt after which d∥ and d⊥ are within a few per cent of their limits."""
    # Resonant scattering and small-angle scattering, good to a factor of 1.5 or so.
    mean_free_path = (3 * (1 - 0.8 * eta) * rg ** (2 - gamma) + 4 * rg**2) / eta
    # Particles retrace their field lines until they have wandered off them.
    subdiffusion = 6 * eta**-0.6 * rg ** (gamma - 2 - 4 / 15)
    # Field lines wander along z too, which matters only when λ∥ is not much longer than λ⊥.
    return 6 * mean_free_path + eta**4 * subdiffusion, 6 * mean_free_path + subdiffusion


def centre_settling(parameters: Parameters) -> float | None:
    """Where d⊥ is read from the guiding centres, the vt that they take to diffuse. Elsewhere None.

    An orbit wider than the longest wave meets fresh turbulence in each turn. Its centre then walks at random from
    the first turns on, long before the gyration has died out of the particle's own displacement.
    """
    usual = parameters.has_known_windows and parameters.generator.edition > 1 and not parameters.field_lines
    if not usual or parameters.field.eta == 1:
        return None
    radius = parameters.rg / math.sqrt(1 - parameters.field.eta)
    whole = settling_of(parameters)[1]
    window = max(4 * 2 * math.pi * radius, whole / 8)
    return window if radius > 0.35 * parameters.field.spectrum.longest_wavelength and window < whole / 2 else None
