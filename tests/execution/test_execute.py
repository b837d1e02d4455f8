"""Determinism and interruption."""

import errno
import re
import shutil
import signal
import sys

import numpy as np
import pytest
from support.commands import SMALL, assert_same_arrays, shell, start, wait_until

import replicate
from replicate.execution.work import Job
from replicate.runs.defaults import choose_parameters
from replicate.runs.parameters import Parameters
from replicate.runs.work_units import WorkUnit


def test_any_number_of_workers_gives_the_same_arrays(tmp_path):
    for workers in (1, 3):
        options = {**SMALL, "particles": 1001, "realisations": 3}
        replicate.simulate(0.3, 0.5, workers=workers, out=tmp_path / f"{workers}.h5", **options)
    assert_same_arrays(tmp_path / "1.h5", tmp_path / "3.h5")


def test_another_seed_gives_another_result(small_run):
    assert replicate.simulate(0.3, 0.5, seed=1, **SMALL).lambda_par != replicate.open_run(small_run).lambda_par


@pytest.mark.parametrize(
    ("solver", "backend", "t_max"),
    [("boris", "cpu", 1000), ("dopri5", "cpu", 200), ("field-line", "cpu", 5), ("boris", "numpy", 60)],
)
def test_where_time_slices_end_changes_nothing(solver, backend, t_max):
    parameters, unit = choose_parameters(0.3, 0.5, solver=solver, t_max=t_max, levels=3, **SMALL), WorkUnit(1, 0, 16)

    def time_slice(state, seconds):
        job = Job(parameters, backend, {unit: state})
        job.work(seconds)
        return job.states()[unit]

    held = Job(parameters, backend, {unit: None})  # keeps the field from one time slice to the next
    held.work(1e9)
    unbroken, broken = held.states()[unit], None
    while broken is None or broken.steps_done < unbroken.steps_done:
        broken = time_slice(broken, 0)
    broken.push_seconds = unbroken.push_seconds
    np.testing.assert_equal(vars(broken), vars(unbroken))


@pytest.mark.slow
@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_resumes_to_the_same_arrays(tmp_path, interruption):
    arguments = "simulate --rg 0.1 --eta 0.5 --particles 64 --realisations 4 --t-max 90000 --workers 1".split()
    # The real command, saving at every time slice so that the test need not wait for a checkpoint.
    # It listens for Ctrl-C as in a terminal, even if the tests were started in the background.
    eager = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "from replicate.execution import ledger, local; ledger.SAVE_EVERY_SECONDS = 0; "
        "local._SLICE_SECONDS = 0.05; "
        "from replicate.cli import main; main()"
    )
    out = tmp_path / "run.h5"
    process = start(sys.executable, "-c", eager, *arguments, "--out", out)
    wait_until(lambda: list(tmp_path.glob("*.partial/*/1-0-16.npz")))
    with pytest.raises(replicate.ReplicateError, match="Another process"):
        replicate.simulate(0.3, 0.5, out=out)
    process.send_signal(interruption)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode and not out.exists()

    assert "resuming at" in shell("replicate", *arguments, "--out", out).stderr
    replicate.simulate(0.1, 0.5, particles=64, realisations=4, t_max=90000, out=tmp_path / "unbroken.h5")
    assert_same_arrays(out, tmp_path / "unbroken.h5")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run.h5", "unbroken.h5"]


def test_a_torn_checkpoint_is_redone(tmp_path, small_run):
    folder = tmp_path / "run.h5.partial" / choose_parameters(0.3, 0.5, **SMALL).fingerprint()
    folder.mkdir(parents=True)
    (folder / "0-0-16.npz").write_bytes(b"PK\x03\x04 cut short")
    replicate.simulate(0.3, 0.5, out=tmp_path / "run.h5", **SMALL)
    assert_same_arrays(tmp_path / "run.h5", small_run)


def test_a_different_run_never_silently_overwrites(tmp_path, small_run):
    out, notes = shutil.copy(small_run, tmp_path), tmp_path / "notes.txt"
    notes.write_text("mine")
    assert replicate.simulate(0.3, 0.5, out=out, **SMALL).lambda_par == replicate.open_run(out).lambda_par
    with pytest.raises(replicate.ReplicateError, match=r"seed = 0, not 1.*--overwrite"):
        replicate.simulate(0.3, 0.5, seed=1, out=out, **SMALL)
    with pytest.raises(replicate.ReplicateError, match="not a run"):
        replicate.simulate(0.3, 0.5, out=notes, **SMALL)
    assert (tmp_path / "run.h5").read_bytes() == small_run.read_bytes() and notes.read_text() == "mine"
    replicate.simulate(0.3, 0.5, seed=1, out=out, overwrite=True, **SMALL)
    assert replicate.open_run(out).parameters["seed"] == 1


def test_a_long_run_says_how_long_before_it_starts(tmp_path):
    with start("replicate", "simulate", "--rg", "1e-6", "--eta", 0.2, "--out", tmp_path / "run.h5") as process:
        first_line = process.stderr.readline()
        process.kill()
    assert re.match(r"Expected time: about .* (days|years) .* fewer particles", first_line)


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, 524])
def test_a_file_system_without_locks(code, small_run, tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError(code, "no locks")

    monkeypatch.setattr("fcntl.flock", refuse)
    replicate.simulate(0.3, 0.5, out=tmp_path / "run.h5", **SMALL)
    assert_same_arrays(tmp_path / "run.h5", small_run)
    assert [path.name for path in tmp_path.iterdir()] == ["run.h5"]


def test_a_mac_s_share_without_locks():
    """There ENOTSUP is 45, and not the same as EOPNOTSUPP."""
    code = "import errno; errno.ENOTSUP = 45; from replicate.storage.files import NO_LOCKS; assert 45 in NO_LOCKS"
    shell(sys.executable, "-c", code)


@pytest.mark.short_run
def test_threads_share_a_realisation_s_field(monkeypatch):
    made, make = [], Parameters.make_field
    monkeypatch.setattr(Parameters, "make_field", lambda self, index: made.append(index) or make(self, index))
    replicate.simulate(0.3, 0.5, particles=2048, realisations=2, large_levels=0, t_max=20, workers=4)
    assert sorted(made) == [0, 1]
