"""A run as users see it."""

from dataclasses import asdict
from typing import Any

from replicate.analysis import asymptotic, field_lines
from replicate.analysis.running import Axis, Curve, Definition, pitch_angle_correlation, running
from replicate.runs.moments import Run


class Result:
    """Mean free paths in Lc, with standard errors, and the curves behind them."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.parameters: dict[str, Any] = asdict(run.parameters)
        self.lambda_par, self.lambda_par_err = map(float, asymptotic.mean_free_path(run, "par"))
        self.lambda_perp, self.lambda_perp_err = map(float, asymptotic.mean_free_path(run, "perp"))
        # Field lines drift along B0, so they never diffuse along it.
        axes = asymptotic.AXES[run.parameters.field_lines :]
        self.warnings = [reason for axis in axes if (reason := asymptotic.unsettled(run, axis))]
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

    def summary(self) -> dict[str, Any]:
        """The numbers that `--json` prints."""
        run = self._run
        numbers: dict[str, Any] = {
            name: getattr(self, name) for name in ("lambda_par", "lambda_par_err", "lambda_perp", "lambda_perp_err")
        }
        if run.parameters.field_lines:
            numbers["lambda_par"] = numbers["lambda_par_err"] = None
            along_s = asymptotic.diffusion_coefficient(run, "perp")
            along_z = field_lines.diffusion_coefficient_in_z(run) if self.converged else (None, None)
            names = ("kappa_fl_s", "kappa_fl_s_err", "kappa_fl_z", "kappa_fl_z_err")
            numbers |= dict(zip(names, (*along_s, *along_z), strict=True))
        return {
            **numbers,
            "converged": self.converged,
            "warnings": self.warnings,
            **self.parameters,
            "backend": run.provenance["backend"],
            "particle_steps": int(run.provenance["particle_steps"]),
            "push_seconds": run.provenance.get("push_seconds"),
        }
