"""The command `export`."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from replicate.cli import options
from replicate.errors import ReplicateError

_FORMS: dict[str, str] = {".ecsv": "ecsv", ".tex": "latex"}


def export(
    code: Annotated[
        Literal["dragon2", "galprop", "crpropa", "table"],
        Argument(case_sensitive=False, help="The propagation code, or a table of κ∥, κ⊥ and the drift κ_A."),
    ],
    b_rms: Annotated[str, options.B_RMS],
    lc: Annotated[str, options.LC],
    eta: options.EtaFlag,
    gamma: options.GammaFlag = 5 / 3,
    lowest: Annotated[str, Option("--from", help="The lowest rigidity.")] = "1 GV",
    highest: Annotated[str, Option("--to", help="The highest rigidity.")] = "100 TV",
    isotropic: Annotated[
        Literal["par", "perp"], Option(case_sensitive=False, help="Which of κ∥ and κ⊥ an isotropic code takes.")
    ] = "perp",
    form: Annotated[
        Literal["csv", "ecsv", "latex"] | None,
        Option("--format", case_sensitive=False, help="The table's format. Default: by the name of --out, or csv."),
    ] = None,
    points: Annotated[int | None, options.number("The table's rows. Default: two to a decade.", True)] = None,
    particle: Annotated[str | None, Option(help="The table's particle, such as proton. Default: v = c.")] = None,
    out: Annotated[Path | None, Option(help="Write to this file, and not to standard output.")] = None,
    plot: Annotated[Path | None, Option(help="Also draw κ against rigidity, as PNG, PDF or SVG.")] = None,
    overwrite: options.Overwrite = False,
) -> None:
    """Diffusion coefficients as the settings of a propagation code, or as a table."""
    from replicate.api import export as texts
    from replicate.reading.numbers import number_within
    from replicate.storage.atomic import write_text

    if out and out.exists() and not overwrite:
        raise ReplicateError(f"{out} exists: choose another name, or add --overwrite.")
    medium = texts.Medium(b_rms, lc, eta, gamma, lowest, highest)
    if code == "table":
        rows = None if points is None else number_within(points, "points", 2, 100_000, whole=True)
        made = texts.table(form or _FORMS.get(out.suffix.lower() if out else "", "csv"), medium, rows, particle)
    elif form or points is not None or particle:
        raise ReplicateError(f"--format, --points and --particle are for a table: leave them out for {code}.")
    else:
        made = texts.settings(code, medium, isotropic)
    if plot:
        from replicate.drawing import style
        from replicate.drawing.export import against_rigidity

        style.save(lambda: against_rigidity(made.found, made.fitted, code), plot)
    if out:
        write_text(out, made.text)
    else:
        print(made.text, end="")
