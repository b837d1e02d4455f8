"""Finding and building the modules that make figures and tables.

A module named `figure_*` has RUNS, a CAPTION and `draw(data)`, which returns the figure.
One named `table_*` or `study_*` has RUNS, the names of its OUTPUTS, and `tabulate(data)`, which
returns their texts in that order. `data` is a Workspace.

For the site, each module but the paper's numbered ones has a TITLE and a CAPTION, and its OUTPUTS map each name to a
heading. RUNS_OF may say which runs each output uses, and `readings(data)` what the module measures in a run, by name.
"""

import re
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

from replicate import paths
from replicate.errors import ReplicateError
from replicate.paper.catalogue import RunSpec
from replicate.paper.workspace import Workspace
from replicate.storage.atomic import write_text

_FOLDERS = {"figure": "figures", "study": "studies", "table": "tables"}
_QUICK = "table_quick"


@dataclass(frozen=True)
class Target:
    module_name: str

    @property
    def name(self) -> str:
        """The name that make and DVC use, such as figure-7."""
        return re.sub(r"-0(?=\d)", "-", self.module_name.replace("_", "-"))

    @property
    def source(self) -> str:
        """The module's file, within the package."""
        return f"paper/{_FOLDERS[self.module_name.partition('_')[0]]}/{self.module_name}.py"

    @property
    def module(self) -> ModuleType:
        return import_module("replicate." + self.source.removesuffix(".py").replace("/", "."))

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
                write_text(path, text)
        return outputs


def targets(size: str = "default") -> list[Target]:
    if size == "quick":
        return [Target(_QUICK)]
    files = (file for kind, folder in _FOLDERS.items() for file in paths.PACKAGE.glob(f"paper/{folder}/{kind}_*.py"))
    return [Target(name) for name in sorted(file.stem for file in files) if name != _QUICK]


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
