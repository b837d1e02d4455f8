"""The command `estimate`."""

import json
from typing import Annotated, Any

from typer import Option

from replicate.cli import options

Gamma = Annotated[
    float, options.number("Spectral index, from 3/2 (Kraichnan) to 5/3 (Kolmogorov).", show_default="5/3")
]

# Each has its unit for an estimate that was given rg.
_NAMES = {
    "lambda_iso": ("λ", "Lc"),
    "lambda_par": ("λ∥", "Lc"),
    "lambda_perp": ("λ⊥", "Lc"),
    "lambda_drift": ("λ_A", "Lc"),
    "kappa_iso": ("κ", "v Lc"),
    "kappa_par": ("κ∥", "v Lc"),
    "kappa_perp": ("κ⊥", "v Lc"),
    "kappa_drift": ("κ_A", "v Lc"),
    "escape_time_par": ("escape time along B0", "Lc/v"),
    "escape_time_perp": ("escape time across B0", "Lc/v"),
    "advection_time": ("advection time", ""),
    "cooling_time": ("cooling time (electrons)", ""),
}


def estimate(
    eta: options.Eta,
    b_rms: Annotated[str | None, options.B_RMS] = None,
    lc: Annotated[str | None, options.LC] = None,
    rigidity: options.Rigidity = None,
    energy: options.Energy = None,
    particle: options.Particle = None,
    rg: Annotated[float | None, options.number("Gyroradius over Lc, in place of a rigidity, Brms and Lc.")] = None,
    gamma: Gamma = 5 / 3,
    size: Annotated[str | None, Option(help='A region\'s size, such as "3 kpc", for the time scales.')] = None,
    size_par: Annotated[str | None, Option(help="Its size along B0, if that differs.")] = None,
    advection_speed: Annotated[str, Option(help="For the advection time.")] = "2 km/s",
    cooling_time: Annotated[str, Option(help="At 1 GV; it goes as 1/rigidity.")] = "3e16 s",
    published: Annotated[bool, Option("--published", help="Use the paper's tables and extrapolation.")] = False,
    as_json: options.Json = False,
) -> None:
    """Mean free paths, diffusion coefficients and escape times, without simulating."""
    from replicate.analysis import estimates
    from replicate.reading.quantities import LENGTH, SPEED, TIME, quantity
    from replicate.runs.physical import read_physical

    found = estimates.estimate(
        rigidity,
        b_rms,
        lc,
        eta,
        rg=rg,
        gamma=gamma,
        energy=energy,
        particle=particle,
        size=size,
        size_par=size_par,
        advection_speed=advection_speed,
        cooling_time=cooling_time,
        published=published,
    )
    physical = read_physical(rigidity, b_rms, lc, energy, particle) if rg is None else None
    region = {
        "size_pc": (size, LENGTH, "pc"),
        "size_par_pc": (size_par or size, LENGTH, "pc"),
        "advection_speed_km_s": (advection_speed, SPEED, "km/s"),
        "cooling_time_s": (cooling_time, TIME, "s"),
    }
    sizes = {
        key: quantity(text, kind).to_value(unit) for key, (text, kind, unit) in region.items() if size and physical
    }
    if as_json:
        inputs = {**(physical.inputs() if physical else {"rg": rg}), "eta": eta, "gamma": gamma, **sizes}
        print(json.dumps({"inputs": inputs, "published": published, **_as_json(found)}))
        return
    if physical:
        print(physical)
    if sizes:
        print(
            "size = {:.6g} pc across B0 and {:.6g} pc along it, flow = {:.6g} km/s, cooling at 1 GV = {:.6g} s".format(
                *sizes.values()
            )
        )
    source = "the published tables" if published else "a smooth fit to our tables"
    print(f"rg/Lc = {found.rg_over_lc:.3g}, η = {eta:g}, γ = {gamma:.3g}, from {source}")
    _print(found, physical)
    if size is None:
        print("Give --size for the escape times.")


def _number_and_unit(found: Any, name: str) -> tuple[float, str]:
    value = getattr(found, name)
    if hasattr(value, "unit"):
        return float(value.value), str(value.unit)
    return float(value), _NAMES[name.removesuffix("_err")][1]


def _as_json(found: Any) -> dict[str, Any]:
    given = {name: value for name, value in vars(found).items() if value is not None}
    fields = {name: given.pop(name) for name in ("rg_over_lc", "warnings")}
    fields |= {name: bool(given.pop(name)) for name in list(given) if name.startswith(("extrapolated", "diffusive"))}
    numbers = {name: _number_and_unit(found, name) for name in given}
    units = {name: unit for name, (_, unit) in numbers.items()}
    return fields | {name: value for name, (value, _) in numbers.items()} | {"units": units}


def _print(found: Any, physical: Any) -> None:
    from replicate.analysis.statistics import Measured
    from replicate.paper.formats import with_error

    for name, (symbol, _) in _NAMES.items():
        if getattr(found, name) is None:
            continue
        (value, unit), axis = _number_and_unit(found, name), name.split("_")[-1].replace("iso", "par")
        error = _number_and_unit(found, f"{name}_err")[0] if hasattr(found, f"{name}_err") else 0
        measured = Measured(value, error)
        if unit == "pc":  # it is printed in the unit in which Lc was given
            measured, unit = measured.times(1 / physical.length_unit.to("pc")), physical.length_symbol
        line = f"{symbol} = {with_error(measured)} {unit.replace('cm2 / s', 'cm²/s')}"
        if getattr(found, f"extrapolated_{axis}", False):
            line += " (extrapolated)"
        if name.startswith("escape") and not getattr(found, f"diffusive_{axis}"):
            line += " (diffusion does not apply)"
        print(line)
