"""How a run's particles are pushed, and how they are sampled."""

import re
from dataclasses import dataclass
from typing import Annotated, Any

from replicate.errors import ReplicateError
from replicate.reading.options import HasOptions, Option
from replicate.transport.motion import Method
from replicate.transport.regions import REGIONS

SOLVERS = {
    "boris": Method.BORIS,
    "dopri5": Method.DOPRI5,
    "field-line": Method.FIELD_LINE,
    "unit-field-line": Method.UNIT_FIELD_LINE,
}
FIELD_LINE_SOLVERS = ("field-line", "unit-field-line")
MEASURES = ("displacements", "pitch-angle")
MOST_REALISATIONS = 10**4
TOLERANCE = 1e-5
_SOLVER = Option(
    "For particles, boris has a fixed step and dopri5 an adaptive one. To follow field lines instead, "
    "field-line solves dr/ds = B/Brms, and unit-field-line follows the unit vector along B.",
    choices=SOLVERS,
    name="solver",
)
_DT = Option(
    "The time step Ω·dt, where Ω = v/rg is the gyrofrequency. For field lines, the shortest length over which a "
    "displacement is measured.",
    1e-8,
    1,
    usual="0.3 or less for particles, and 0.001 for field lines",
)


@dataclass(frozen=True)
class Solver(HasOptions):
    name: Annotated[str, _SOLVER] = "boris"
    dt: Annotated[float, _DT] = 0.3
    tolerance: Annotated[float, Option("The error allowed in a step of an adaptive solver.", 1e-8, 1)] = TOLERANCE

    @property
    def adaptive(self) -> bool:
        return self.name != "boris"


def _window(axis: str) -> Option:
    help = f"Read λ{axis} from d(t) between this vt and twice it. With both set, a run is 8 times settling_perp long."
    return Option(help, 1e-12, 1e18, usual="where d(t) has levelled off", is_length=True, flag=False, since=3)


_T_LIMIT = Option(
    "Lengthen the run until the running diffusion coefficient d(t) levels off, but not beyond this vt.",
    1e-12,
    1e14,
    usual="a run in the paper's field, or with t_max, is not lengthened; any other may take some minutes",
    is_length=True,
    since=4,
)
_DOUBLINGS = Option(
    "How often a lengthened run has doubled to reach t_max. Give it only to repeat a stored run.",
    0,
    50,
    flag=False,
    since=4,
)
_TENSOR = Option("Measure the whole diffusion tensor and the drift coefficient.", usual="true", flag=False, since=4)


def _measures(given: Any) -> str:
    """A list or a text becomes the names in a fixed order, with commas between them."""
    text = ",".join(map(str, given)) if isinstance(given, list | tuple | set | frozenset) else str(given)
    names = set(re.findall(r"[^\s,;+\[\]'\"]+", re.sub("pitch[_ ]?angle", "pitch-angle", text.lower())))
    if unknown := names.difference(MEASURES):
        raise ReplicateError(f"measure has {min(unknown)!r}: choose from {' and '.join(MEASURES)}.")
    return ",".join(sorted(names))


_MEASURE = Option(
    "What else to measure, with commas between: pitch-angle for D_μμ, and displacements for their distributions.",
    usual="neither",
    read=_measures,
    metavar="NAMES",
    since=5,
)
# These two have no help, since users give them to `escape`. DVC would ignore a parameter called size.
_REGION = Option("", choices=REGIONS, flag=False, since=5)
_REGION_SIZE = Option("", 1e-10, 1e8, is_length=True, flag=False, since=5)
_T_MAX = Option(
    "How far each particle travels, vt, in the same unit as rg.",
    1e-12,
    1e12,
    usual="long enough to converge",
    is_length=True,
)
_PARTICLES = Option("The number N of particles in the whole run. The error of λ⊥ is about 65%/√N.", 2, 10**9)
_REALISATIONS = Option(
    "The number of independent random fields. The particles are divided among them.",
    2,
    MOST_REALISATIONS,
    usual="8 to 32",
)
_SEED = Option("The seed of the random fields and starting points. The same seed gives the same result.", 0, 2**63 - 1)
_START = Option(
    "Where particles start: uniform spreads them out, and point gives each realisation one source.",
    choices=("uniform", "point"),
    flag=False,
)
_ORIGINS = Option(
    "all averages displacements over starting times along each path, and first measures them from t = 0 only.",
    choices=("all", "first"),
    flag=False,
)


@dataclass(frozen=True)
class Sampling(HasOptions):
    t_max: Annotated[float, _T_MAX]
    particles: Annotated[int, _PARTICLES] = 1024
    realisations: Annotated[int, _REALISATIONS] = 32
    seed: Annotated[int, _SEED] = 0
    start: Annotated[str, _START] = "uniform"
    origins: Annotated[str, _ORIGINS] = "all"
    keep: Annotated[int, Option("How many particles' trajectories to store, each at 33 to 257 times.", 0, 10**9)] = 64
    settling_par: Annotated[float | None, _window("∥")] = None
    settling_perp: Annotated[float | None, _window("⊥")] = None
    t_limit: Annotated[float | None, _T_LIMIT] = None
    doublings: Annotated[int, _DOUBLINGS] = 0
    tensor: Annotated[bool, _TENSOR] = False
    measure: Annotated[str, _MEASURE] = ""
    region: Annotated[str | None, _REGION] = None  # if given, particles are followed until they leave it, or to t_max
    region_size: Annotated[float | None, _REGION_SIZE] = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.realisations > self.particles:
            raise ReplicateError(
                f"{self.particles} particles cannot fill {self.realisations} realisations: "
                "ask for more particles or fewer realisations."
            )
        if (self.region is None) != (self.region_size is None):
            raise ReplicateError("An escape needs both a region and its size: give both.")
        if self.region and (self.keep or self.measure or self.tensor or self.t_limit):
            raise ReplicateError("An escape records only times: leave out keep, measure, tensor and t_limit.")

    def particles_in(self, realisation: int) -> int:
        each, spare = divmod(self.particles, self.realisations)
        return each + (realisation < spare)
