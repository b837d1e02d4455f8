"""Runs in a user's cube."""

import gc
import itertools
import json
import pickle
import re
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.ndimage import map_coordinates
from scipy.signal import resample
from support import cupy_on_host, simulation_codes
from support.commands import ROOT, assert_same_arrays, shell
from support.physics import TRACERS, motion, turbulent_cube

import replicate
from replicate.analysis.convergence import faults, notes
from replicate.fields.snapshot_loading import cube_of, open_cube
from replicate.paper.overlay import read_overlay
from replicate.runs.defaults import choose_parameters
from replicate.runs.request import read_request
from replicate.storage.files import read_run
from replicate.storage.sweep_list import read_sweep
from replicate.turbulence.cube import cube_field, subgrid_spectrum

pytestmark = pytest.mark.short_run

CUBE = turbulent_cube()
RUN = {"rg": 0.05, "box": 1, "particles": 64, "realisations": 4}


def warnings_of(field, rg=0.05, box=1, **how):
    facts = replicate.Snapshot(field, box, **how).cube
    found = faults(choose_parameters(rg, facts.eta, cube=facts, box=1))
    return [warning for warning in found if "roughly" not in warning]  # the resolution has tests of its own


@pytest.mark.parametrize("tracer", TRACERS.values(), ids=TRACERS)
@pytest.mark.parametrize("mean", [(0, 0, 0.7), (0, 0, -1), (0.4, -0.3, -0.2), (0, 0, 0)])
@pytest.mark.parametrize("cell", [(0.15, 0.15, 0.15), (0.15, 0.6, 0.075)], ids=["cubic", "uneven"])
def test_the_field_is_the_cube_interpolated_and_turned(tracer, mean, cell):
    field = turbulent_cube((20, 13, 30), mean)
    cube = open_cube(field, box=np.multiply(cell, field.shape[:3]).tolist())
    position = np.random.default_rng(0).uniform(-1e6, 1e6, (3, 300))
    frame, rms = cube.facts.frame, np.sqrt(0.49 + np.dot(mean, mean))
    np.testing.assert_allclose(frame.T @ mean, [0, 0, np.linalg.norm(mean)], atol=1e-6)
    assert np.linalg.det(frame) == pytest.approx(1) and cube.facts.eta == pytest.approx(0.49 / rms**2, rel=1e-5)
    cells = (frame @ position / np.reshape(cell, (3, 1)) - 0.5) % np.reshape(field.shape[:3], (3, 1))
    expected = [map_coordinates(field[..., axis], cells, order=1, mode="grid-wrap") for axis in range(3)]
    np.testing.assert_allclose(
        tracer(cube_field(cube, 3), motion()).field_at(position), frame.T @ expected / rms, atol=2e-6
    )


def test_the_correlation_length_of_one_wave_is_half_its_length():
    phase = 2 * np.pi * np.arange(24) / 6
    field = np.broadcast_to(np.stack([np.cos(phase), np.sin(phase), 0 * phase + 1], -1), (12, 5, 24, 3))
    assert open_cube(field).facts.correlation_length == pytest.approx(6 / 12 / 2)


@pytest.mark.parametrize("order", list(itertools.permutations(range(3)))[1:])
def test_swapped_axes_are_named(order):
    field = turbulent_cube((32, 24, 40))
    swapped, axes = field.transpose(*order, 3), "".join("xyz"[axis] for axis in order)
    (warning,) = warnings_of(swapped)
    assert warning.endswith(f"--axes {axes}") and not warnings_of(field)
    assert warnings_of(swapped, 0.1, (1, 0.75, 1.25))[0].endswith(f"--axes {axes}")
    assert replicate.Snapshot(swapped, 1, axes=axes).cube.digest == open_cube(field).facts.digest


def test_long_cells_hold_the_same_turbulence():
    cubic, long = replicate.Snapshot(CUBE, 1), replicate.Snapshot(finer := resample(CUBE, 96), "1x1x1", subgrid=True)
    assert long.cube.aspect == (1, 3, 3) and long.cube.divergence < 1e-5
    assert long.correlation_length == pytest.approx(cubic.correlation_length, rel=1e-5)
    np.testing.assert_allclose(long.cube.shells[:17], cubic.cube.shells[:17], rtol=1e-4, atol=1e-12)
    nodes = (np.indices((32, 32, 32)).reshape(3, -1).T + 0.5) / 32
    # Every third of the finer nodes is one of the others, moved by a third of a cell.
    moved = replicate.Snapshot(finer, "1x1x1").realise()(nodes - [1 / 96, 0, 0])
    np.testing.assert_allclose(moved, cubic.realise()(nodes), atol=2e-5)
    assert "pass --box 1x1x1" in warnings_of(finer)[0]


