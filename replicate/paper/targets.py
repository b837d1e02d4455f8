"""Finding and building the modules that make figures and tables.

A module named `figure_*` has RUNS, a CAPTION and `draw(data)`, which returns the figure.
One named `table_*` or `study_*` has RUNS, the names of its OUTPUTS, and `tabulate(data)`, which
returns their texts in that order. `data` is a Workspace.
"""

import pkgutil
import re
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

from replicate import paths
from replicate.errors import ReplicateError
from replicate.paper.catalogue import RunSpec
from replicate.paper.workspace import Workspace

_QUICK = "table_quick"


@dataclass(frozen=True)
class Target:
    module_name: str

    @property
    def name(self) -> str:
        """As make and DVC know it: figure-7."""
        return re.sub(r"-0(?=\d)", "-", self.module_name.replace("_", "-"))

    @property
    def module(self) -> ModuleType:
        return import_module(f"replicate.paper.{self.module_name}")

    @property
    def is_figure(self) -> bool:
        return self.module_name.startswith("figure_")

    @property
    def runs(self) -> list[RunSpec]:
        return list({spec.name: spec for spec in self.module.RUNS}.values())

    @property
    def outputs(self) -> list[Path]:
        if self.is_figure:
            return [paths.FIGURES / f"{self.module_name.replace('_', '-')}.{kind}" for kind in ("pdf", "png")]
        return [paths.TABLES / name for name in self.module.OUTPUTS]

    def build(self, data: Workspace) -> list[Path]:
        outputs = [data.root / path for path in self.outputs]
        outputs[0].parent.mkdir(exist_ok=True)
        if self.is_figure:
            from replicate.drawing import style  # tables need not wait for matplotlib

            style.save(lambda: self.module.draw(data), *outputs)
        else:
            for path, text in zip(outputs, self.module.tabulate(data), strict=True):
                path.write_text(text, encoding="utf-8")
        return outputs


def targets(size: str = "default") -> list[Target]:
    if size == "quick":
        return [Target(_QUICK)]
    names = sorted(module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
    return [Target(name) for name in names if name.startswith(("figure_", "table_", "study_")) and name != _QUICK]


def find_target(name: str) -> Target:
    for target in (*targets(), *targets("quick")):
        if target.name == Target(name).name:
            return target
    raise ReplicateError(f"There is no {name}: choose from {', '.join(target.name for target in targets())}.")


def declared_runs(size: str = "default") -> dict[str, RunSpec]:
    runs: dict[str, RunSpec] = {}
    for target in targets(size):
        for spec in target.runs:
            if runs.setdefault(spec.name, spec) != spec:
                raise ReplicateError(f"{target.name} declares {spec.name} unlike another module: give it a label.")
    return runs
