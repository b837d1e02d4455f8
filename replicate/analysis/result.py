"""A run as users see it."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from numpy.typing import NDArray

from replicate.analysis import asymptotic, field_lines
from replicate.analysis.running import Axis, Curve, Definition, pitch_angle_correlation, running
from replicate.runs.moments import Run
from replicate.storage.files import Choice


class Result:
    """Mean free paths in Lc, with standard errors, and the curves behind them."""

    def __init__(self, run: Run, read_trajectories: Callable[[Choice], dict[str, NDArray[Any]]]) -> None:
        """Get one from `simulate` or `open_run`: this constructor is private."""
        self._run = run
        self._read_trajectories = read_trajectories
        self.parameters: dict[str, Any] = asdict(run.parameters)
        self.lambda_par, self.lambda_par_err = map(float, asymptotic.mean_free_path(run, "par"))
        self.lambda_perp, self.lambda_perp_err = map(float, asymptotic.mean_free_path(run, "perp"))
        self.warnings = asymptotic.warnings(run)
        self.converged = not self.warnings

    def __repr__(self) -> str:
        return (
            f"Result(lambda_par={self.lambda_par:.4g} ± {self.lambda_par_err:.2g}, "
            f"lambda_perp={self.lambda_perp:.4g} ± {self.lambda_perp_err:.2g}, converged={self.converged})"
        )

    def running(self, axis: Axis, definition: Definition = "derivative") -> Curve:
        """d∥(t) or d⊥(t) as (t, value, error). For field lines, 'perp' is d_FL(s)."""
        return running(self._run, axis, definition)

    def correlation(self) -> Curve:
        """The pitch-angle correlation C(t) as (t, value, error)."""
        return pitch_angle_correlation(self._run)

    def running_in_z(self) -> Curve:
        """For field lines, d_FL(z) as (z, value, error)."""
        return field_lines.running_in_z(self._run)

    def trajectories(self, particles: Choice = slice(None)) -> dict[str, NDArray[Any]]:
        """The stored `time`, and the `position`, `direction` and `realisation` of the chosen particles."""
        return self._read_trajectories(particles)

    def summary(self) -> dict[str, Any]:
        """The numbers that `--json` prints."""
        return summarise(self._run)


def summarise(run: Run) -> dict[str, Any]:
    warnings = asymptotic.warnings(run)
    found: dict[str, Any] = {f"lambda_{axis}": asymptotic.mean_free_path(run, axis) for axis in asymptotic.AXES}
    if run.parameters.field_lines:
        unknown = (None, None)
        found["lambda_par"] = found["lambda_perp"] = unknown
        found["kappa_fl_s"] = asymptotic.diffusion_coefficient(run, "perp")
        found["kappa_fl_z"] = unknown if warnings else field_lines.diffusion_coefficient_in_z(run)
    numbers = {}
    for name, (value, error) in found.items():
        numbers[name], numbers[f"{name}_err"] = value, error
    return {
        **numbers,
        "converged": not warnings,
        "warnings": warnings,
        **asdict(run.parameters),
        "backend": run.provenance["backend"],
        "particle_steps": int(run.provenance["particle_steps"]),
        "push_seconds": run.provenance.get("push_seconds"),
    }
