"""The libraries that the pages' scripts use, taken from their Python packages, and the data that they read.

A browser lets a page that it opened as a file load plain scripts, but neither modules nor JSON.
"""

import json
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from replicate.report.runs import QUANTITIES, ShownRun


def _file_of(package: str, name: str) -> Path:
    spec = find_spec(package)  # importing the packages would be slow
    assert spec and spec.origin
    return Path(spec.origin).parent / name


def copy_libraries(site: Path) -> None:
    (folder := site / "libraries").mkdir(exist_ok=True)
    shutil.copyfile(_file_of("plotly", "package_data/plotly.min.js"), folder / "plotly.js")
    shutil.copyfile(_file_of("itables", "html/dt_bundle.css"), folder / "datatables.css")
    module = json.dumps(_file_of("itables", "html/dt_bundle.js").read_text(encoding="utf-8"))
    (folder / "datatables.js").write_text(
        f'const dataTables = import(URL.createObjectURL(new Blob([{module}], {{type: "text/javascript"}})));\n'
    )


def _compact(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"))


def write_data(site: Path, runs: list[ShownRun]) -> None:
    rows = _compact([run.row() for run in runs])
    (site / "runs/list.js").write_text(f"const RUNS = {rows};\nconst QUANTITIES = {_compact(list(QUANTITIES))};\n")
    for run in runs:
        (site / f"runs/{run.name}.js").write_text(f"CURVES[{_compact(run.name)}] = {_compact(run.curves())};\n")
