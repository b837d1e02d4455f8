import numpy as np
import pytest
from support.kernel_outputs import CASES, bits_of
from support.physics import UNIFORM, motion

import replicate
from replicate.compiled import SETTING, instruction_sets
from replicate.transport.cpu_backend import CpuTracer


@pytest.mark.parametrize("name", instruction_sets())
def test_the_environment_chooses(monkeypatch, name):
    monkeypatch.setenv(SETTING, f" {name.upper().replace('512', '-512')} ")
    assert CpuTracer(UNIFORM, motion()).instruction_set == name


def test_an_empty_setting_means_the_fastest(monkeypatch):
    monkeypatch.setenv(SETTING, "")
    assert CpuTracer(UNIFORM, motion()).instruction_set == instruction_sets()[0]


@pytest.mark.parametrize("name", ["sse", "avx2" if "neon" in instruction_sets() else "neon"])
def test_what_the_processor_lacks_is_refused(monkeypatch, tmp_path, name):
    monkeypatch.setenv(SETTING, name)
    with pytest.raises(replicate.ReplicateError, match=f"{SETTING} is '{name}'.*{', '.join(instruction_sets())}"):
        replicate.simulate(0.3, 0.5, out=tmp_path / "run.h5")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("case", CASES)
def test_every_instruction_set_gives_the_same_bits(monkeypatch, case):
    expected = bits_of(case)
    for name in instruction_sets():
        monkeypatch.setenv(SETTING, name)
        np.testing.assert_array_equal(bits_of(case), expected, name)
