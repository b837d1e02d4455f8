"""A fresh clone: what `make` builds from it, and what DVC would rerun in it."""

import json
import re
import shutil

import h5py
import pytest
from support.commands import ROOT, error_line, shell

from replicate.errors import ReplicateError
from replicate.execution.execute import Compute
from replicate.paper.workspace import Workspace
from replicate.pipeline import stage
from replicate.pipeline.docs_tables import outdated_pages
from replicate.pipeline.dvc_files import params_text, stages_text
from replicate.pipeline.targets import declared_runs, targets
from replicate.storage.lock_file import md5_of, recorded_outputs
from replicate.storage.params_file import read_params

RUN = "rg8p9e-2_eta0p1_boris"  # Figure 15 alone uses it


@pytest.mark.parametrize(("name", "text"), [("dvc.yaml", stages_text), ("params.yaml", params_text)])
def test_the_pipeline_follows_the_declarations(name, text):
    assert (ROOT / name).read_text() == text("default"), "run `make pipeline`"


def test_the_shipped_moments_are_the_declared_ones_and_small():
    files = list((ROOT / "data/moments").glob("*.h5"))
    assert {file.stem for file in files} == set(declared_runs())
    assert sum(file.stat().st_size for file in files) < 130e3 * len(files)


def test_the_store_holds_the_locked_trajectories_and_nothing_else():
    locked = {
        out["md5"] for path, out in recorded_outputs((ROOT / "dvc.lock").read_bytes()).items() if "trajectories" in path
    }
    files = [file for file in (ROOT / "data/store").rglob("*") if file.is_file()]
    assert {md5_of(file) for file in files} == {file.parent.name + file.name for file in files} == locked
    assert len(locked) == len(declared_runs()) and sum(file.stat().st_size for file in files) < 200e3 * len(files)


@pytest.mark.parametrize("size", ["default", "paper"])
def test_params_yaml_gives_the_declared_runs(size):
    declared = {name: spec.parameters(size) for name, spec in declared_runs(size).items()}
    assert read_params(params_text(size).encode(), "params.yaml") == declared


def test_sizes_share_no_seed_and_the_paper_size_is_literal():
    spec = declared_runs()["rg8p9e-5_eta0p5"]
    paper = spec.parameters("paper").flat()
    assert [paper[name] for name in ("particles", "levels", "rotate", "shared_tiles")] == [800_000, 16, False, False]
    assert len({spec.parameters(size).sampling.seed for size in ("quick", "default", "paper")}) == 3
    assert "../../replicate/paper/figures/figure_08.py" in stages_text("paper")


@pytest.mark.slow
def test_everything_is_rebuilt_from_the_moments(built):
    outputs = [output for target in targets() for output in target.outputs]
    assert {f"figure-{number:02}.pdf" for number in range(1, 17)} < {output.name for output in outputs}
    assert all((built / output).stat().st_size > 50 for output in outputs)
    assert not (built / "data/trajectories").exists()
    assert not outdated_pages(ROOT), "run `make`"
    assert "The check passed" in shell("replicate", "check", cwd=built).stdout


def scale(path, factor):
    with h5py.File(path, "r+") as file:
        file["moments/msd_perp"][...] *= factor


def test_altered_data_is_named_and_restored_and_never_simulated(clone):
    run, published = "rg2p67e-3_eta0p2", clone / "data/published/table1.csv"
    moments = f"data/moments/{run}.h5"
    scale(clone / moments, 1.002)
    published.write_text(published.read_text().replace("0.2,", "0.20,", 1))
    assert f"Warning: {moments} has been altered" in shell("replicate", "build", "table-beyond", cwd=clone).stderr
    of_moments, of_table = shell("replicate", "check", cwd=clone, ok=False).stderr.splitlines()
    assert of_moments.startswith(f"FAILED: {moments} has been altered") and "delete it, and run `make`" in of_moments

    shell(*of_table.split("`")[1].split(), cwd=clone)
    (clone / moments).unlink()
    assert "Warning" not in shell("replicate", "build", "table-beyond", cwd=clone).stderr
    assert shell("git", "status", "--short", "data", "tables", cwd=clone).stdout == ""

    (clone / moments).unlink()
    shutil.rmtree(clone / "data/store")
    assert f"dvc repro simulate@{run}" in error_line("build", "table-beyond", cwd=clone)
    plan = shell("replicate", "plan", cwd=clone).stdout
    assert re.search(rf"{run} .* \d:\d\d:\d\d", plan) and f"{len(declared_runs()) - 1} of" in plan


