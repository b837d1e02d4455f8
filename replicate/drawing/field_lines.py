"""The layout of Figures 11 and 12."""

from matplotlib.figure import Figure

from replicate.analysis.asymptotic import diffusion_coefficient
from replicate.analysis.field_lines import diffusion_coefficient_in_z, running_in_z
from replicate.analysis.running import running
from replicate.drawing import curves, style
from replicate.runs.moments import Run


def field_lines(run: Run) -> Figure:
    figure = Figure(figsize=(4.8, 3.7))
    axes = figure.subplots()
    own_colour = style.ETA_COLOURS[eta := run.parameters.field.eta]
    along_s = curves.until(curves.sampled(run, running(run, "perp")), run.moments["lag"][-1] / 2)
    curves.band(axes, along_s, own_colour, label=r"$d_\mathrm{FL}(s)$")
    curves.band(axes, running_in_z(run), style.GREY, label=r"$d_\mathrm{FL}(z)$", marker=".", markersize=3)
    keys = []
    for name, kappa, colour in (
        ("s", diffusion_coefficient(run, "perp"), own_colour),
        ("z", diffusion_coefficient_in_z(run), style.GREY),
    ):
        axes.axhline(kappa.value, color=colour, linestyle=":", linewidth=0.9)
        text = rf"$\kappa_{{\mathrm{{FL}},{name}}} = ({kappa.value:.4f} \pm {kappa.error:.4f})\,L_\mathrm{{c}}$"
        keys.append(curves.key(text, ":", colour))
    axes.set(xscale="log", xlim=(1e-3, 1e3), xlabel=r"$s/L_\mathrm{c}$ or $z/L_\mathrm{c}$", title=style.eta_label(eta))
    axes.set(yscale="log", ylim=(eta * 2e-4, eta * 0.6), ylabel=r"$d_\mathrm{FL}/L_\mathrm{c}$")
    curves.legend(axes, *keys, curves.error_key(), loc="lower right")
    return figure
