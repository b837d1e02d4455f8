"""A run and its results in words, for a terminal and a notebook alike."""

import re
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from replicate.analysis.statistics import Measured
from replicate.analysis.symbols import SYMBOLS
from replicate.execution.ledger import ProgressReport
from replicate.fields.generators import EDITION
from replicate.fields.model import FieldModel
from replicate.paper.formats import cell_text, with_error
from replicate.runs import flat
from replicate.runs.defaults import default_settings
from replicate.runs.parameters import Parameters

if TYPE_CHECKING:
    from replicate.runs.physical import PhysicalInputs

QUANTITIES = "lambda_par", "lambda_perp", "kappa_fl_s", "kappa_fl_z"
PHYSICAL = "lambda_par_pc lambda_perp_pc lambda_iso_pc kappa_par_cm2_s kappa_perp_cm2_s kappa_iso_cm2_s".split()
_NAMES = SYMBOLS | {"lambda_iso": "λ (isotropic)", "kappa_iso": "κ (isotropic)", "lambda_drift": "λ_A (drift)"}
_SECONDS_IN_A_YEAR = 365.25 * 86400
_NEVER_SHOWN = "cube spectrum_table spectrum_table_2d settling_par settling_perp doublings tensor".split()
_ALWAYS_SHOWN = ("rg", "eta", "gamma", "solver", "dt", "t_max", "particles", "seed", "levels")


def number(summary: dict[str, Any], name: str, physical: "PhysicalInputs | None" = None) -> str:
    """A value with its error. With `physical`, one in pc is converted to the user's unit."""
    if summary.get(name) is None:
        return "–"
    error = re.sub("(_pc|_cm2_s)?$", r"_err\1", name, count=1)
    factor = 1 / physical.length_unit.to("pc") if physical and name.endswith("_pc") else 1
    return with_error(Measured(factor * summary[name], factor * summary[error]))


def inputs(parameters: Parameters, physical: "PhysicalInputs | None" = None, error: float | None = None) -> str:
    """What a run is: the main parameters, and any other that is not the default."""
    field, given = parameters.field, parameters.flat()
    usual = default_settings(parameters.changed(edition=EDITION)).flat()
    symbols = SYMBOLS | {"rg": f"rg/{field.unit.symbol}", "region_size": "size"}
    shown = {*_ALWAYS_SHOWN, *field.spectrum.flat(), *flat.stated(flat.of_field(field), field)}
    optional = {
        "t_max": parameters.grows,
        "keep": given.get("region"),
        "smooth": given["edition"] == 1,
        "spectrum": given["spectrum"] == "power-law",
    }
    hidden = {*_NEVER_SHOWN, *parameters.unused(), *(name for name, is_hidden in optional.items() if is_hidden)}
    names = [name for name in given if name not in hidden and (name in shown or given[name] != usual[name])]
    text = ", ".join(f"{symbols.get(name, name)} = {cell_text(given[name])}" for name in names)
    if parameters.grows:
        text += "; lengthened until d(t) levels off"
    if error:
        text += f"; more realisations until error = {error:g}"
    return "\n".join([f"{physical}; {text}" if physical else text, *field.description()])


def values(summary: dict[str, Any], physical: "PhysicalInputs | None" = None) -> Iterator[tuple[str, str]]:
    """Each symbol, and its value with error and unit."""
    unit = summary["length_unit"]
    if "mean_time" in summary:
        yield from _of_an_escape(summary)
        return
    for name in ("kappa_fl_s", "kappa_fl_z") if "kappa_fl_s" in summary else ("lambda_par", "lambda_perp"):
        yield _NAMES[name], "–" if summary[name] is None else f"{number(summary, name)} {unit}"
    length = physical.length_symbol if physical else "pc"
    for name in filter(summary.get, PHYSICAL):
        shown = f"{number(summary, name, physical)} {length if name.endswith('_pc') else 'cm²/s'}"
        yield _NAMES[re.sub("_pc|_cm2_s", "", name)], shown
    for name in filter(summary.get, ("lambda_iso", "lambda_drift")):
        yield _NAMES[name], f"{number(summary, name)} {unit}"
    principal = (summary[name] or () for name in ("lambda_principal", "lambda_principal_err", "principal_axes"))
    for rank, path, error, axis in zip("₁₂₃", *principal, strict=False):
        direction = ", ".join(f"{round(part, 2) + 0:.2f}" for part in axis)
        yield f"λ{rank}", f"{with_error(Measured(path, error))} {unit} along ({direction})"


def _of_an_escape(summary: dict[str, Any]) -> Iterator[tuple[str, str]]:
    times = [f"{number(summary, 'mean_time')} {summary['length_unit']}/v"]
    if years := summary.get("mean_time_yr"):
        unit, factor = ("yr", 1) if years > 0.1 else ("s", _SECONDS_IN_A_YEAR)
        times.append(f"{with_error(Measured(years, summary['mean_time_err_yr']).times(factor))} {unit}")
    yield "Mean escape time", ("at least " if summary["is_lower_bound"] else "") + " = ".join(times)
    yield "Particles still inside", str(summary["still_inside"])


def effort(summary: dict[str, Any], field: FieldModel) -> str:
    return "{particles} {0} in {realisations} {1} to {t_max:g} {length_unit}{2}: {3}".format(
        "lines" if "kappa_fl_s" in summary else "particles",
        field.groups,
        f", {summary['levels']} levels" if field.generated else "",
        "converged" if summary["converged"] else "NOT converged",
        **summary,
    )


def reporting(title: str, show: Callable[[str, float], None], every: float, silent_for: float = 0) -> ProgressReport:
    """A report that calls `show` with a line and the share that is done, at most once in `every` seconds."""
    started, at_first, due = 0.0, None, 0.0

    def report(done: int, total: int) -> None:
        nonlocal started, at_first, due
        now = time.monotonic()
        if at_first is None:
            started, at_first, due = now, done, now + silent_for
            if done:
                show(f"{title}: resuming at {done / total:.0%}", done / total)
        elif now >= due and done > at_first:
            left, due = timedelta(seconds=round((total - done) * (now - started) / (done - at_first))), now + every
            show(f"{title}: {done / total:.0%}, {left} left", done / total)

    return report
