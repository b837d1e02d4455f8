"""Whether a run's numbers can be used: it has no warning."""

import math
from collections.abc import Iterator

from replicate.analysis.asymptotic import diffusion_coefficient, window_blocks, window_start
from replicate.analysis.bias import ALLOWED_BIAS, biases, tolerance_remedy
from replicate.analysis.levelling import Wait, levelling
from replicate.analysis.statistics import Measured, mean_over_blocks, student
from replicate.analysis.symbols import INDICES
from replicate.execution.cost import in_words
from replicate.measurements.escape import EscapeTimes
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES, Axis, Parameters
from replicate.runs.schedule import schedule_for
from replicate.runs.windows import settling_of


def faults(parameters: Parameters) -> list[str]:
    """The warnings that the field itself gives."""
    reason = None if parameters.sampling.region else parameters.field.no_diffusion_across(parameters.field_lines)
    return [*filter(None, [reason]), *parameters.field.faults(parameters.usage)]


def foreseen(parameters: Parameters) -> list[str]:
    """The warnings that need no simulation."""
    return [*faults(parameters), *_too_short(parameters), *biases(parameters)]


def _too_short(parameters: Parameters) -> Iterator[str]:
    """Few particles can hide a drift in their noise, so a run whose windows are set by rule must be long enough too."""
    if not parameters.has_known_windows:
        return
    duration = schedule_for(parameters).steps * parameters.step
    settling, axes = dict(zip(AXES, settling_of(parameters), strict=True)), parameters.diffusive_axes
    if short := [f"d{INDICES[axis]}" for axis in axes if duration < 0.99 * 4 * settling[axis]]:
        yield (
            f"t_max = {parameters.sampling.t_max:g} may end before {' and '.join(short)} can level off: "
            f"that takes t_max ≥ {4 * settling[axes[-1]]:.3g}"
        )


def drift(run: Run, axis: Axis) -> Measured:
    """The relative change of κ when its window moves twice as late."""
    start = window_start(run, axis)
    kappa = window_blocks(run, axis, start)
    return mean_over_blocks((window_blocks(run, axis, 2 * start) - kappa) / kappa.mean())


def _against_the_rule(run: Run) -> Iterator[str]:
    sampling = run.parameters.sampling
    for axis in run.parameters.diffusive_axes:
        name, change, kappa = f"d{INDICES[axis]}", drift(run, axis), diffusion_coefficient(run, axis)
        if not abs(change.value) - ALLOWED_BIAS <= student(3, sampling.realisations) * change.error:
            yield f"{name} has not levelled off: it moves by {change.value:+.0%} in the next window; raise t_max"
        if not kappa.value > 2 * kappa.error:
            yield f"{name} is lost in its noise with particles = {sampling.particles}: use more, or raise t_max"


def _without_evidence(run: Run) -> Iterator[str]:
    parameters, level = run.parameters, levelling(run)
    sampling = parameters.sampling
    if level.wait is Wait.NOISE and (math.isinf(level.longer) or not parameters.grows):
        longer = ", or leave out t_max" if math.isfinite(level.longer) and not parameters.grows else ""
        more = "realisations" if sampling.realisations < 5 else "particles"
        yield f"{level.reason}: use more {more} than {getattr(sampling, more)}{longer}"
    elif level.wait and parameters.grows:
        wanted = float(f"{1.1 * max(2 * (sampling.t_limit or 0), 4 * level.longer * sampling.t_max):.2g}")
        seconds = run.provenance.get("push_seconds", 0) * wanted / sampling.t_max
        cost = in_words(seconds) + " of one core" if seconds > 2 else f"{wanted / sampling.t_max:.0f} times as long"
        doubt = "" if level.wait is Wait.NOISE else ", so the motion may not be diffusive"
        yield (
            f"{level.reason} by vt = {sampling.t_max:.3g}, and t_limit = {sampling.t_limit:g} is too short to wait for "
            f"that{doubt}: t_limit = {wanted:g} would go on, and take up to {cost}"
        )
    elif level.wait:
        yield (
            f"{level.reason} by t_max = {sampling.t_max:g}: simulate it again without t_max, "
            "and the run finds its own length"
        )
    else:
        for axis in parameters.diffusive_axes:
            if getattr(sampling, f"settling_{axis}"):
                found = window_blocks(run, axis, level.start)
                off = mean_over_blocks((window_blocks(run, axis, window_start(run, axis)) - found) / found.mean())
                if abs(off.value) > ALLOWED_BIAS + off.error:
                    yield (
                        f"settling_{axis} reads d{INDICES[axis]} where it is {off.value:+.0%} off its plateau: "
                        f"simulate it again without settling_{axis}"
                    )


def _observed(run: Run) -> Iterator[str]:
    parameters = run.parameters
    if parameters.sampling.region:
        yield from EscapeTimes(parameters).warnings(run.moments)
        return
    yield from _against_the_rule(run) if parameters.has_known_windows else _without_evidence(run)
    if parameters.solver.name == "dopri5":
        # κ goes as v λ, and λ as rg^(1/3) below Lc and rg² above it.
        speed = run.moments["speed"].astype(float)
        if not abs(speed ** (2 if parameters.rg < 0.5 * parameters.field.eddy_size else 3) - 1).mean() <= ALLOWED_BIAS:
            yield (
                f"the speed ended at {speed[:, -1].mean():.3g} times its start, as tolerance = "
                f"{parameters.solver.tolerance:g} is too loose: {tolerance_remedy(parameters)}"
            )


def warnings(run: Run) -> list[str]:
    return [*_observed(run), *foreseen(run.parameters)]


def notes(parameters: Parameters) -> Iterator[str]:
    """What a reader should know of a choice that is no fault."""
    if parameters.sampling.realisations < 5:
        yield (
            f"the errors are rough, as they come from the scatter of only {parameters.sampling.realisations} "
            "realisations"
        )
    yield from parameters.field.notes(parameters.usage)
