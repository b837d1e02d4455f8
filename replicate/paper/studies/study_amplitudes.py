"""Why are Figure 1's fitted amplitudes above the printed ones? Each row tries an explanation."""

from typing import Any

from replicate.analysis.asymptotic import mean_free_path
from replicate.analysis.fits import fit_correlation_decay
from replicate.analysis.plateau import gaussian_plateau, plateau_scatter, von_mises_fisher_plateau
from replicate.paper import formats
from replicate.paper.catalogue import variant
from replicate.paper.cells import BY_ETA
from replicate.paper.numbers.transport import PUBLISHED_AMPLITUDES
from replicate.paper.workspace import Workspace
from replicate.runs.moments import Run

_TRIALS = {
    "Our fit": list(BY_ETA),
    "The literal set-up, to vt = 50": [
        variant(spec.rg, spec.eta, "early-literal", literal=True, t_max=50, particles=512, realisations=4)
        for spec in BY_ETA
    ],
    "One starting point per realisation": [
        variant(spec.rg, spec.eta, "early-point", start="point", t_max=50, particles=8192, realisations=128)
        for spec in BY_ETA
    ],
}

TITLE = "Figure 1's amplitudes"
CAPTION = "Our fitted amplitudes of C(t) lie above the printed ones. Each row tries an explanation."
RUNS = tuple(spec for specs in _TRIALS.values() for spec in specs)
OUTPUTS = {"amplitudes.md": "The amplitude A, by set-up and by theory"}


def _decay_over_path(run: Run) -> str:
    amplitude, decay = fit_correlation_decay(run)
    return f"{amplitude.value * decay.value / mean_free_path(run, 'par').value:.2f}"


def tabulate(data: Workspace) -> list[str]:
    runs, etas = [data.load(spec) for spec in BY_ETA], [spec.eta for spec in BY_ETA]
    rows: list[list[Any]] = [
        ["Published fit", *(f"{PUBLISHED_AMPLITUDES[eta]:.2f}" for eta in etas)],
        *([title, *(fit_correlation_decay(data.load(spec))[0] for spec in _TRIALS[title])] for title in _TRIALS),
        ["Fit to ln C", *(fit_correlation_decay(run, logarithmic=True)[0] for run in runs)],
        ["Theory: ⟨Bz²/B²⟩ of a Gaussian field", *(f"{gaussian_plateau(eta):.3f}" for eta in etas)],
        ["Its scatter between single points", *(f"{plateau_scatter(eta):.3f}" for eta in etas)],
        ["Theory, if δB² were per component", *(f"{gaussian_plateau(3 * eta / (1 + 2 * eta)):.3f}" for eta in etas)],
        ["The paper's von Mises–Fisher estimate", *(f"{von_mises_fisher_plateau(eta):.3f}" for eta in etas)],
        ["Check: our A·τ over our λ∥", *map(_decay_over_path, runs)],
    ]
    return [formats.markdown(["Amplitude A", *(f"η = {eta}" for eta in etas)], rows)]