@pytest.mark.slow
def test_wrong_moments_fail_the_check_even_if_the_lock_records_them(clone):
    moments, lock = clone / "data/moments/rg8p9e-2_eta0p8.h5", clone / "dvc.lock"
    before = md5_of(moments)
    scale(moments, 1.5)
    lock.write_text(lock.read_text().replace(before, md5_of(moments)))
    failures = shell("replicate", "check", cwd=clone, ok=False).stderr
    assert "lambda_perp at rg=0.089 eta=0.8 differs" in failures and "table1.csv is missing or is not" in failures


def edit(clone, run, setting, value):
    params = clone / "params.yaml"
    params.write_text(re.sub(rf"( {run}:.*?\b{setting}: )[\d.]+", rf"\g<1>{value}", params.read_text(), count=1))


@pytest.mark.parametrize(
    ("run", "setting", "value"), [("rg8p9e-2_eta0p5", "eta", 0.3), ("rg8p9e-2_eta0p5_dt0p1", "dt", 0.2)]
)
def test_a_run_is_never_filed_under_another_s_label(tmp_path, run, setting, value):
    data = Workspace(tmp_path, lenient=True)
    data.moments_file(run).parent.mkdir(parents=True)
    shutil.copy(Workspace(ROOT).moments_file(run), data.moments_file(run))
    shutil.copy(ROOT / "params.yaml", tmp_path)
    edit(tmp_path, run, setting, value)
    with pytest.raises(ReplicateError, match=f"not {value}. Undo that"):
        data.load(declared_runs()[run])
    with pytest.raises(ReplicateError, match="new name"):
        stage.simulate(data, run, Compute(), lambda done, total: None)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["autocrlf", "archive"])
def test_a_fresh_copy_has_nothing_to_simulate(clone, source, tmp_path_factory):
    fresh = tmp_path_factory.mktemp("fresh")
    if source == "archive":
        shutil.copytree(clone, fresh, ignore=shutil.ignore_patterns(".git"), dirs_exist_ok=True)
        shell("replicate", "stage", "prepare", cwd=fresh)
        shell("replicate", "data", "get", RUN, "--trajectories", cwd=fresh)
    else:
        shell("git", "clone", "-q", "-c", "core.autocrlf=true", clone, fresh)
        shell("dvc", "pull", cwd=fresh)
    elsewhere = {"REPLICATE_BACKEND": "cuda", "REPLICATE_WORKERS": "7"}
    assert json.loads(shell("dvc", "status", "--json", cwd=fresh, **elsewhere).stdout) == {}, "run `dvc repro`"
    assert "Running stage" not in shell("dvc", "repro", cwd=fresh).stdout
    assert source == "archive" or shell("git", "status", "--short", cwd=fresh).stdout == ""


@pytest.mark.slow
def test_dvc_reruns_only_what_changed(clone):
    with (clone / "replicate/paper/figures/figure_07.py").open("a") as module:
        module.write("# edited\n")
    edit(clone, RUN, "particles", 48)
    assert "out of date (particles" in shell("replicate", "build", "figure-15", cwd=clone).stderr
    assert "out of date (particles" in error_line("stage", "build", "figure-15", cwd=clone)
    shell("replicate", "stage", "prepare", cwd=clone)
    output = shell("dvc", "repro", cwd=clone).stdout
    assert set(re.findall(r"Running stage '(.+)'", output)) == {f"simulate@{RUN}", "figure-7", "figure-15"}


def test_an_overlay_is_drawn_beside_figure_8(clone):
    points = clone / "it's $(mine).csv"
    points.write_text("label;rg;lambda_par\n$\\nonsense$ & co;0,1;2\n")
    shell("replicate", "build", "figure-8", "--overlay", points, cwd=clone)
    assert (clone / "figures/figure-08-overlay.png").exists()
    assert shell("git", "status", "--short", "figures", cwd=clone).stdout == ""
