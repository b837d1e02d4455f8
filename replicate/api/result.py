"""A run as users see it."""

from copy import deepcopy
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from replicate.analysis import field_lines, tensor
from replicate.analysis.running import Curve, Definition, pitch_angle_correlation, running
from replicate.analysis.statistics import mean_over_blocks
from replicate.api import notebook, wording
from replicate.api.escape_result import Escape
from replicate.api.outcome import Outcome, ReadTrajectories
from replicate.api.scales import require_measure
from replicate.arrays import Arrays
from replicate.errors import warn
from replicate.measurements.displacements import Displacements
from replicate.measurements.pitch_angle import MU, PitchAngle
from replicate.runs.moments import Run
from replicate.runs.parameters import Axis
from replicate.storage.files import Choice

if TYPE_CHECKING:
    from astropy.units import Quantity
    from matplotlib.figure import Figure

    from replicate.runs.physical import PhysicalInputs


class Profile(NamedTuple):
    """A function of μ or of a displacement, with its standard error."""

    x: Any
    value: Any
    error: Any


@dataclass(frozen=True)
class Physical:
    """A run's inputs and results as astropy quantities. What the run does not have is None."""

    rigidity: "Quantity"
    energy: "Quantity"
    particle: str | None
    speed: "Quantity"
    b_rms: "Quantity"
    lc: "Quantity"
    rg: "Quantity"
    lambda_par: "Quantity" = None
    lambda_par_err: "Quantity" = None
    lambda_perp: "Quantity" = None
    lambda_perp_err: "Quantity" = None
    kappa_par: "Quantity" = None
    kappa_par_err: "Quantity" = None
    kappa_perp: "Quantity" = None
    kappa_perp_err: "Quantity" = None
    lambda_drift: "Quantity" = None
    lambda_drift_err: "Quantity" = None
    kappa_drift: "Quantity" = None
    kappa_drift_err: "Quantity" = None
    lambda_tensor: "Quantity" = None
    lambda_tensor_err: "Quantity" = None
    kappa_tensor: "Quantity" = None
    kappa_tensor_err: "Quantity" = None
    lambda_iso: "Quantity" = None
    lambda_iso_err: "Quantity" = None
    kappa_iso: "Quantity" = None
    kappa_iso_err: "Quantity" = None
    _result: Any = field(default=None, repr=False, compare=False)

    def _repr_html_(self) -> str:
        given = [(name, value) for name, value in vars(self).items() if value is not None and name != "_result"]
        return notebook.table((name, v if isinstance(v, str) else f"{v:.4g}") for name, v in given if not np.ndim(v))

    def pitch_angle_diffusion(self) -> Profile:
        """This is `Result.pitch_angle_diffusion`, with D_μμ as a rate."""
        (mu, value, error), time = self._result.pitch_angle_diffusion(), self._result._scales.time
        return Profile(mu, value / time, error / time)

    def displacements(self, axis: Axis, t: Any) -> Profile:
        """This is `Result.displacements`, with x as a length and the density per length."""
        (x, value, error), length = self._result.displacements(axis, t), self._result._scales.length
        return Profile(x * length, value / length, error / length)


