"""Nothing finished is lost, with real DVC on a project of one short run."""

import shutil
import signal
import sys
from pathlib import Path

import h5py
import psutil
import pytest
from support.commands import commit_all, shell, skip_unless, start, wait_until
from support.projects import make_project, write_params

import replicate
from replicate.execution.execute import Compute
from replicate.paper.workspace import Workspace
from replicate.pipeline import stage
from replicate.pipeline.integrity import altered_files
from replicate.pipeline.restore import restore_moments
from replicate.storage.files import read_run

pytestmark = pytest.mark.short_run

RUN = {"rg": 0.3, "eta": 0.5, "particles": 8}
FILES = [Path(f"data/{folder}/one.h5") for folder in ("trajectories", "moments")]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    root = make_project(tmp_path_factory.mktemp("finished"), {"one": RUN})
    shell("dvc", "repro", cwd=root)
    shell("dvc", "push", cwd=root)
    commit_all(root)
    return root


@pytest.fixture
def project(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "project")


def simulates(project, *flags, **environment):
    """Only a simulation reports progress."""
    return " left" in shell("dvc", "repro", *flags, cwd=project, **environment).stderr


def altered(project):
    return list(altered_files(Workspace(project), ["one"]))


def contents(project):
    return [(project / file).read_bytes() for file in FILES]


def test_force_simulates_even_from_tcsh_and_gives_the_same_bytes(project):
    skip_unless(shutil.which("tcsh"), "needs tcsh")
    assert simulates(project, "--force", SHELL=shutil.which("tcsh"))
    assert shell("git", "status", "--short", cwd=project).stdout == ""


def test_a_run_that_ends_while_dvc_is_locked_is_kept(project):
    write_params(project, {"one": RUN | {"t_max": 2e5}})
    with start("dvc", "--cd", project, "repro") as repro:
        wait_until(lambda: list(project.glob("data/trajectories/*.partial")))
        hold = "import sys, time, zc.lockfile; lock = zc.lockfile.LockFile(sys.argv[1]); time.sleep(99)"
        with start(sys.executable, "-c", hold, project / ".dvc/tmp/lock") as other:
            errors = repro.communicate()[1]
            other.kill()
    assert "Unable to acquire lock" in errors
    made = contents(project)
    assert not altered(project)
    assert not simulates(project) and contents(project) == made
    assert "up to date" in shell("dvc", "status", cwd=project).stdout


@pytest.mark.parametrize("interruption", [signal.SIGTERM, signal.SIGKILL])
def test_an_interruption_leaves_the_old_files(project, interruption):
    before = contents(project)
    write_params(project, {"one": RUN | {"t_max": 1e9}})
    with start("dvc", "--cd", project, "repro") as repro:
        wait_until(lambda: list(project.glob("data/trajectories/*.partial")))
        for process in psutil.Process(repro.pid).children(recursive=True):
            process.send_signal(interruption)
    assert repro.returncode and contents(project) == before


def test_a_changed_output_is_simulated_again(project):
    before = contents(project)
    with h5py.File(project / FILES[0], "r+") as file:
        file["moments/msd_par"][...] *= 2
    (fault,) = altered(project)
    assert f"{FILES[0]} has been altered" in fault
    (project / FILES[1]).unlink()
    restore_moments(data := Workspace(project), data.declared)
    assert contents(project)[1] == before[1]  # from the store, not from the altered file
    assert simulates(project) and contents(project) == before


def test_a_setting_of_false_is_noticed(project):
    write_params(project, {"one": RUN | {"rotate": False}})
    assert simulates(project) and not altered(project)


def test_prepare_mends_the_lock_and_restores_both_files(project):
    before, lock = contents(project), (project / "dvc.lock").read_text()
    for file in FILES:
        (project / file).unlink()
    shutil.rmtree(project / ".dvc/cache")
    (project / "dvc.lock").write_text(lock[: lock.index("md5:")])
    shell("replicate", "stage", "prepare", cwd=project)
    assert contents(project) == before and (project / "dvc.lock").read_text() == lock


def test_the_store_in_git_serves_a_url_at_any_revision(project, finished):
    write_params(project, {"one": RUN | {"seed": 1}})
    shell("dvc", "repro", cwd=project)
    shell("dvc", "push", cwd=project)
    commit_all(project)
    for rev, source in (("HEAD", project), ("HEAD~1", finished)):
        found = replicate.open_run("one", repo=project.as_uri(), rev=rev).trajectories(3)["position"]
        assert (found == replicate.open_run(source / FILES[0]).trajectories(3)["position"]).all()


def test_a_run_that_finds_its_own_length_does_so_once(tmp_path):
    write_params(tmp_path, {"one": RUN | {"t_max": 6, "t_limit": 100}})
    data = Workspace(tmp_path)
    stage.simulate(data, "one", Compute(), lambda done, total: None)
    assert read_run(data.moments_file("one")).parameters.sampling.t_max > 6
    assert data.is_cached("one", data.parameters("one"))
