import shutil

import h5py
import pytest
from support.commands import ROOT, SMALL, error_line, shell

import replicate
from replicate.execution import verify
from replicate.execution.execute import Compute
from replicate.storage.files import read_run, read_trajectories
from replicate.transport import backends
from replicate.transport.cpu_backend import CpuTracer, instruction_sets


def verdict(path, trajectories=True):
    paths = read_trajectories(path, slice(None)) if trajectories else None
    return verify.verify(read_run(path), paths, Compute(), False, lambda done, total: None)


def test_the_command_changes_nothing_and_fails_on_a_difference(small_run, tmp_path):
    out = shutil.copy(small_run, tmp_path)
    assert "bit-identical (moments and trajectories, 4 of 4" in shell("replicate", "verify", out, cwd=tmp_path).stdout
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [small_run.read_bytes()]
    with h5py.File(out, "r+") as file:
        file["moments/msd_perp"][...] *= 1.01
    assert "differs" in shell("replicate", "verify", out, ok=False).stdout
    assert "try rg8p9e-2_eta0p5" in error_line("verify", "rg8p9e-2_eta05", cwd=ROOT)


def test_one_realisation_stands_for_a_long_run(small_run, monkeypatch):
    monkeypatch.setattr(verify, "_SHORT_RUN", 0)
    assert verdict(small_run) == verify.Verdict(verify.IDENTICAL, 1)


@pytest.fixture(scope="module")
def from_another_processor(tmp_path_factory):
    """The portable kernel has no fused multiply-add, so it rounds differently."""
    out = tmp_path_factory.mktemp("portable") / "run.h5"
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(backends.TRACERS, "cpu", lambda *given: CpuTracer(*given, instruction_set="portable"))
        replicate.simulate(0.3, 0.5, out=out, **SMALL | {"particles": 512, "realisations": 16})
    return out


def test_other_rounding_agrees(from_another_processor):
    assert verdict(from_another_processor).word == (verify.AGREES if len(instruction_sets()) > 1 else verify.IDENTICAL)


@pytest.mark.parametrize(("change", "trajectories"), [("scale", False), ("seed", True), ("eta", False)])
def test_other_rounding_hides_no_forgery(from_another_processor, change, trajectories, tmp_path):
    out = shutil.copy(from_another_processor, tmp_path)
    with h5py.File(out, "r+") as file:
        if change == "scale":
            for name in ("msd_par", "msd_perp", "vacf_par", "vacf_perp"):
                file["moments"][name][...] *= 1.02
        else:
            file["parameters"].attrs[change] = {"seed": 1, "eta": 0.3}[change]
    assert verdict(out, trajectories).word == verify.DIFFERS
