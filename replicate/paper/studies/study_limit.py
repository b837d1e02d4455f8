"""Whether λ⊥/λ∥ tends to a limit at low rigidity. paper/limit_plan.py lays down the test."""

import numpy as np

from replicate.analysis.fits import fit_power_law
from replicate.analysis.statistics import Measured
from replicate.paper import formats, limit, results, scalings
from replicate.paper import limit_plan as plan
from replicate.paper.cells import BEYOND, TABLE_1
from replicate.paper.numbers.galactic import RG_AT_1_GV
from replicate.paper.ratio_forms import Candidate
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES, Axis

TITLE = "The ratio at low rigidity"
CAPTION = (
    "Does λ⊥/λ∥ tend to a limit at low rigidity? Forms with and without a limit are fitted over the same ranges, and "
    "compared with a run at rg/Lc = 2.67e-5. Both kinds pass, so the question stays open."
)
RUNS = (*TABLE_1, *BEYOND, *plan.QUEUE, *limit.STEPS.values())
OUTPUTS = {
    "limit.csv": "The runs that test the forms",
    "limit-slopes.md": "Local slopes in rg",
    "limit-forms.md": "Forms of λ⊥/λ∥, and the run at rg/Lc = 2.67e-5",
    "limit-kraichnan.md": "Forms of λ⊥/λ∥ at γ = 3/2",
}
RUNS_OF = {
    "limit.csv": plan.QUEUE,
    "limit-slopes.md": (*TABLE_1, *BEYOND),
    "limit-forms.md": (*TABLE_1, *BEYOND, *plan.PARTS, *limit.STEPS.values()),
    "limit-kraichnan.md": plan.KRAICHNAN,
}

_JUDGED = ["Form", "Fitted below rg", "χ² / dof", "Chance"]


def readings(data: Workspace) -> dict[str, dict[str, Measured]]:
    """The mean free paths of each run that is pooled from parts."""
    return {plan.POOL: {f"lambda_{axis}": limit.lowest_path(data, axis) for axis in AXES}}


def _slopes(data: Workspace) -> str:
    cells, lowest = results.extended_cells(data), scalings.LOW[0.5]
    columns = {
        "λ∥, rg < 0.003": ("lambda_par", lowest),
        "λ⊥, rg < 0.003": ("lambda_perp", lowest),
        "λ⊥/λ∥, rg < 0.003": ("ratio", lowest),
        "λ⊥/λ∥, 0.01 to 0.1": ("ratio", scalings.BEFORE_THE_TURNOVER),
    }
    rows = (
        [eta, *(scalings.power_law(cells, name, eta, span).slope for name, span in columns.values())]
        for eta in sorted(set(cells.eta))
    )
    return formats.markdown(["η", *columns], rows)


def _judged(found: Candidate) -> list[str]:
    chance = f"{found.chance:.2g}" if found.chance > 1e-4 else "< 0.0001"
    verdict = "holds" if found.holds else "**fails**"
    return [found.form.name, f"{found.below:g}", f"{found.chi_squared:.1f} / {found.freedom}", f"{chance}, {verdict}"]


def _over_the_trend(data: Workspace, axis: Axis) -> Measured:
    rows = scalings.rows_in(results.extended_cells(data), plan.ETA, scalings.LOW[plan.ETA])
    trend = fit_power_law(rows.rg_over_lc, scalings.values(rows, f"lambda_{axis}"), plan.LOWEST_RG)
    return limit.lowest_path(data, axis).over(trend.at_pivot)


def _forms(data: Workspace) -> str:
    measured, candidates, rows = limit.lowest_ratio(data), limit.kolmogorov_candidates(data), []
    for found in candidates:
        predicted = found.at(plan.LOWEST_RG, plan.ETA)
        # In logarithms, as the errors are in proportion to the values.
        apart = np.log(measured.value / predicted.value) / np.hypot(measured.relative_error, predicted.relative_error)
        at_1_gv = (f"{found.at(RG_AT_1_GV, eta).value:.2g}" if found.holds else "–" for eta in found.fits)
        rows.append([*_judged(found), predicted, f"{apart:+.1f}σ", *at_1_gv])
    header = [*_JUDGED, "Predicts for the run", "The run lies", *(f"At 1e-8, η = {eta}" for eta in candidates[0].fits)]
    effect, particles = limit.effect_of_settings(data), limit.lowest_run(data).parameters.sampling.particles
    corrected = Measured(1, 0).over(effect)  # λ∥ without the bias, over λ∥ as it was measured
    along, across = (formats.per_cent_change(_over_the_trend(data, axis)) for axis in AXES)
    return formats.markdown(header, rows) + (
        f"\nEach χ² is summed over the three η. The run, of {particles} particles at η = {plan.ETA}, gives "
        f"{formats.with_error(measured)}, or {formats.with_error(limit.lowest_ratio(data, plan.EARLIER))} in a window "
        f"{1 / plan.EARLIER:g} times earlier. Against power laws through the entries below rg = 0.003, its λ∥ is "
        f"{along} and its λ⊥ is {across}. Its longer step and missing level change λ∥ by "
        f"{formats.per_cent_change(effect)}. If they leave λ⊥ alone, the ratio is "
        f"{formats.with_error(measured.over(corrected))}.\n"
    )


def tabulate(data: Workspace) -> list[str]:
    kraichnan = formats.markdown(_JUDGED, map(_judged, limit.kraichnan_candidates(data)))
    return [formats.csv(limit.new_cells(data)), _slopes(data), _forms(data), kraichnan]
