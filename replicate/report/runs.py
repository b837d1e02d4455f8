"""The shipped runs as the site shows them: pooled, described in words, and with their curves."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from html import escape
from typing import Any

from replicate.analysis.asymptotic import diffusion_coefficient, window_start
from replicate.analysis.running import Curve, running, running_of_centres
from replicate.analysis.statistics import Measured
from replicate.analysis.summary import summarise
from replicate.analysis.symbols import SYMBOLS
from replicate.drawing import style
from replicate.paper.catalogue import RunSpec
from replicate.paper.formats import with_error
from replicate.paper.limit import pooled
from replicate.paper.workspace import Workspace
from replicate.pipeline.targets import Target
from replicate.report import places
from replicate.report.typeset import typeset
from replicate.report.wording import plain
from replicate.runs.moments import Run

_NAMES = SYMBOLS | {"lambda_iso": "λ₁", "first_plateau": "First plateau of λ∥", "mean_time": "Mean escape time vt"}
_MEASURED = "lambda_par lambda_perp lambda_iso lambda_drift first_plateau kappa_fl_s kappa_fl_z mean_time".split()
QUANTITIES = {name: _NAMES[name] for name in _MEASURED}
_IN_COLUMNS = ("lambda_par", "lambda_perp")
_GRIDS = "Nested grids"
# These have a column of their own, or change only the noise.
_NOT_SETTINGS = """rg eta gamma field plane_power polarisation particles realisations seed keep edition tensor
settling_par settling_perp""".split()
_SETTINGS = {
    "dt": "Ω·dt = {:g}",
    "levels": "{} levels",
    "large_levels": "{} large grids",
    "modes": "{} plane waves",
    "t_max": "run length {:g} Lc",
    "tolerance": "tolerance {:g}",
    "literal=True": "grids exactly as in the paper",
    "rotate=False": "grid axes along B0",
    "compensate=False": "no correction for interpolation",
    "shared_tiles=False": "independent grids",
    "packed_nodes=False": "grids of 32-bit floats",
    "region=across": "escape across B0",
    "region=along": "escape along B0",
    "region=sphere": "escape from a sphere",
    "region_size": "distance {:g} Lc",
    "start=point": "one starting point",
    "solver=boris": "Boris solver",
    "solver=dopri5": "Runge–Kutta solver",
    "solver=field-line": "",
    "solver=unit-field-line": "unit tangent",
}


@dataclass(frozen=True)
class ShownRun:
    name: str
    parts: list[RunSpec]  # more than one if it is pooled
    run: Run
    reading: dict[str, Measured] | None  # a study's own, in place of the run's summary
    reader: Target | None  # that study
    users: list[Target]
    settings: str

    @cached_property
    def parameters(self) -> dict[str, Any]:
        return self.run.parameters.flat()

    @cached_property
    def summary(self) -> dict[str, Any]:
        return summarise(self.run)

    @property
    def has_curves(self) -> bool:
        return "msd_perp" in self.run.moments

    @property
    def numbers(self) -> dict[str, Measured]:
        if self.reading is not None:
            return self.reading
        given = (name for name in QUANTITIES if self.summary.get(name) is not None)
        return {name: Measured(self.summary[name], self.summary[f"{name}_err"]) for name in given}

    @property
    def warnings(self) -> list[str]:
        """A study that reads a run in its own way answers for that reading."""
        return self.summary["warnings"] if self.reading is None else []

    @property
    def final(self) -> dict[str, Measured]:
        return {} if self.warnings else self.numbers

    @property
    def gamma(self) -> str:
        gamma = self.parameters["gamma"]
        simple = Fraction(gamma).limit_denominator(4)
        return str(simple) if abs(simple - gamma) < 1e-9 else f"{gamma:g}"

    @property
    def eta(self) -> float:
        return float(f"{self.parameters['eta']:.3g}")

    @property
    def rg(self) -> float | None:
        return None if self.run.parameters.field_lines else self.parameters["rg"]

    @property
    def field(self) -> str:
        kind = "Plane waves" if self.parameters["field"] == "harmonic" else _GRIDS
        plane = ["half plane"] if self.parameters["plane_power"] != 1 else []
        return ", ".join([kind, *plane, *self.run.parameters.field.labels()])

    @property
    def purpose(self) -> str:
        """The paper's table that has it, the study that reads it or that it is named after, or its smallest user."""
        entries = [user for user in self.users if places.is_numbered(user) and not user.is_figure]
        namesakes = [user for user in self.users if f"_{user.name.partition('-')[2]}" in self.name]
        return places.title(self.reader or min(entries or namesakes or self.users, key=lambda user: len(user.runs)))

    @property
    def title(self) -> str:
        moving = "Field lines" if self.rg is None else f"rg = {plain(self.rg)}"
        return f"{moving}, η = {self.eta:g}, γ = {self.gamma}"

    @property
    def description(self) -> str:
        return "; ".join(filter(None, [self.field, self.settings]))

    @property
    def uses(self) -> list[places.Link]:
        users = places.in_order(self.users)
        links = (link for user in users for part in self.parts for link in places.uses_of(part.name, user))
        return list(dict.fromkeys(links))

    def row(self) -> dict[str, Any]:
        """static/browser.js reads this."""
        final = self.final
        others = [f"{QUANTITIES[name]} = {with_error(final[name])}" for name in final if name not in _IN_COLUMNS]
        texts = {"title": self.title, "purpose": self.purpose, "description": self.description}
        texts["others"] = "Not converged" if self.warnings else ", ".join(others)
        return {
            "name": self.name,
            "parts": [part.name for part in self.parts],
            "html": {name: typeset(escape(text)) for name, text in texts.items()},
            "hasCurves": self.has_curves,
            "usual": self.gamma == "5/3" and self.description == _GRIDS,
            "title": self.title,
            "rg": self.rg,
            "rgText": "field lines" if self.rg is None else plain(self.rg),
            "eta": self.eta,
            "etaValue": self.parameters["eta"],
            "gamma": self.gamma,
            "gammaValue": self.parameters["gamma"],
            "field": self.field,
            "settings": self.settings,
            "purpose": self.purpose,
            "users": [user.name for user in self.users],
            "particles": self.parameters["particles"],
            "warnings": self.warnings,
            "numbers": {name: [*map(float, found), with_error(found)] for name, found in final.items()},
            "colour": style.ETA_COLOURS.get(self.eta),
        }

    def curves(self) -> list[dict[str, Any]]:
        """static/plots.js reads these. Later lags have few time origins."""
        if not self.has_curves:
            return []
        run, found = self.run, []
        last, lines = run.moments["lag"][-1] / 2, run.parameters.field_lines
        for axis in run.parameters.diffusive_axes:
            curve: dict[str, Any] = {"axis": axis, **_as_lists(running(run, axis), last)}
            if axis == "perp" and "msd_centre" in run.moments:
                curve["centres"] = _as_lists(running_of_centres(run), last)
            if ("kappa_fl_s" if lines else f"lambda_{axis}") in self.final:
                start = window_start(run, axis)
                curve |= {"window": [start, 2 * start], "kappa": float(diffusion_coefficient(run, axis).value)}
            found.append(curve)
        return found


