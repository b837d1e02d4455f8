"""The texts that `replicate export` writes."""

import io
import warnings
from typing import Any, NamedTuple

import numpy as np
from astropy import units

from replicate.analysis.estimates import Estimate, estimate
from replicate.analysis.propagation_codes import CODES
from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import SYMBOLS, TEX
from replicate.citation import __version__
from replicate.errors import ReplicateError, ReplicateWarning, warn
from replicate.paper import formats
from replicate.reading.quantities import FIELD, LENGTH, RIGIDITY, quantity
from replicate.runs.physical import with_prefix

_FITTED_POINTS = 200


class Export(NamedTuple):
    text: str
    found: Estimate
    fitted: dict[str, Any]  # the code's own κ at the same rigidities, in cm²/s


class Medium(NamedTuple):
    """The field and the range of rigidity, as the user gave them."""

    b_rms: str
    lc: str
    eta: float
    gamma: float
    lowest: str
    highest: str

    def estimate(self, points: int | None, particle: str | None) -> Estimate:
        """Without a number of `points`, there are two to a decade."""
        low, high = (quantity(text, RIGIDITY).to_value(units.GV) for text in (self.lowest, self.highest))
        if high < 1.1 * low:
            raise ReplicateError(f"The range is {self.lowest} to {self.highest}: give a --to well above --from.")
        rigidity = np.geomspace(low, high, points or max(2, round(2 * np.log10(high / low)) + 1)) * units.GV
        return estimate(rigidity, self.b_rms, self.lc, self.eta, gamma=self.gamma, particle=particle)

    def __str__(self) -> str:
        b_rms, lc = quantity(self.b_rms, FIELD).to_value(units.uG), quantity(self.lc, LENGTH).to_value(units.pc)
        return f"replicate {__version__}: Brms = {b_rms:g} µG, Lc = {lc:g} pc, η = {self.eta:g}, γ = {self.gamma:.4g}"


def settings(code: str, medium: Medium, isotropic: str) -> Export:
    """The codes multiply by v/c themselves, so they are given κ at v = c."""
    with warnings.catch_warnings(action="ignore", category=ReplicateWarning):  # the notes say what is extrapolated
        found = medium.estimate(_FITTED_POINTS, None)
    kappas = {axis: getattr(found, f"kappa_{axis}").value for axis in ("par", "perp")}
    fit = CODES[code](found.rigidity.to_value(units.GV), kappas, isotropic)
    first, last = (with_prefix(found.rigidity[end]) for end in (0, -1))
    notes = [f"From {medium}.", *fit.notes, f"Fitted from {first} to {last}."]
    for axis, fitted in fit.kappas.items():
        error = (getattr(found, f"lambda_{axis}_err") / getattr(found, f"lambda_{axis}")).value
        misfit = np.abs(np.log(fitted / kappas[axis]))
        name, worst = SYMBOLS[f"kappa_{axis}"], f"{_as_words(misfit.max())} at {_rigidity(found, misfit.argmax())}"
        notes.append(f"{name}: the largest misfit is {worst}; our errors are {error.min():.0%} to {error.max():.0%}.")
        if (outside := getattr(found, f"extrapolated_{axis}")).any():
            notes.append(f"{name} is extrapolated {_where(found, outside)}.")
        if np.any(misfit > np.log1p(error)):
            at = np.argmax(misfit / np.log1p(error))
            missed = f"{_as_words(misfit[at])} at {_rigidity(found, at)}, where our error is {error[at]:.1%}"
            warn([f"these settings miss {name} by {missed}: narrow the range with --from and --to"])
    return Export("".join(f"{line}\n" for line in (*map(fit.comment.format, notes), *fit.lines)), found, fit.kappas)


def _where(found: Estimate, outside: Any) -> str:
    if outside.all():
        return "over the whole range"
    inside = np.flatnonzero(~outside)
    ends = (("below", 0), ("above", -1))
    return " and ".join(f"{side} {_rigidity(found, inside[end])}" for side, end in ends if outside[end])


def _as_words(log_ratio: float) -> str:
    return f"{np.expm1(log_ratio):.1%}" if log_ratio < 0.5 else f"a factor of {np.exp(log_ratio):.1f}"


def _rigidity(found: Estimate, index: Any) -> str:
    return with_prefix(float(f"{found.rigidity[index].to_value(units.V):.2g}") * units.V)


def table(form: str, medium: Medium, points: int | None, particle: str | None) -> Export:
    """κ∥, κ⊥ and κ_A against rigidity."""
    from astropy.table import Table  # slow to import

    found = medium.estimate(points, particle)
    columns = {"rigidity": found.rigidity.to(units.GV)}
    for axis in TEX:
        columns |= {name: getattr(found, name) for name in (f"kappa_{axis}", f"kappa_{axis}_err")}
    flags = {f"extrapolated_{axis}": getattr(found, f"extrapolated_{axis}") for axis in TEX}
    if form == "latex":
        cells = [[formats.latex_number(Measured(value, 0)) for value in columns["rigidity"].value]]
        for axis in TEX:
            rows = zip(*(columns[f"kappa_{axis}{end}"].value for end in ("", "_err")), strict=True)
            marks = np.where(flags[f"extrapolated_{axis}"], "*", "")
            cells.append([formats.latex_number(Measured(*row)) + mark for row, mark in zip(rows, marks, strict=True)])
        header = ["Rigidity (GV)", *(rf"$\kappa_{tex}$ (cm$^2$/s)" for tex in TEX.values())]
        text = f"% From {medium}. A star marks an extrapolation.\n" + formats.latex(header, zip(*cells, strict=True))
        return Export(text, found, {})
    if form == "csv":  # it has nowhere else for the units
        columns = {f"{name}_{'GV' if name == 'rigidity' else 'cm2_s'}": column for name, column in columns.items()}
    rounded = {name: [float(f"{x:.5g}") for x in column.value] * column.unit for name, column in columns.items()}
    meta = {"b_rms": medium.b_rms, "lc": medium.lc, "eta": medium.eta, "gamma": medium.gamma, "particle": particle}
    Table(rounded | flags, meta=meta | {"version": __version__}).write(stream := io.StringIO(), format=f"ascii.{form}")
    return Export(stream.getvalue(), found, {})