class Result(Outcome):
    """What `simulate` and `open_run` return: the mean free paths, and the curves from which they were read.

    A diffusion coefficient κ is the mean of the running coefficient d(t) at late times, and λ = 3κ/v. Each λ and κ has
    a standard error, such as `lambda_perp_err`. What a run has not measured is None.

    Attributes:
        lambda_par, lambda_perp: The mean free paths λ∥ and λ⊥, along and across the mean field B0.
        lambda_iso: Without a mean field, the one mean free path, from all three axes.
        lambda_tensor: The symmetric 3 × 3 array 3κᵢⱼ/v. Its z lies along B0, except that a snapshot keeps its own axes.
        lambda_drift: 3κ_A/v, where the drift coefficient κ_A is the antisymmetric part of the diffusion tensor. Its
            sign is that of the charge, which is positive unless the particle is an electron.
        kappa_fl_s, kappa_fl_z: For field lines, their diffusion coefficient across B0, per unit of the length s along
            the line, and per unit of the distance z along B0.
        length_unit: The unit of all these lengths. It is "Lc", the correlation length, in the paper's field, "l" for a
            bend-over spectrum, and "L" for a table or a snapshot.
        correlation_length: Lc in that unit.
        converged: False if there is a sign that the result may be wrong, such as a d(t) that has not levelled off.
        warnings: The text of each warning.
        parameters: A dict of the run's parameters, with the defaults filled in.
    """

    def __init__(self, run: Run, read_trajectories: ReadTrajectories, physical: "PhysicalInputs | None" = None) -> None:
        """Get one from `simulate` or `open_run`: this constructor is private."""
        super().__init__(run, read_trajectories, physical)
        found = self._summary
        self.lambda_par, self.lambda_par_err = found["lambda_par"], found["lambda_par_err"]
        self.lambda_perp, self.lambda_perp_err = found["lambda_perp"], found["lambda_perp_err"]
        self.lambda_iso, self.lambda_iso_err = found["lambda_iso"], found["lambda_iso_err"]
        self.lambda_drift, self.lambda_drift_err = found["lambda_drift"], found["lambda_drift_err"]
        self.lambda_tensor: Any = found["lambda_tensor"] and np.array(found["lambda_tensor"])
        self.lambda_tensor_err: Any = found["lambda_tensor_err"] and np.array(found["lambda_tensor_err"])
        self.kappa_fl_s, self.kappa_fl_s_err = found.get("kappa_fl_s"), found.get("kappa_fl_s_err")
        self.kappa_fl_z, self.kappa_fl_z_err = found.get("kappa_fl_z"), found.get("kappa_fl_z_err")
        self.correlation_length: float = found["correlation_length"]

    def __repr__(self) -> str:
        found = self._summary
        names = (name for name in wording.QUANTITIES if found.get(name) is not None)
        numbers = (f"{name}={found[name]:.4g} ± {found[f'{name}_err']:.2g} {self.length_unit}, " for name in names)
        return f"Result({''.join(numbers)}converged={self.converged})"

    @cached_property
    def physical(self) -> Physical | Any:
        """The run as astropy quantities, or None if it was given by `rg` and not in physical units.

        It has the inputs `rigidity`, `energy`, `particle`, `speed`, `b_rms`, `lc` and `rg`. It has `lambda_par` in pc
        and `kappa_par` in cm²/s, and the same for `perp`, `iso`, `drift` and `tensor`, each with its `_err`.
        Its methods `pitch_angle_diffusion` and `displacements` give those with units.
        """
        if (inputs := self._scales.inputs) is None:
            return None
        lc, paths = inputs.lc.to("pc"), {"_result": self}
        for name, path in vars(self).items():
            if name.startswith("lambda_") and path is not None:
                paths[name] = path / self.correlation_length * lc
                paths[name.replace("lambda", "kappa")] = inputs.diffusion_coefficient(path / self.correlation_length)
        particle, speed = inputs.species.name if inputs.species else None, inputs.speed.to("km/s")
        rigidity, b_rms = inputs.rigidity.to("V"), inputs.b_rms.to("uG")
        return Physical(rigidity, inputs.energy, particle, speed, b_rms, lc, inputs.rg * lc, **paths)

    def plot(self, t: Any = None) -> "Figure":
        """Draw d∥(t), d⊥(t), whatever else was measured, and a few trajectories.

        This returns a Matplotlib figure, whose `savefig` writes a file.

        Args:
            t: The time at which to show the `displacements`. By default there are three, each scaled to its width.
        """
        from replicate.drawing import style  # slow to import

        return style.drawn(lambda: self._overview(t))

    def running(self, axis: Axis, definition: Definition = "derivative") -> Curve:
        """The running diffusion coefficient along one axis, as the three arrays (t, value, error).

        t is the distance vt in `length_unit`, and the value is in v times that unit. For field lines, "perp" gives
        d_FL(s), where the length s along the line takes the place of t.

        Args:
            axis: "par" for the motion along B0, or "perp" for the mean of the two axes across it.
            definition: "derivative" for d(t) = ½ d⟨Δx²⟩/dt, or "fractional" for ⟨Δx²⟩/2t.
        """
        return running(self._run, axis, definition)

    def running_drift(self) -> Curve:
        """The drift coefficient κ_A(t) = ⟨Δy vx − Δx vy⟩/2 as (t, value, error). Its limit is `lambda_drift` / 3."""
        curve = tensor.running_drift(self._run)
        return curve._replace(value=curve.value * (self._scales.inputs.sign if self._scales.inputs else 1))

    def pitch_angle_diffusion(self) -> Profile:
        """The pitch-angle diffusion coefficient as (μ, D_μμ, error), in v over `length_unit`.

        It needs `measure="pitch-angle"`. μ is the cosine of the angle to the local field, and D_μμ is the coefficient
        of the Fokker–Planck equation, ⟨Δμ²⟩/2Δt for short lags. The lags are chosen from the data, between the gyration
        period and the scattering time. There is a warning if those two are too close.
        """
        require_measure(self._run, "pitch-angle")
        measurement = PitchAngle(self._run.parameters)
        warn(measurement.warnings(self._run.moments))
        return Profile(MU.copy(), *mean_over_blocks(measurement.diffusion(self._run.moments)))

    def displacements(self, axis: Axis, t: Any) -> Profile:
        """The distribution of the signed displacement after a time, as (x, density, error), with x evenly spaced.

        It needs `measure="displacements"`, and is averaged over time origins. Between the stored lags, of which there
        are about two in each doubling of the time, its shape is interpolated.

        Args:
            axis: "par" for Δz, or "perp" for Δx, in which both axes across B0 count.
            t: The distance vt in `length_unit` or, for a run in physical units, a time such as "100 yr".
        """
        time = self._scales.time_of_displacements(self._run, t)
        x, blocks = Displacements(self._run.parameters).density(self._run.moments, axis, time)
        return Profile(x, *mean_over_blocks(blocks))

    def correlation(self) -> Curve:
        """The pitch-angle correlation C(t) = ⟨μ(0) μ(t)⟩/⟨μ(0)²⟩, with μ = vz/v, as (t, value, error)."""
        return pitch_angle_correlation(self._run)

    def running_in_z(self) -> Curve:
        """For field lines, d_FL(z) = ¼ d⟨Δx² + Δy²⟩/dz, as (z, value, error). z is the distance along B0."""
        curve = field_lines.running_in_z(self._run)
        if "z_passages" not in self._run.moments:
            cause = "this file has the old format 1, whose d_FL(z) below a few Lc depends on t_max"
            warn([f"{cause}: if you need that range, simulate the run again into a new file"])
        return curve

    def trajectories(self, particles: Choice = slice(None)) -> Arrays:
        """The stored paths, as a dict of arrays. `simulate` stores as many as its `keep` says.

        "time" holds the distances vt. "position" and "direction" have the axes (particle, time, component), with z
        along B0, and "realisation" says which field each particle was in.

        Args:
            particles: Which of them to read, such as `slice(5)` or `[0, 3]`.
        """
        return self._read_trajectories(particles)

    def summary(self) -> dict[str, Any]:
        """The run as a dict of plain values, which is what `replicate simulate --json` prints.

        Its keys are the attributes above, with each parameter under its own name, and these:

        - `notes`: remarks on the run that are not warnings;
        - `lambda_principal` and `principal_axes`: the eigenvalues and eigenvectors of `lambda_tensor`, largest first,
          where λ∥ and λ⊥ alone do not describe it;
        - `backend`, `particle_steps` and `push_seconds`: what moved the particles, how many steps they took in all, and
          how long that took, summed over the workers;
        - for a run in physical units, keys that name their unit, such as `lambda_par_pc` and `kappa_perp_cm2_s`.
        """
        return deepcopy(self._summary)


def result_of(run: Run, read_trajectories: ReadTrajectories, physical: "PhysicalInputs | None" = None) -> Any:
    """A `Result`, or an `Escape` if that is what the run is."""
    return (Escape if run.parameters.sampling.region else Result)(run, read_trajectories, physical)
