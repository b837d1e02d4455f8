"""The command `estimate`."""

import json
from typing import Annotated, Any

from typer import Option

from replicate.cli import options

_ENERGY = 'Kinetic energy of the whole particle, such as "10 TeV", in place of a rigidity.'
_PARTICLE = 'proton, electron, helium, iron, or "Z=6,A=12". Default: a proton for an energy, v = c for a rigidity.'
_TIMES = {
    "escape_time_par": "escape time along B0",
    "escape_time_perp": "escape time across B0",
    "advection_time": "advection time",
    "cooling_time": "cooling time (electrons)",
}
_UNITS_WITH_RG = {"lambda": "Lc", "kappa": "v Lc", "escape": "Lc/v"}


def estimate(
    eta: options.EtaFlag,
    b_rms: Annotated[str | None, options.B_RMS] = None,
    lc: Annotated[str | None, options.LC] = None,
    rigidity: Annotated[str | None, Option(help='Rigidity pc/Ze, such as "10 TV".')] = None,
    energy: Annotated[str | None, Option(help=_ENERGY)] = None,
    particle: Annotated[str | None, Option(help=_PARTICLE)] = None,
    rg: Annotated[float | None, options.number("Gyroradius over Lc, in place of a rigidity, Brms and Lc.")] = None,
    gamma: options.GammaFlag = 5 / 3,
    size: Annotated[str | None, Option(help='A region\'s size, such as "3 kpc", for the time scales.')] = None,
    size_par: Annotated[str | None, Option(help="Its size along B0, if that differs.")] = None,
    advection_speed: Annotated[str, Option(help="For the advection time.")] = "2 km/s",
    cooling_time: Annotated[str, Option(help="At 1 GV; it goes as 1/rigidity.")] = "3e16 s",
    published: Annotated[bool, Option("--published", help="Use the paper's tables and extrapolation.")] = False,
    as_json: options.Json = False,
) -> None:
    """Mean free paths, diffusion coefficients and escape times, without simulating."""
    given = {name: value for name, value in locals().items() if name != "as_json"}
    from replicate.analysis import estimates
    from replicate.reading.quantities import LENGTH, SPEED, TIME, quantity
    from replicate.runs.physical import read_physical

    found = estimates.estimate(**given)
    physical = read_physical(rigidity, b_rms, lc, energy, particle) if rg is None else None
    sizes = {}
    if size and physical:
        sizes["size_pc"], sizes["size_par_pc"] = (
            quantity(text, LENGTH).to_value("pc") for text in (size, size_par or size)
        )
        sizes["advection_speed_km_s"] = quantity(advection_speed, SPEED).to_value("km/s")
        sizes["cooling_time_s"] = quantity(cooling_time, TIME).to_value("s")
    if as_json:
        inputs = {**(physical.stored() if physical else {"rg": rg}), "eta": eta, "gamma": gamma, **sizes}
        print(json.dumps({"inputs": inputs, "published": published, **_as_json(found)}))
        return
    if physical:
        print(physical)
    if sizes:
        region = "size = {:.6g} pc across B0 and {:.6g} pc along it, flow = {:.6g} km/s, cooling at 1 GV = {:.6g} s"
        print(region.format(*sizes.values()))
    source = "the published tables" if published else "a smooth fit to our tables"
    print(f"rg/Lc = {found.rg_over_lc:.3g}, η = {eta:g}, γ = {gamma:.3g}, from {source}")
    _print(found, physical)
    if size is None:
        print("Give --size for the escape times.")


def _number_and_unit(found: Any, name: str) -> tuple[float, str]:
    value = getattr(found, name)
    if hasattr(value, "unit"):
        return float(value.value), str(value.unit)
    return float(value), _UNITS_WITH_RG[name.partition("_")[0]]


def _as_json(found: Any) -> dict[str, Any]:
    given = {name: value for name, value in vars(found).items() if value is not None}
    fields = {name: given.pop(name) for name in ("rg_over_lc", "warnings")}
    fields |= {name: bool(given.pop(name)) for name in list(given) if name.startswith(("extrapolated", "diffusive"))}
    numbers = {name: _number_and_unit(found, name) for name in given}
    units = {name: unit for name, (_, unit) in numbers.items()}
    return fields | {name: value for name, (value, _) in numbers.items()} | {"units": units}


def _print(found: Any, physical: Any) -> None:
    from replicate.analysis.statistics import Measured
    from replicate.analysis.symbols import SYMBOLS
    from replicate.paper.formats import with_error

    coefficients = [f"{kind}_{axis}" for kind in ("lambda", "kappa") for axis in ("iso", "par", "perp", "drift")]
    for name in (*coefficients, *_TIMES):
        if getattr(found, name) is None:
            continue
        (value, unit), axis = _number_and_unit(found, name), name.split("_")[-1].replace("iso", "par")
        error = _number_and_unit(found, f"{name}_err")[0] if hasattr(found, f"{name}_err") else 0
        measured = Measured(value, error)
        if unit == "pc":  # it is printed in the unit in which Lc was given
            measured, unit = measured.times(1 / physical.length_unit.to("pc")), physical.length_symbol
        line = f"{(SYMBOLS | _TIMES)[name]} = {with_error(measured)} {unit.replace('cm2 / s', 'cm²/s')}"
        if getattr(found, f"extrapolated_{axis}", False):
            line += " (extrapolated)"
        if name.startswith("escape") and not getattr(found, f"diffusive_{axis}"):
            line += " (diffusion does not apply)"
        print(line)
