"""The text's numbers on C(t), field lines and the methods."""

from collections.abc import Iterator

from replicate.analysis.asymptotic import diffusion_coefficient, speed_loss
from replicate.analysis.convergence import warnings
from replicate.analysis.field_lines import diffusion_coefficient_in_z
from replicate.analysis.fits import fit_correlation_decay
from replicate.analysis.statistics import Measured
from replicate.paper.catalogue import cell
from replicate.paper.cells import BY_ETA, FIELD_LINES, HARMONIC, SPEED_LOSS
from replicate.paper.verdicts import Comparison, compare
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run
from replicate.runs.parameters import AXES
from replicate.runs.parts import TOLERANCE

RUNS = (*BY_ETA, FIELD_LINES[0.5], *HARMONIC.values(), *(cell(rg, 0.5) for rg in HARMONIC), SPEED_LOSS[TOLERANCE])

PUBLISHED_AMPLITUDES = {0.1: 0.84, 0.2: 0.70, 0.5: 0.40, 0.8: 0.20}


def comparisons(data: Workspace) -> Iterator[Comparison]:
    for spec in BY_ETA:
        amplitude, _ = fit_correlation_decay(data.load(spec))
        yield compare("simulated", "Figure 1", f"fitted A at eta={spec.eta}", amplitude, PUBLISHED_AMPLITUDES[spec.eta])

    yield from line_comparisons(data.load(FIELD_LINES[0.5]))

    for (rg, spec), printed in zip(HARMONIC.items(), (0.06, 0.07), strict=True):
        harmonic, grid = data.load(spec), data.load(cell(rg, 0.5))
        for axis in AXES:
            ratio = diffusion_coefficient(harmonic, axis).over(diffusion_coefficient(grid, axis))
            name = f"harmonic against grid in kappa_{axis} at rg={rg}"
            gap = Measured(abs(ratio.value - 1), ratio.error)
            yield compare("at most", "Appendix A.1", name, gap, printed, converged=not warnings(harmonic))

    loss, note = speed_loss(data.load(SPEED_LOSS[TOLERANCE])), f"at our default tolerance of {TOLERANCE:g}"
    yield compare("at least", "Appendix A.2", "Runge-Kutta loss of speed", loss, 0.15, note=note)


def line_comparisons(lines: Run) -> Iterator[Comparison]:
    for name, ours, printed in (
        ("kappa_FL_s", diffusion_coefficient(lines, "perp"), 0.076),
        ("kappa_FL_z", diffusion_coefficient_in_z(lines), 0.1),
    ):
        yield compare("simulated", "Figure 12", name, ours, printed, converged=not warnings(lines))
