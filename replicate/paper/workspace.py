"""A folder that holds one size of the replication: its parameters, moments and results."""

from functools import cached_property
from pathlib import Path

from replicate import paths
from replicate.errors import ReplicateError, UnavailableError, logger
from replicate.paper.catalogue import SIZES, RunSpec
from replicate.runs.moments import Run
from replicate.runs.parameters import Parameters
from replicate.storage.files import read_run
from replicate.storage.params_file import read_params
from replicate.storage.resume import difference


class Workspace:
    def __init__(self, root: Path, size: str = "default", *, lenient: bool = False) -> None:
        """If `lenient`, a run whose edit in params.yaml is not simulated yet is used as it was, with a warning."""
        self.root, self.size, self._lenient = root, size, lenient
        self._loaded: dict[str, Run] = {}

    @classmethod
    def of_size(cls, size: str, *, lenient: bool = False) -> "Workspace":
        """The default size is the current folder, which is the clone; the others live under `sizes/`."""
        if size not in SIZES:
            raise ReplicateError(f"size is {size!r}: choose one of {', '.join(SIZES)}.")
        return cls(Path() if size == "default" else Path("sizes", size), size, lenient=lenient)

    @classmethod
    def here(cls) -> "Workspace":
        """The one that DVC runs a stage in."""
        folder = Path.cwd()
        return cls(Path(), folder.name if folder.parent.name == "sizes" and folder.name in SIZES else "default")

    @cached_property
    def declared(self) -> dict[str, Parameters]:
        """The runs in params.yaml, which is what DVC goes by."""
        path = self.root / "params.yaml"
        try:
            return read_params(path.read_bytes(), str(path))
        except FileNotFoundError:
            raise ReplicateError(f"There is no {path}: work in a clone's top folder, or run `make pipeline`.") from None

    def parameters(self, name: str) -> Parameters:
        if name not in self.declared:
            raise ReplicateError(f"params.yaml has no run {name}: run `make pipeline`.")
        return self.declared[name]

    def wanted(self, spec: RunSpec) -> Parameters:
        """A params.yaml from an earlier release lacks the runs that were added since."""
        return self.declared.get(spec.name) or spec.parameters(self.size)

    def check_label(self, spec: RunSpec) -> None:
        if change := spec.departure(self.wanted(spec), self.size):
            raise ReplicateError(
                f"params.yaml, run {spec.name}: the figures and tables show it as {change}. "
                "Undo that (`make pipeline` undoes all edits), and add your run under a new name."
            )

    def moments_file(self, name: str) -> Path:
        return self.root / paths.MOMENTS / f"{name}.h5"

    def trajectory_file(self, name: str) -> Path:
        return self.root / paths.TRAJECTORIES / f"{name}.h5"

    def load(self, spec: RunSpec) -> Run:
        """A run's moments. This never simulates."""
        if spec.name not in self._loaded:
            self._loaded[spec.name] = self._read(spec)
        return self._loaded[spec.name]

    def _read(self, spec: RunSpec) -> Run:
        self.check_label(spec)
        name, path = spec.name, self.moments_file(spec.name)
        remedy = f"`replicate plan` shows the cost, and `dvc repro simulate@{name}` in {self.root}/ makes it."
        if not path.exists():
            raise ReplicateError(f"Run {name} is missing: {remedy}")
        run = read_run(path)
        if change := difference(run, self.wanted(spec)):
            if not self._lenient or spec.departure(run.parameters, self.size):
                raise ReplicateError(f"Run {name} is out of date ({change}): {remedy}")
            logger.warning("Warning: run %s is out of date (%s), and is used as it is: %s", name, change, remedy)
        if run.parameters != spec.parameters(self.size):  # `make check` holds the declared runs to more
            from replicate.analysis.convergence import warnings  # slow to import, and a stage seldom needs it

            for warning in warnings(run):
                logger.warning("Warning: run %s is not converged: %s.", name, warning)
        return run

    def is_cached(self, name: str, parameters: Parameters) -> bool:
        return run_in(self.moments_file(name), parameters) is not None


def run_in(path: Path, parameters: Parameters) -> Run | None:
    """The run in `path`, if that is readable and the one that `parameters` give."""
    try:
        run = read_run(path)
    except UnavailableError:
        raise
    except ReplicateError:
        return None
    return None if difference(run, parameters) else run
