"""A folder that holds one size of the replication: its parameters, moments and results."""

from functools import cached_property
from pathlib import Path

import yaml

from replicate import paths
from replicate.errors import ReplicateError
from replicate.paper.catalogue import SIZES, RunSpec
from replicate.runs.moments import Run, difference
from replicate.runs.parameters import NUMERICS_VERSION, Parameters
from replicate.storage.files import read_run


class Workspace:
    def __init__(self, root: Path) -> None:
        self.root = root
        self._loaded: dict[str, Run] = {}

    @classmethod
    def of_size(cls, size: str) -> "Workspace":
        """The default size is the current folder, which is the clone; the others live under `sizes/`."""
        if size not in SIZES:
            raise ReplicateError(f"size is {size!r}: choose one of {', '.join(SIZES)}.")
        return cls(Path() if size == "default" else Path("sizes", size))

    @cached_property
    def declared(self) -> dict[str, Parameters]:
        """The runs in params.yaml, which is what DVC goes by."""
        path = self.root / "params.yaml"
        try:
            stored = yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
            version, runs = stored["numerics_version"], dict(stored["runs"])
        except FileNotFoundError:
            raise ReplicateError(f"There is no {path}: work in a clone's top folder, or run `make pipeline`.") from None
        except (yaml.YAMLError, KeyError, TypeError) as error:
            cause = " ".join(str(error).split())
            raise ReplicateError(f"Cannot read {path} ({cause}): mend it, or run `make pipeline`.") from None
        if version != NUMERICS_VERSION:
            raise ReplicateError(f"{path} is for numerics version {version}: run `make pipeline`.")
        declared = {}
        for name, values in runs.items():
            try:
                declared[name] = Parameters.from_mapping(values)
            except ReplicateError as error:
                raise ReplicateError(f"{path}, run {name}: {error}") from None
        return declared

    def parameters(self, name: str) -> Parameters:
        if name not in self.declared:
            raise ReplicateError(f"params.yaml has no run {name}: run `make pipeline`.")
        return self.declared[name]

    def moments_file(self, name: str) -> Path:
        return self.root / paths.MOMENTS / f"{name}.h5"

    def load(self, spec: RunSpec) -> Run:
        """A run's moments. This never simulates."""
        name = spec.name
        if name not in self._loaded:
            parameters, path = self.parameters(name), self.moments_file(name)
            remedy = f"`replicate plan` shows the cost, and `dvc repro simulate@{name}` in {self.root}/ makes it."
            if not path.exists():
                raise ReplicateError(f"Run {name} is missing: {remedy}")
            run = read_run(path)
            if change := difference(run, parameters):
                raise ReplicateError(f"Run {name} is out of date ({change}): {remedy}")
            self._loaded[name] = run
        return self._loaded[name]

    def is_cached(self, name: str, parameters: Parameters) -> bool:
        try:
            return not difference(read_run(self.moments_file(name)), parameters)
        except ReplicateError:
            return False