def _as_lists(curve: Curve, last: float) -> dict[str, list[float]]:
    return {name: [float(f"{x:.5g}") for x in column[curve.t <= last]] for name, column in curve._asdict().items()}


def _in_words(settings: dict[str, Any]) -> Iterator[str]:
    for name, value in settings.items():
        if name not in _NOT_SETTINGS:
            yield _SETTINGS.get(f"{name}={value}", _SETTINGS.get(name, name + " = {}")).format(value)


def shown_runs(data: Workspace, targets: list[Target]) -> list[ShownRun]:
    """A study's `readings(data)`, if it has any, gives by run the numbers that it measures in a way of its own."""
    parts: dict[str, dict[str, RunSpec]] = {}
    users: dict[str, dict[Target, None]] = {}
    readings: dict[str, tuple[dict[str, Measured], Target]] = {}
    for target in targets:
        for spec in target.runs:
            parts.setdefault(name := spec.part_of or spec.name, {})[spec.name] = spec
            users.setdefault(name, {})[target] = None
        if hasattr(target.module, "readings"):
            readings |= {name: (numbers, target) for name, numbers in target.module.readings(data).items()}
    shown = []
    for name, named in parts.items():
        specs = list(named.values())
        run = pooled([data.load(spec) for spec in specs]) if len(specs) > 1 else data.load(specs[0])
        settings = ", ".join(filter(None, _in_words(specs[0].settings(data.size))))
        reading, reader = readings.get(name, (None, None))
        shown.append(ShownRun(name, specs, run, reading, reader, list(users[name]), settings))
    return sorted(shown, key=lambda run: (-(run.rg or 0), run.eta, not run.purpose.startswith("Table"), run.purpose))
