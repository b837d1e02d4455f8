"""The layout of Figures 3 to 6, and the guides that Figure 7 shares."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from replicate.analysis.asymptotic import diffusion_coefficient
from replicate.analysis.fits import fit_correlation_decay
from replicate.analysis.symbols import TEX
from replicate.drawing import curves, style
from replicate.runs.moments import Run
from replicate.runs.parameters import Axis

SIZE = (4.4, 3.8)
SCATTERING_TIME = r"$\tau_\mathrm{s}$′"
GYRATES_ABOVE = 0.5
"""Above this rg/Lc, a particle circles B0 itself and cannot follow the local field."""

_GUIDE: dict[str, Any] = {"linewidth": 0.7, "scalex": False, "scaley": False}


def _suppression(run: Run) -> float:
    return fit_correlation_decay(run)[0].value if run.parameters.rg < GYRATES_ABOVE else 1.0


def scattering_time(run: Run) -> float:
    """τs′ = 3κ∥/(A v²), in Lc/v."""
    return 3 * diffusion_coefficient(run, "par").value / _suppression(run)


def family(
    axes: Axes, runs: Sequence[Run], axis: Axis, times: tuple[float, float], heights: tuple[float, float]
) -> None:
    """d(t) for runs that differ in η, against Ωt, or that differ in rg, against vt. Each guide meets its curve."""
    first = runs[0].parameters
    by_eta = first.rg == runs[-1].parameters.rg
    axes.set(xscale="log", yscale="log", xlim=times, ylim=heights, ylabel=style.running_label(axis))
    scale, labels = 1 / first.rg if by_eta else 1.0, []
    for run in runs:
        rg, eta = run.parameters.rg, run.parameters.field.eta
        colour = style.ETA_COLOURS[eta] if by_eta else style.RIGIDITY_COLOURS[rg]
        curve, gyrates = curves.shown(run, axis), axis == "perp" and rg > GYRATES_ABOVE
        if gyrates:  # lines that ran down to each swing through zero would hide the other runs
            curve = curve._replace(value=np.where(curve.value > 3 * curve.error, curve.value, np.nan))
        curves.band(axes, curve, colour, scale, linewidth=0.6 if gyrates else 1.1)
        kappa, scattering = diffusion_coefficient(run, axis).value, scattering_time(run)
        axes.plot([scale * scattering, times[1]], [kappa, kappa], ":", color=colour, **_GUIDE)
        there = kappa if axis == "par" or gyrates else float(np.interp(scattering, curve.t, curve.value))
        if not gyrates:
            mark = [there / 1.7, there * 1.7]
            axes.plot([scale * scattering] * 2, mark, linestyle=style.DASH_DOT, color=colour, **_GUIDE)
        if by_eta or run is runs[0]:  # at one η, the suppressed lines coincide
            share = _suppression(run) if axis == "par" else (1 - _suppression(run)) / 2
            t = np.array([3 * rg, scattering if axis == "par" else 1.3 * there * 3 / share])
            axes.plot(scale * t, share * t / 3, "--", color=colour if by_eta else "black", **_GUIDE)
        labels.append((kappa, f"${style.number(eta if by_eta else rg)}$", colour))
    curves.label_ends(axes, r"$\eta$" if by_eta else style.RIGIDITY, labels)
    keys = [
        curves.ballistic(axes, scale),
        curves.key("suppressed ballistic", "--", "black", linewidth=0.7),
        curves.key(rf"$\kappa_{TEX[axis]}$", ":", "black", linewidth=0.7),
        curves.key(SCATTERING_TIME, style.DASH_DOT, "black", linewidth=0.7),
        curves.error_key(),
    ]
    axes.set_xlabel(style.GYRO_TIME if by_eta else style.PATH_LENGTH)
    axes.set_title(style.rigidity_label(first.rg) if by_eta else style.eta_label(first.field.eta))
    axes.legend(handles=keys, loc="lower right", fontsize=8, handlelength=1.8)