def test_a_staggered_snapshot_passes():
    potential = np.moveaxis(CUBE, -1, 0)
    rise = [[np.roll(part, -1, axis) - part for axis in range(3)] for part in potential]
    assert not warnings_of([rise[2][1] - rise[1][2], rise[0][2] - rise[2][0], rise[1][0] - rise[0][1] + 0.3])


def test_other_faults():
    assert "not periodic along y:" in warnings_of(turbulent_cube((64, 64, 64))[:, :40])[-1]
    assert "repeats its first along z" in warnings_of(np.concatenate([CUBE, CUBE[:, :, :1]], axis=2), ghosts=0)[-1]
    assert "no order" in warnings_of(np.random.default_rng(0).standard_normal(CUBE.shape))[0]
    assert "--ghosts" in warnings_of(np.pad(CUBE, [(2, 2)] * 3 + [(0, 0)]))[-1]
    smooth = resample(resample(resample(CUBE[::4, ::4, ::4], 64), 64, axis=1), 64, axis=2)
    assert "next to no power" in "".join(notes(read_request(rg=0.017, field_file=smooth, box=1).parameters))
    assert "below the cell size" in warnings_of(CUBE, rg=0.03)[0]


def test_walls_are_told_from_the_structure_where_the_jump_is_small():
    x, y, z = (np.indices((16, 16, 16)) + 0.5) * np.pi / 8

    def field(half_waves):
        """With an odd number, B is mirrored at the faces along z, and not periodic."""
        across = np.sin(x) * np.cos(2 * z) + 0.35 * np.sin(x) * np.cos(half_waves * z / 2)
        along = -np.cos(x) * (np.sin(2 * z) / 2 + 0.7 / half_waves * np.sin(half_waves * z / 2))
        return [across + 1, np.sin(x + 1), along]

    assert max(replicate.Snapshot(field(1), 1).cube.seams) < 1.2
    assert "not periodic along z:" in warnings_of(field(1), 0.1)[0] and not warnings_of(field(2), 0.1)


def test_sharpening_gives_the_interpolated_field_its_waves_amplitudes():
    def field(x, y, z):
        return np.stack([np.cos(4 * y + z), np.cos(3 * z - 2 * x), 1 + np.cos(x + 2 * y)], axis=-1)

    nodes = field(*(np.indices((16, 16, 16)) + 0.5) * np.pi / 8)
    points = (np.indices((64, 64, 64)) + 0.5) * np.pi / 32
    for sharpen, least, most in ((False, 0.79, 0.94), (True, 0.99, 1.01)):
        snapshot = replicate.Snapshot(nodes, 2 * np.pi, sharpen=sharpen)
        found, true = snapshot.realise()(np.moveaxis(points, 0, -1)) * snapshot.cube.rms, field(*points) - [0, 0, 1]
        kept = 2 * np.mean(found * true, axis=(0, 1, 2))
        assert (least < kept).all() and (kept < most).all() and snapshot.eta == pytest.approx(0.6)


def test_the_warnings_of_resolution_tell_roughly_what_their_remedies_change():
    plain, sharp, whole = (
        replicate.simulate(0.035, field_file=CUBE, box=1, **how)
        for how in ({}, {"sharpen": True}, {"sharpen": True, "subgrid": True})
    )
    assert plain.warnings[0].endswith("--sharpen") and len(sharp.warnings) == 1 and whole.converged
    told = [int(re.search(r"roughly (\d+)%", run.warnings[0])[1]) / 100 for run in (plain, sharp)]
    measured = [plain.lambda_par / sharp.lambda_par - 1, 1 - whole.lambda_par / sharp.lambda_par]
    np.testing.assert_allclose(np.log2(told), np.log2(measured), atol=1)


def test_a_pickle_brings_its_array():
    snapshot = replicate.Snapshot(turbulent_cube((8, 8, 8), seed=5), 1)
    saved, here = pickle.dumps(snapshot), snapshot.realise()([0, 0, 0]).tolist()
    pickle.loads(saved)  # a twin that is dropped must not take the array with it
    assert snapshot.realise()([0, 0, 0]).tolist() == here
    del snapshot
    gc.collect()  # now this process knows it no more than another would
    assert pickle.loads(saved).realise()([0, 0, 0]).tolist() == here


