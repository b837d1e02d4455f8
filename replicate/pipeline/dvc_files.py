"""dvc.yaml and params.yaml, as they follow from the modules' declarations."""

import ast
import os
import re
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from replicate import paths
from replicate.paper.catalogue import RunSpec
from replicate.paper.workspace import Workspace
from replicate.pipeline.restore import set_dvc_option
from replicate.pipeline.targets import Target, declared_runs, targets
from replicate.runs.parameters import NUMERICS_VERSION
from replicate.runs.parts import TOLERANCE
from replicate.storage.atomic import write_text
from replicate.turbulence.spectrum import KOLMOGOROV

_HEADER = "# Written by `make pipeline` from the declarations in replicate/paper/.\n"
_PARAMS_HEADER = """\
# The simulations that `dvc repro` makes. `make pipeline` writes this file again, undoing any edits.
# A run takes `shared`, then its own settings. The rest (dt, t_max, levels, ...) follow from the defaults,
# and any of the parameters in docs/python.md may be set. For another rg or eta, add a run with a new name.
"""
_SHARED = {
    "field": "grid",
    "gamma": KOLMOGOROV,
    "keep": 64,
    "particles": 4096,
    "solver": "boris",
    "tolerance": TOLERANCE,
}
_STANDALONE_CONFIG = (
    ("core", "no_scm", "true"),
    ("core", "analytics", "false"),
    ("core", "check_update", "false"),
    ("parsing", "bool", "boolean_optional"),  # or a setting of false would not show in a stage's command
)
# What only simulating uses is covered by the numerics version.
_ANALYSIS_SOURCES = re.compile("paper/|analysis/|drawing/|storage/files|runs/(defaults|schedule|windows)")


def params_text(size: str) -> str:
    head = "\n".join(map(yaml.safe_dump, ({"numerics_version": NUMERICS_VERSION}, {"shared": _SHARED})))
    return f"{_PARAMS_HEADER}{head}\nruns:\n{_entries(declared_runs(size), size, _SHARED)}"


def _entries(runs: dict[str, RunSpec], size: str, shared: dict[str, Any]) -> str:
    """Settings are in alphabetical order, as most programs that edit YAML leave them: DVC notices their order."""
    text, waiting = "", dict(runs)
    for target in sorted(targets(size), key=lambda target: target.name not in ("table-1", "table-2")):
        specs = [waiting.pop(spec.name) for spec in target.runs if spec.name in waiting]
        if specs:
            text += f"  # {target.name}\n"
        for spec in specs:
            own = {key: value for key, value in spec.settings(size).items() if shared.get(key) != value}
            if spec.parameters(size).field_lines:
                del own["rg"]
            text += f"  {spec.name}: {yaml.safe_dump(own, default_flow_style=True, width=1000)}"
    return text


def stages_text(size: str) -> str:
    to_clone = Path(os.path.relpath(".", Workspace.of_size(size).root))
    # DVC runs this in the user's own shell, whichever that is, and perhaps without .venv activated.
    command = f"""sh -c 'PATH={to_clone / ".venv/bin"}:$PATH exec replicate stage "$@"' -"""
    kept = {"persist": True}  # or DVC deletes the file before it runs the stage
    in_git = {"cache": False, **kept}
    stages: dict[str, Any] = {
        "simulate": {
            "foreach": "${runs}",
            "do": {
                # The settings are here for DVC to notice. As `params`, each stage would parse the whole file.
                "cmd": command + " simulate ${key} -- ${numerics_version} ${shared} ${item}",
                "outs": [
                    {f"{paths.TRAJECTORIES}/${{key}}.h5": dict(kept)},
                    {f"{paths.MOMENTS}/${{key}}.h5": dict(in_git)},
                ],
            },
        }
    }
    for target in targets(size):
        moments = [f"{paths.MOMENTS}/{spec.name}.h5" for spec in target.runs]
        stages[target.name] = {
            "cmd": f"{command} build {target.name}",
            "deps": [*(str(to_clone / source) for source in _sources(target)), *moments],
            "outs": [{str(path): dict(in_git)} for path in target.outputs],
        }
    # The first release's params.yaml has no `shared`.
    return _HEADER + yaml.safe_dump({"vars": [{"shared": {}}], "stages": stages}, sort_keys=False, width=200)


def write_pipeline(size: str, keep_params: bool = False) -> None:
    data = Workspace.of_size(size)
    if size != "default":  # a DVC project of its own, so that it leaves the clone's lock file and store alone
        for option in _STANDALONE_CONFIG:
            set_dvc_option(data, "config", *option)
    write_text(data.root / "dvc.yaml", stages_text(size))
    params = data.root / "params.yaml"
    if not (keep_params and params.exists()):
        write_text(params, params_text(size))
    elif added := {name: spec for name, spec in declared_runs(size).items() if name not in data.declared}:
        write_text(params, params.read_text(encoding="utf-8").rstrip() + "\n" + _entries(added, size, {}))


def _sources(target: Target) -> list[str]:
    """The module, what it imports, and the published tables if any of those reads them."""
    found, waiting = set(), [target.source]
    while waiting:
        if (source := waiting.pop()) not in found and _ANALYSIS_SOURCES.match(source):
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
