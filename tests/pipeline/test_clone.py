"""A fresh clone: what `make` builds from it, and what DVC would rerun in it."""

import json
import re

import h5py
import pytest
from support.commands import ROOT, error_line, shell

from replicate.pipeline.docs_tables import outdated_pages
from replicate.pipeline.dvc_files import pipeline_files
from replicate.pipeline.targets import declared_runs, targets

RUN = "rg8p9e-2_eta0p1_boris"  # Figure 15 alone uses it


@pytest.mark.parametrize("name", ["dvc.yaml", "params.yaml"])
def test_the_pipeline_follows_the_declarations(name):
    assert (ROOT / name).read_text() == pipeline_files("default")[name], "run `make pipeline`"


def test_the_shipped_moments_are_the_declared_ones_and_small():
    files = list((ROOT / "data/moments").glob("*.h5"))
    assert {file.stem for file in files} == set(declared_runs())
    assert sum(file.stat().st_size for file in files) < 30e6


def test_sizes_share_no_seed_and_the_paper_size_is_literal():
    spec = declared_runs()["rg8p9e-5_eta0p5"]
    paper = spec.parameters("paper")
    assert (paper.particles, paper.levels, paper.rotate, paper.shared_tiles) == (800_000, 16, False, False)
    assert len({spec.parameters(size).seed for size in ("quick", "default", "paper")}) == 3
    assert "../../replicate/paper/figures/figure_08.py" in pipeline_files("paper")["dvc.yaml"]


def test_everything_is_rebuilt_from_the_moments(built):
    outputs = [output for target in targets() for output in target.outputs]
    assert len([output for output in outputs if output.suffix == ".pdf"]) == 16
    assert all((built / output).stat().st_size > 50 for output in outputs)
    assert not (built / "data/trajectories").exists()
    assert not outdated_pages(ROOT), "run `make`"
    assert "The check passed" in shell("replicate", "check", cwd=built).stdout


def test_wrong_moments_fail_the_check(clone):
    with h5py.File(clone / "data/moments/rg8p9e-2_eta0p8.h5", "r+") as file:
        file["moments/msd_perp"][...] *= 1.5
    failures = shell("replicate", "check", cwd=clone, ok=False).stderr
    assert "lambda_perp at rg=0.089 eta=0.8 differs" in failures and "table1.csv is missing or is not" in failures


def test_a_missing_run_is_named_and_not_simulated(clone):
    (clone / f"data/moments/{RUN}.h5").unlink()
    assert f"dvc repro simulate@{RUN}" in error_line("build", "figure-15", cwd=clone)
    plan = shell("replicate", "plan", cwd=clone).stdout
    assert re.search(rf"{RUN} .* 0:00:\d\d", plan) and f"{len(declared_runs()) - 1} of" in plan


def stale_stages(clone):
    """But for trajectories, which a clone lacks."""
    status = json.loads(
        shell("dvc", "status", "--json", cwd=clone, REPLICATE_BACKEND="cuda", REPLICATE_WORKERS="7").stdout
    )
    return {stage for stage, changes in status.items() if any("changed deps" in change for change in changes)}


def test_dvc_reruns_only_what_changed(clone):
    assert not stale_stages(clone), "run `dvc repro --allow-missing`"
    with (clone / "replicate/paper/figures/figure_07.py").open("a") as module:
        module.write("# edited\n")
    params = clone / "params.yaml"
    params.write_text(re.sub(rf"({RUN}:.*?particles: )\d+", r"\g<1>48", params.read_text(), count=1, flags=re.DOTALL))
    assert "out of date (particles" in error_line("build", "figure-15", cwd=clone)
    output = shell("dvc", "repro", "--allow-missing", cwd=clone).stdout
    assert set(re.findall(r"Running stage '(.+)'", output)) == {f"simulate@{RUN}", "figure-7", "figure-15"}


def test_an_overlay_is_drawn_beside_figure_8(clone):
    points = clone / "it's $(mine).csv"
    points.write_text("label;rg;lambda_par\n$\\nonsense$ & co;0,1;2\n")
    shell("replicate", "build", "figure-8", "--overlay", points, cwd=clone)
    assert (clone / "figures/figure-08-overlay.png").exists()
    assert shell("git", "status", "--short", "figures", cwd=clone).stdout == ""
