"""The layouts that Figures 3 to 6, 11 to 12 and 13 to 14 share."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from replicate.analysis.asymptotic import AXES, diffusion_coefficient, window_start
from replicate.analysis.field_lines import diffusion_coefficient_in_z, running_in_z
from replicate.analysis.fits import fit_correlation_decay
from replicate.analysis.running import Axis, Curve, running
from replicate.drawing import curves, style
from replicate.runs.moments import Run


def family(
    runs: Sequence[Run],
    axis: Axis,
    heights: tuple[float, float],
    subdiffusion: tuple[float, float, float] | None = None,
) -> Figure:
    """d(t) for runs that differ in η, against Ωt, or that differ in rg, against vt.

    `subdiffusion` places the guide of slope −1/2: its first and last time, and its first height.
    """
    by_eta = runs[0].parameters.rg == runs[-1].parameters.rg
    figure = Figure()
    axes = figure.subplots()
    for index, run in enumerate(runs):
        rg, eta = run.parameters.rg, run.parameters.eta
        colour = style.ETA_COLOURS[eta] if by_eta else style.PALETTE[index]
        scale = 1 / rg if by_eta else 1.0
        label = style.eta_label(eta) if by_eta else style.rigidity_label(rg)
        curve = curves.shown(run, axis)
        if axis == "perp" and rg > 0.5:
            curve = _crests(curve, diffusion_coefficient(run, axis).value / 2.5, after=rg)
        curves.band(axes, curve, colour, scale, label=label, linewidth=0.9 if rg > 0.5 else 1.3)
        curves.asymptote(axes, run, axis, colour)
        # Above rg ≈ Lc a particle scatters before it can follow the local field, so nothing is suppressed.
        amplitude = fit_correlation_decay(run)[0].value if rg < 0.5 else 1.0
        scattering_time = 3 * diffusion_coefficient(run, "par").value / amplitude
        axes.axvline(scale * scattering_time, color=colour, linestyle="-.", linewidth=0.7)
        if amplitude < 1:
            share = amplitude if axis == "par" else (1 - amplitude) / 2
            curves.power_law(axes, (scale * rg, scale * scattering_time), share * rg / 3, 1, color=colour)

    first = runs[0].parameters
    unit = first.rg if by_eta else 1.0
    start = 0.01 if by_eta else 1e-5
    curves.power_law(
        axes,
        (start, 3 * heights[1] / unit),
        start * unit / 3,
        1,
        color="black",
        linewidth=0.7,
        linestyle=(0, (6, 3)),
    )
    keys = [
        curves.key(r"ballistic, $v^2t/3$", (0, (6, 3)), "black", linewidth=0.7),
        curves.key("suppressed ballistic", "--"),
        curves.key(rf"$\kappa_{style.SUBSCRIPTS[axis]}$", ":"),
        curves.key(r"$\tau_\mathrm{s}$′", "-."),
    ]
    if subdiffusion:
        line: dict[str, Any] = {"linestyle": (0, (1, 1)), "linewidth": 2}
        curves.power_law(axes, subdiffusion[:2], subdiffusion[2], -0.5, color="black", **line)
        keys.append(curves.key(r"$\propto t^{-1/2}$", colour="black", **line))
    axes.set(
        xscale="log",
        yscale="log",
        xlim=(start, None),
        ylim=heights,
        xlabel=style.GYRO_TIME if by_eta else r"$\Omega t\,r_\mathrm{g}/L_\mathrm{c} = vt/L_\mathrm{c}$",
        ylabel=style.running_label(axis),
        title=style.rigidity_label(first.rg) if by_eta else style.eta_label(first.eta),
    )
    curves.legend_beside(axes, *keys)
    return figure


def _crests(curve: Curve, floor: float, after: float) -> Curve:
    """Without the troughs of the gyrations, which would plunge through every other curve."""
    t = np.geomspace(curve.t[0], curve.t[-1], 6000)
    value, error = (np.interp(t, curve.t, column) for column in curve[1:])
    return Curve(t, np.where((t > after) & (value < floor), np.nan, value), error)


def field_lines(run: Run) -> Figure:
    figure = Figure(figsize=(4.8, 3.7))
    axes = figure.subplots()
    along_s = curves.until(running(run, "perp"), run.moments["lag"][-1] / 2)
    curves.band(axes, along_s, style.PURPLE, label=r"$d_\mathrm{FL}(s)$")
    curves.band(axes, running_in_z(run), style.GREY, label=r"$d_\mathrm{FL}(z)$", marker=".", markersize=3)
    keys = []
    for name, kappa, colour in (
        ("s", diffusion_coefficient(run, "perp"), style.PURPLE),
        ("z", diffusion_coefficient_in_z(run), style.GREY),
    ):
        axes.axhline(kappa.value, color=colour, linestyle=":", linewidth=0.9)
        text = rf"$\kappa_{{\mathrm{{FL}},{name}}} = ({kappa.value:.4f} \pm {kappa.error:.4f})\,L_\mathrm{{c}}$"
        keys.append(curves.key(text, ":", colour))
    axes.set(
        xscale="log",
        yscale="log",
        xlim=(1e-3, 1e3),
        ylim=(run.parameters.eta * 2e-4, run.parameters.eta * 0.6),
        xlabel=r"$s/L_\mathrm{c}$ or $z/L_\mathrm{c}$",
        ylabel=r"$d_\mathrm{FL}/L_\mathrm{c}$",
        title=style.eta_label(run.parameters.eta),
    )
    curves.legend(axes, *keys, loc="lower right")
    return figure


def harmonic_against_grid(harmonic: Run, grid: Run) -> Figure:
    figure = Figure()
    axes = figure.subplots()
    scale = 1 / grid.parameters.rg
    keys = []
    for run, colour, name in (
        (grid, style.SKY, "nested grids"),
        (harmonic, style.VERMILION, f"harmonic, {harmonic.parameters.modes} modes"),
    ):
        for axis, curve_style, limit_style in zip(AXES, ("--", "-"), (":", "-."), strict=True):
            curves.band(
                axes,
                curves.shown(run, axis),
                colour,
                scale,
                linestyle=curve_style,
                linewidth=3 if run is grid else 1,
            )
            curves.asymptote(axes, run, axis, colour, limit_style)
        keys.append(curves.key(name, colour=colour, linewidth=3 if run is grid else 1))
    for axis in AXES:
        axes.axvline(scale * window_start(grid, axis), color="black", linestyle=(0, (1, 3)), linewidth=0.9)
    kappa = [diffusion_coefficient(grid, axis).value for axis in AXES]
    axes.set(
        xscale="log",
        yscale="log",
        xlim=(0.01, None),
        ylim=(kappa[1] / 60, 2 * kappa[0]),
        xlabel=style.GYRO_TIME,
        ylabel=style.RUNNING,
        title=f"{style.rigidity_label(grid.parameters.rg)}, {style.eta_label(grid.parameters.eta)}",
    )
    names = (
        (r"$d_\parallel$", "--"),
        (r"$d_\perp$", "-"),
        (r"$\kappa_\parallel$", ":"),
        (r"$\kappa_\perp$", "-."),
    )
    curves.legend_beside(
        axes,
        *keys,
        *(curves.key(*name) for name in names),
        curves.key("start of the averages", (0, (1, 3)), "black"),
    )
    return figure