def test_a_grid_of_our_own_gives_the_same_paths_and_lambda(tmp_path):
    own = {"levels": 1, "rotate": False, "packed_nodes": False, "large_levels": 0}
    field = choose_parameters(1, 0.5, **own).make_field(0)
    (level,) = field.levels
    nodes = field((np.indices((64,) * 3).reshape(3, -1) - level.shift[:, None]) * level.cell).reshape(3, 64, 64, 64)
    np.save(tmp_path / "grid.npy", nodes)
    rms = np.sqrt(3 * np.mean(nodes**2))
    common = {"t_max": 600, "particles": 1024, "settling_par": 75, "settling_perp": 75}
    read = replicate.simulate(1 / rms, field_file=tmp_path / "grid.npy", box=64 * level.cell, dt=0.1 * rms, **common)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("replicate.runs.parameters.Parameters.make_field", lambda *_: field)
        made = replicate.simulate(1, 0.5, dt=0.1, **own, **common)
    for name in ("lambda_par", "lambda_perp"):
        assert (
            abs(getattr(read, name) - getattr(made, name))
            < 4.2 * getattr(made, f"{name}_err")
            < 0.12 * getattr(made, name)
        )


def test_a_default_run_converges_whichever_way_the_mean_field_points():
    along_z = replicate.simulate(0.08, field_file=CUBE, box=1, sharpen=True)
    along_x = replicate.simulate(
        8e18, field_file=np.roll(CUBE.transpose(2, 0, 1, 3), 1, axis=3) * 1e-6, box=1e20, sharpen=True
    )
    assert along_z.converged and along_x.converged and "variance between fields" in along_z.summary()["notes"][0]
    assert along_x.lambda_par / 1e20 == pytest.approx(along_z.lambda_par, rel=0.1)
    assert along_x.lambda_perp / 1e20 == pytest.approx(along_z.lambda_perp, rel=0.1)


@pytest.mark.parametrize("damped", [False, True])
def test_the_subgrid_continues_the_spectrum(damped):
    field = turbulent_cube((96, 96, 96))
    k = np.linalg.norm(np.meshgrid(*[np.fft.fftfreq(96, 1 / 96)] * 3, indexing="ij"), axis=0)[..., None]
    if damped:
        field = np.fft.ifftn(np.fft.fftn(field, axes=(0, 1, 2)) * np.exp(-((k / 16) ** 4)), axes=(0, 1, 2)).real
    facts = open_cube(field).facts
    amplitude = 0.49 / (2 ** (-2 / 3) - 48 ** (-2 / 3))  # of the variance beyond n waves in the box, times n^(2/3)
    found = subgrid_spectrum(facts, 1.0, 5 / 3).variance_below(1 / 200) * facts.rms**2
    assert found == pytest.approx(amplitude * 200 ** (-2 / 3), rel=0.15)


@pytest.mark.slow
def test_with_a_subgrid_low_rigidities_scatter_as_in_the_papers_field():
    low, lower = (replicate.simulate(rg, field_file=CUBE, box=1, subgrid=True, particles=256) for rg in (4e-3, 1e-3))
    assert low.converged and lower.converged
    assert np.log(low.lambda_par / lower.lambda_par) / np.log(4) == pytest.approx(1 / 3, abs=0.1)


@pytest.mark.parametrize("solver", ["boris", "field-line"])
def test_numpy_agrees(solver):
    short = RUN | {
        "field_file": CUBE,
        "t_max": 0.2,
        "dt": 0.02,
        "solver": solver,
        "subgrid": True,
        "smooth": True,
        "levels": 1,
    }
    on_cpu, in_numpy = (
        replicate.simulate(**short, backend=name).trajectories()["position"] for name in ("cpu", "numpy")
    )
    np.testing.assert_allclose(on_cpu, in_numpy, atol=1e-3)


def test_every_backend_follows_the_same_paths_in_uneven_cells(monkeypatch):
    monkeypatch.setitem(sys.modules, "cupy", cupy_on_host)
    field = replicate.Snapshot(turbulent_cube((20, 13, 30), (0.4, -0.3, 0.2)), "1x2x0.5")
    cpu, cuda, numpy = (
        replicate.simulate(0.2, field=field, particles=64, t_max=0.3, dt=0.02, backend=name).trajectories()["position"]
        for name in ("cpu", "cuda", "numpy")
    )
    np.testing.assert_array_equal(cuda, cpu)
    np.testing.assert_allclose(cpu, numpy, atol=1e-5)


