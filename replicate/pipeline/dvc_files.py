"""dvc.yaml and params.yaml, as they follow from the modules' declarations."""

import ast
import os
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from replicate import paths
from replicate.paper.workspace import Workspace
from replicate.pipeline.plan import relative_cost
from replicate.pipeline.targets import Target, declared_runs, targets
from replicate.runs.parameters import NUMERICS_VERSION

_HEADER = "# Written by `make pipeline` from the declarations in replicate/paper/.\n"
_STANDALONE_CONFIG = "[core]\n    no_scm = true\n    analytics = false\n    check_update = false\n"
# What only simulating uses is covered by the numerics version.
_ANALYSIS_SOURCES = ("paper/", "analysis/", "drawing/", "runs/defaults.py", "storage/files.py", "runs/schedule.py")


def pipeline_files(size: str) -> dict[str, str]:
    runs = {name: spec.parameters(size) for name, spec in declared_runs(size).items()}
    cheapest_first = sorted(runs, key=lambda name: (relative_cost(runs[name]), name))
    params = {
        "numerics_version": NUMERICS_VERSION,
        "runs": {name: asdict(runs[name]) for name in cheapest_first},
    }

    to_clone = Path(os.path.relpath(".", Workspace.of_size(size).root))
    command = f'PATH="$PATH:{to_clone / ".venv/bin"}" replicate stage'  # works without activating .venv
    stages: dict[str, Any] = {
        "simulate": {
            "foreach": "${runs}",
            "do": {
                "cmd": f"{command} simulate ${{key}}",
                "params": ["numerics_version", "runs.${key}"],
                "outs": [
                    f"{paths.TRAJECTORIES}/${{key}}.h5",
                    {f"{paths.MOMENTS}/${{key}}.h5": {"cache": False}},
                ],
            },
        }
    }
    for target in targets(size):
        moments = [f"{paths.MOMENTS}/{spec.name}.h5" for spec in target.runs]
        stages[target.name] = {
            "cmd": f"{command} build {target.name}",
            "deps": [*(str(to_clone / source) for source in _sources(target)), *moments],
            "outs": [{str(path): {"cache": False}} for path in target.outputs],
        }
    return {
        "params.yaml": _HEADER + yaml.safe_dump(params, sort_keys=False, default_flow_style=None, width=110),
        "dvc.yaml": _HEADER + yaml.safe_dump({"stages": stages}, sort_keys=False, width=110),
    }


def write_pipeline(size: str) -> Workspace:
    data, files = Workspace.of_size(size), pipeline_files(size)
    if size != "default":  # a DVC project of its own, so that it leaves the clone's lock file alone
        (data.root / ".dvc").mkdir(parents=True, exist_ok=True)
        if not (data.root / ".dvc/config").exists():
            files[".dvc/config"] = _STANDALONE_CONFIG
    for name, text in files.items():
        (data.root / name).write_text(text)
    return data


def _sources(target: Target) -> list[str]:
    """The module, what it imports, and the published tables if any of those reads them."""
    found, waiting = set(), [target.source]
    while waiting:
        if (source := waiting.pop()) not in found and source.startswith(_ANALYSIS_SOURCES):
            found.add(source)
            waiting.extend(_imports(source))
    if target.is_figure:
        found.add("drawing/paper.mplstyle")
    published = [f"{paths.PUBLISHED}/table{n}.csv" for n in (1, 2) if "analysis/tables.py" in found]
    return [*sorted(f"replicate/{source}" for source in found), *published]


@cache
def _imports(source: str) -> list[str]:
    modules = []
    for node in ast.walk(ast.parse((paths.PACKAGE / source).read_bytes())):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("replicate."):
            modules += [str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)]
    files = (module.removeprefix("replicate.").replace(".", "/") + ".py" for module in modules)
    return [file for file in files if (paths.PACKAGE / file).is_file()]
