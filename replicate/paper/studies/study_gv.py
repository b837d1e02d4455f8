"""λ∥ from the tables down to rg/Lc = 1e-8, which is about 1 GV in the Galaxy."""

import numpy as np

from replicate.analysis.coefficients import coefficients
from replicate.analysis.first_plateau import excess, excess_on_field_lines, first_plateau, on_the_rise
from replicate.analysis.fits import fit_power_law
from replicate.analysis.interpolation import interpolate
from replicate.analysis.smoothing import Points
from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import INDICES
from replicate.analysis.tables import measured, published_tables
from replicate.paper import entries, formats, wider
from replicate.paper.numbers.galactic import ETA, RG_AT_1_GV
from replicate.paper.workspace import Workspace
from replicate.runs.parameters import AXES
from replicate.turbulence.spectrum import KOLMOGOROV

_CHECKS = tuple(spec for checks in wider.NUMERICS.values() for spec in checks.values())

TITLE = "λ∥ down to 1 GV"
CAPTION = (
    "Short runs measure the first plateau of d∥ down to rg/Lc = 1e-8. The final λ∥ lies below that plateau by a factor "
    "that we can only bracket there, and λ⊥ is out of reach."
)
RUNS = (*entries.RUNS, *_CHECKS)
OUTPUTS = {
    "gv.md": "The first plateau, and the λ∥ that it implies",
    "gv-excess.md": "The first plateau over the final λ∥, and its slope in rg",
    "gv-numerics.md": f"The first plateau at rg/Lc = {wider.CHECKED_RG:g}, with other numerics",
    "gv-galaxy.md": f"At 1 GV, for η = {ETA}",
}
RUNS_OF = {"gv.md": entries.SHORT, "gv-excess.md": entries.SHORT, "gv-numerics.md": _CHECKS}


def readings(data: Workspace) -> dict[str, dict[str, Measured]]:
    """These runs are too short for anything else."""
    return {spec.name: {"first_plateau": first_plateau(data.load(spec))} for spec in (*entries.SHORT, *_CHECKS)}


def _spectrum(gamma: float) -> str:
    return "5/3" if gamma == KOLMOGOROV else "3/2"


def _plateaus(data: Workspace) -> str:
    rows = entries.all_entries(data).dropna(subset="first_plateau").sort_values(["gamma", "eta"], ascending=False)
    lines = []
    for row in rows.itertuples():
        paths = Measured(row.first_plateau, row.first_plateau_err), Measured(row.lambda_par, row.lambda_par_err)
        basis = "inferred" if np.isnan(row.lambda_perp) else "measured"
        lines.append([_spectrum(row.gamma), row.eta, row.rg_over_lc, *paths, basis])
    return formats.markdown(["γ", "η", "rg/Lc", "First plateau", "Final λ∥", "The final λ∥ is"], lines)


def _excess(data: Workspace) -> str:
    lines = []
    for (gamma, eta), rows in entries.all_entries(data).dropna(subset="first_plateau").groupby(["gamma", "eta"]):
        last = entries.lowest_long_run(eta, gamma)
        found = f"{formats.with_error(excess(data.load(last)))} at {last.rg:g}"
        limit, assumed = excess_on_field_lines(eta, gamma), entries.assumed_excess(data, eta, gamma)
        slope = fit_power_law(rows.rg_over_lc, measured(rows, "first_plateau")).slope
        lines.append([_spectrum(gamma), eta, found, f"{limit:.3f}", assumed, slope])
    return formats.markdown(["γ", "η", "Last measured", "Limit", "Assumed", "Slope of the plateau"], lines[::-1])


def _numerics(data: Workspace) -> str:
    lines = []
    for eta, checks in wider.NUMERICS.items():
        runs = [data.load(spec) for spec in checks.values()]
        plateaus = [first_plateau(run) for run in runs]
        earlier = [on_the_rise(run, plateaus[0].value) for run in runs]
        for window, (default, *others) in (("8 to 16", plateaus), ("2 to 4", earlier)):
            changes = (formats.per_cent_change(other.over(default)) for other in others)
            lines.append([eta, window, default, *changes])
    header = ["η", "Window, in λ∥", "3d∥/v by default", "A third of the step, two more levels", "2,048 plane waves"]
    return formats.markdown(header, lines)


def _galaxy(data: Workspace) -> str:
    at = Points(*np.array([[RG_AT_1_GV], [ETA], [KOLMOGOROV]]))
    found, lines = coefficients(entries.all_entries(data).to_records(), at), []
    for axis, basis in zip(AXES, ("first plateau, over the assumed factor", "extrapolated λ⊥/λ∥"), strict=True):
        ours = Measured(*np.ravel(found[axis].path))
        theirs = interpolate(published_tables(), axis, at.rg, at.eta).value[0]
        lines.append([f"λ{INDICES[axis]}/Lc", ours, f"{theirs:.2g}", ours.times(1 / theirs), basis])
    return formats.markdown(["At 1 GV", "`estimate`", "Published, with slope 1/3", "Ratio", "Ours rests on"], lines)


def tabulate(data: Workspace) -> list[str]:
    return [_plateaus(data), _excess(data), _numerics(data), _galaxy(data)]