def test_a_run_resumes_but_not_on_a_changed_file(tmp_path, monkeypatch):
    monkeypatch.setattr("replicate.execution.ledger.Ledger.save_is_due", lambda *_: True)
    path, out, reports = tmp_path / "cube.npy", tmp_path / "run.h5", []

    def stop_half_way(done, total):
        if done >= total / 2:
            raise KeyboardInterrupt

    def run(field, **how):
        np.save(path, field)
        return replicate.simulate(**RUN, field_file=path, **{"out": out, "workers": 1, **how})

    changed = CUBE.copy()
    changed[3, 4, 5, 0] += 0.01
    with pytest.raises(KeyboardInterrupt):
        run(CUBE, progress=stop_half_way)
    with pytest.raises(replicate.ReplicateError, match="has changed since"):
        run(changed)
    run(CUBE, progress=lambda *both: reports.append(both))
    assert reports[0][0] >= reports[0][1] / 2 and not list(tmp_path.glob("*.partial"))
    run(CUBE, out=tmp_path / "unbroken.h5", workers=3)
    assert_same_arrays(out, tmp_path / "unbroken.h5")
    assert "bit-identical" in shell("replicate", "verify", out).stdout
    with pytest.raises(replicate.ReplicateError, match="has changed"):
        run(changed)
    assert "has changed" in shell("replicate", "verify", out, ok=False).stderr
    path.unlink()
    assert replicate.open_run(out).parameters["cube"]["shape"] == (32, 32, 32)


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        ({"eta": 0.5}, "measured"),
        ({"box": None}, "--box"),
        ({"axes": "xy"}, "zyx"),
        ({"slab_fraction": 1}, "its own"),
        ({"helicity": 1}, "helicity"),
        ({"literal": True}, "literal"),
        ({"rg": 1e9}, "rg is"),
    ],
)
def test_what_makes_no_sense_is_refused(wrong, cause):
    with pytest.raises(replicate.ReplicateError, match=cause):
        replicate.simulate(**{**RUN, "field_file": CUBE, **wrong})


def test_a_run_finds_its_snapshot_after_both_have_moved(tmp_path):
    (first := tmp_path / "first/data").mkdir(parents=True)
    np.save(first / "cube.npy", CUBE)
    replicate.simulate(**RUN, t_max=2, field_file=first / "cube.npy", mean_field="0,1,0", out=first.parent / "a.h5")
    replicate.simulate(**RUN, t_max=2, field_file=simulation_codes.amrex(first), mesh_level=1, out=first / "b.h5")
    moved = first.parent.rename(tmp_path / "moved")
    assert shell("replicate", "verify", moved / "a.h5", moved / "data/b.h5").stdout.count("bit-identical") == 2


def test_a_run_of_the_last_release_keeps_its_fingerprint_and_is_read_again(tmp_path):
    stored = read_run(ROOT / "tests/data/format-3.h5").parameters
    assert stored.fingerprint() == "8655a16a335809c1"
    np.save(tmp_path / "cube.npy", turbulent_cube((16, 16, 16)))
    assert cube_of(replace(stored.field.cube, source=str(tmp_path / "cube.npy"))).facts.shape == (16, 16, 16)
    assert len(replicate.open_run(ROOT / "tests/data/format-3.h5").plot().axes) >= 3


def test_a_file_in_physical_units_needs_only_an_energy(tmp_path):
    path, short = simulation_codes.openpmd(tmp_path), ("--particles", 32, "--t-max", 3e17, "--json")
    done = shell(
        "replicate", "simulate", "--field-file", path, "--energy", "200 TeV", "--out", tmp_path / "a.h5", *short
    )
    found, microgauss = json.loads(done.stdout), np.sqrt(3 * np.mean(simulation_codes.ROOT**2))
    # A proton of 1 PeV has a gyroradius of 1.081 pc in 1 µG. The file's unit of length is the metre.
    assert found["rg"] == pytest.approx(0.2 * 1.081 / microgauss * 3.0857e16, rel=1e-3)
    assert found["lambda_par_pc"] == pytest.approx(found["lambda_par"] / 3.0857e16, rel=1e-4)
    assert all(words in done.stderr for words in ("B/x, B/y, B/z", "shape 8 × 8 × 8", "box 6.1714e+16 ×", ") T", "1 m"))
    request = read_request(field=replicate.Snapshot(CUBE, "100 pc"), energy="10 PeV", b_rms="2 uG")
    assert request.parameters.rg == pytest.approx(5.405, rel=1e-3)
    for box, given, missing in (("100 pc", {}, "--b-rms"), (1, {"b_rms": "2 uG"}, '--box "100 pc"')):
        with pytest.raises(replicate.ReplicateError, match=f"gives no physical unit.*{missing}"):
            read_request(field_file=CUBE, box=box, energy="10 PeV", **given)


