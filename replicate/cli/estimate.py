"""estimate."""

import json
from typing import Annotated, Any

from typer import Option

from replicate.cli import options

_NAMES = {
    "lambda_par": "λ∥",
    "lambda_perp": "λ⊥",
    "kappa_par": "κ∥",
    "kappa_perp": "κ⊥",
    "escape_time_par": "escape time along B0",
    "escape_time_perp": "escape time across B0",
    "advection_time": "advection time",
    "cooling_time": "cooling time (electrons)",
}


def estimate(
    rigidity: Annotated[str, options.RIGIDITY],
    b_rms: Annotated[str, options.B_RMS],
    lc: Annotated[str, options.LC],
    eta: options.Eta,
    size: Annotated[str | None, Option(help='A region\'s size, such as "3 kpc", for the time scales.')] = None,
    size_par: Annotated[str | None, Option(help="Its size along B0, if that differs.")] = None,
    advection_speed: Annotated[str, Option(help="For the advection time.")] = "2 km/s",
    cooling_time: Annotated[str, Option(help="At 1 GV; it goes as 1/rigidity.")] = "3e16 s",
    published: Annotated[bool, Option("--published", help="Use the paper's tables, not ours.")] = False,
    as_json: options.Json = False,
) -> None:
    """Mean free paths, diffusion coefficients and escape times, without simulating."""
    from replicate.analysis import estimates

    found = estimates.estimate(
        rigidity,
        b_rms,
        lc,
        eta,
        size=size,
        size_par=size_par,
        advection_speed=advection_speed,
        cooling_time=cooling_time,
        published=published,
    )
    source = "the published tables" if published else "our tables"
    quantities = {name: value for name, value in vars(found).items() if hasattr(value, "unit")}
    if as_json:
        header = {
            "rg_over_lc": found.rg_over_lc,
            "extrapolated": bool(found.extrapolated),
            "published": published,
        }
        units = {name: str(value.unit) for name, value in quantities.items()}
        print(json.dumps({**header, **{name: value.value for name, value in quantities.items()}, "units": units}))
        return
    print(f"rg/Lc = {found.rg_over_lc:.3g}, η = {eta:g}, from {source}")
    _print(quantities)
    if found.extrapolated:
        print(f"Extrapolated: this point lies outside {source}, and the errors do not cover that.")
    if size is None:
        print("Give --size for the escape, advection and cooling times.")


def print_in_physical_units(summary: dict[str, Any], lc: str) -> None:
    from replicate.analysis import physical

    length = physical.quantity(lc, physical.LENGTH)
    paths = {name: summary[name] * length.to("pc") for name in summary if name.startswith("lambda_")}
    print(f"With rg/Lc = {summary['rg']:.4g} and Lc = {lc}:")
    _print(
        paths | {name.replace("lambda", "kappa"): physical.diffusion_coefficient(path) for name, path in paths.items()}
    )


def _print(quantities: dict[str, Any]) -> None:
    from replicate.analysis.statistics import Measured
    from replicate.paper.formats import with_error

    for name, symbol in _NAMES.items():
        if (value := quantities.get(name)) is not None:
            error = quantities.get(f"{name}_err", 0 * value)
            unit = str(value.unit).replace("cm2 / s", "cm²/s")
            print(f"{symbol} = {with_error(Measured(value.value, error.value))} {unit}")
