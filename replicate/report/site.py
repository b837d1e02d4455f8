"""Writing the site, which can be opened as files and makes no outside requests."""

import re
import shutil
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from replicate import paths
from replicate.analysis.fits import eta_model
from replicate.errors import ReplicateError
from replicate.paper import formats, verdicts
from replicate.paper.cells import TABLE_1, TABLE_2
from replicate.paper.numbers.cells import quantity_name
from replicate.paper.tables.table_comparison import comparisons, counts
from replicate.paper.workspace import Workspace
from replicate.pipeline.targets import Target, find_target, targets
from replicate.report import manual, places, scripts, wording
from replicate.report.runs import QUANTITIES, ShownRun, shown_runs
from replicate.runs.parameters import AXES

_TEMPLATES = Path(__file__).with_name("templates")


def write_site(data: Workspace) -> Path:
    if absent := [name for name in ("sphinx", "myst_parser", "furo", "plotly", "itables") if not find_spec(name)]:
        raise ReplicateError(f"The site needs {absent[0]}, which is not installed: run `make report`, which adds it.")
    site, everything, pages = data.root / "site", targets(), templates()
    for target in everything:
        if missing := [output for output in target.outputs if not (data.root / output).exists()]:
            raise ReplicateError(f"{data.root / missing[0]} is missing: run `make {target.name}`.")
    runs = shown_runs(data, everything)
    results = _result_pages(pages, data, everything) | _code_pages(data, everything)
    run_pages = {run.name: _run_page(pages, run) for run in runs}

    _copy_files(data, everything, site)
    scripts.copy_libraries(site)
    scripts.write_data(site, runs)
    manual.build(Path(), site, results, run_pages)
    return site / "index.html"


def templates() -> jinja2.Environment:
    pages = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(
        with_error=formats.with_error,
        plain=wording.plain,
        html=_one_block,
        markdown=_as_markdown,
        label=manual.label_of,
        anchor=wording.anchor,
        in_symbols=wording.in_symbols,
        with_code=wording.with_code,
    )
    pages.globals.update(
        places=places, verdicts=verdicts, quantity_name=quantity_name, quantities=QUANTITIES, evidence=_evidence
    )
    return pages


def _result_pages(pages: jinja2.Environment, data: Workspace, everything: list[Target]) -> dict[str, str]:
    rows, by_name = comparisons(data), {target.name: target for target in everything}
    studies = list(filter(places.has_own_page, places.in_order(everything)))
    by_quantity = {row.quantity: row for row in rows}
    entries = {"targets": by_name, "by_name": by_quantity, "table_1": TABLE_1, "table_2": TABLE_2}
    contexts: dict[str, dict[str, Any]] = {
        "index": {"counts": counts(rows), "brief": manual.in_brief(Path()), "size": data.size, "targets": by_name},
        "figures": {"figures": [target for target in everything if target.is_figure]},
        "tables": entries,
        "fits": {**entries, "axes": AXES, "eta_model": eta_model},
        "numbers": {"rows": [row for row in rows if not row.source.startswith("Table")]},
        "causes": {"rows": rows},
        "studies": {"studies": studies},
        "runs": {"users": places.in_order(everything)},
    }
    texts = {name: pages.get_template(f"{name}.md").render(context) for name, context in contexts.items()}
    for study in studies:
        files = {output: data.root / output for output in study.outputs}
        tables = {name: file.read_text(encoding="utf-8") for name, file in files.items() if file.suffix == ".md"}
        lists = {name: wording.readable_rows(file) for name, file in files.items() if file.suffix == ".csv"}
        texts[f"studies/{study.name}"] = pages.get_template("study.md").render(target=study, tables=tables | lists)
    return texts


def _code_pages(data: Workspace, everything: list[Target]) -> dict[str, str]:
    files = {places.source(target): paths.PACKAGE / target.source for target in everything}
    for table in (target for target in everything if places.is_numbered(target) and not target.is_figure):
        files |= {output: data.root / output for output in table.outputs if output.suffix == ".tex"}
    return dict(manual.code_page(name, file.read_text(encoding="utf-8")) for name, file in files.items())


def _run_page(pages: jinja2.Environment, run: ShownRun) -> manual.PlainPage:
    details = {name: value for name, value in run.parameters.items() if value is not None}
    body = pages.get_template("run.html").render(run=run, details=details | run.run.provenance)
    names = dict.fromkeys([run.name, *(part.name for part in run.parts)])
    return manual.PlainPage(f"Run at {run.title}: {run.purpose}", body, names)


def _copy_files(data: Workspace, everything: list[Target], site: Path) -> None:
    for folder in (paths.FIGURES, paths.TABLES, "runs"):
        (site / folder).mkdir(parents=True, exist_ok=True)
    for output in (output for target in everything for output in target.outputs):
        shutil.copyfile(data.root / output, site / output)
    for name in {spec.name for target in everything for spec in target.runs}:
        shutil.copyfile(data.moments_file(name), site / "runs" / f"{name}.h5")


def _evidence(row: verdicts.Comparison) -> places.Link | None:
    name, _, table = row.shown_by.partition("#")
    if not name:
        return None
    target = find_target(name)
    return places.link(target, next((output for output in target.outputs if output.stem == table), None))


def _one_block(html: Markup) -> Markup:
    """Markdown leaves HTML alone up to a blank line, so text that is on one line inside it stays text."""
    return Markup("<div>{}</div>\n").format(Markup(" ".join(html.splitlines())))


def _as_markdown(text: str) -> Markup:
    return Markup(re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split())))