def test_the_plot_shows_the_slice_and_the_spectrum_without_the_snapshot():
    moved = {"B": CUBE, "dx": 1 / 32, "dy": 1 / 16, "dz": 1 / 32, "origin": np.array([-0.5, 1, 0])}
    panels = {
        axes.get_label(): axes
        for axes in replicate.simulate(**RUN | {"box": "1x2x1"}, t_max=2, field_file=moved).plot().axes
    }
    (image,), strength = panels["slice"].images, np.linalg.norm(CUBE[:, :, 16] - [0, 0, 0.7], axis=-1) / 0.7 / 2**0.5
    np.testing.assert_allclose(image.get_array(), strength.T, atol=0.02)
    k, energy = panels["spectrum"].lines[0].get_data()
    assert image.get_extent() == [-0.5, 0.5, 1, 3] and energy.sum() * np.diff(k).min() == pytest.approx(0.5, rel=1e-3)


def test_a_sweep_takes_the_ways_to_read_a_file(tmp_path):
    simulation_codes.athena_pp(tmp_path).rename(tmp_path / "a.athdf")
    (tmp_path / "wind.csv").write_text("f,electric,magnetic\n1e-4,1,1\n1,1,1e-7\n")
    (tmp_path / "runs.csv").write_text(
        "energy;b_rms;eta;field_file;box [pc];mesh_level;mean_field;spectrum;spectrum_columns;flow_speed\n"
        "10 PeV;2 uG;;a.athdf;40x20x20;1;0,0,9;;;\n100 MeV;5 nT;0.5;;;;;wind.csv;magnetic;400 km/s\n"
    )
    cube, wind = (entry.request.parameters for entry in read_sweep(tmp_path / "runs.csv", tmp_path))
    assert (cube.field.box, cube.field.cube.shape) == (40, (16, 16, 16)) and cube.field.eta < 0.01
    assert (cube.rg, wind.rg) == pytest.approx((5.405, 296_600), rel=1e-3)  # in pc and km


def test_a_sweep_of_own_fields(tmp_path):
    np.save(tmp_path / "=$cube$.npy", CUBE)
    (tmp_path / "runs.csv").write_text(
        "rg,eta,field_file,box,spectrum,slab_fraction,particles\n0.05,,=$cube$.npy,1,,,32\n0.3,0.5,,,Bend-Over,,32\n0.3,0.5,,,,1,32\n"
    )
    printed = shell("replicate", "sweep", tmp_path / "runs.csv").stdout
    table = pd.read_csv(tmp_path / "runs-sweep/results.csv")
    assert table.length_unit.tolist() == ["L", "l", "Lc"] and table.field_file[0] == "./=$cube$.npy"
    assert table.lambda_perp.isna().tolist() == [False, False, True] and "shape 32 × 32 × 32" in printed
    np.testing.assert_allclose(table.rg_over_lc, table.rg / table.correlation_length)
    points = [point for points in read_overlay(tmp_path / "runs-sweep/results.csv").values() for point in points]
    assert len(points) == 5 and (table.rg_over_lc[0], table.lambda_par[0] / table.correlation_length[0]) in [
        pytest.approx(point[:2]) for point in points
    ]
    assert table.gamma.isna().tolist() == table.spectrum.isna().tolist() == [True, False, False]
    (tmp_path / "table.csv").write_text("k,=1+1\n1,1\n1000,1e-5\n")
    (tmp_path / "cubes.csv").write_text(
        "rg,eta,field_file,box,particles,spectrum,spectrum_columns\n0.05,,=$cube$.npy,1,32\n1,0.5,,,32,table.csv,=1+1\n"
    )
    replicate.sweep(tmp_path / "cubes.csv", tmp_path / "runs-sweep")
    assert len(list(tmp_path.glob("runs-sweep/*.h5"))) == 4
    assert pd.read_csv(tmp_path / "runs-sweep/results.csv").spectrum_columns[1] == "'=1+1"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
def test_workers_share_one_copy(tmp_path):
    peaks = []
    for repeats in (1, 8):
        np.save(path := tmp_path / "cube.npy", np.tile(CUBE, (repeats, repeats, repeats, 1)))
        code = (
            f"import replicate; replicate.simulate(0.05, field_file={str(path)!r}, box={repeats}, t_max=2, workers=4);"
            "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
        )
        peaks.append(1024 * int(shell(sys.executable, "-c", code).stdout))
    assert path.stat().st_size < peaks[1] - peaks[0] < 2 * path.stat().st_size
