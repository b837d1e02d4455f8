"""The outputs of simulation codes give their field, box and units, at any level of their mesh."""

import sys
from contextlib import ExitStack
from functools import cache, partial

import h5py
import numpy as np
import pytest
import yt
from support import simulation_codes as codes
from support.simulation_codes import BLOCKS, FINE, PARSEC, REFINED, ROOT, halved

from replicate import ReplicateError, ReplicateWarning, Snapshot, trace
from replicate.fields import snapshot_loading
from replicate.reading.snapshots import yt_datasets

CODE_GAUSS = np.sqrt(4 * np.pi * 1e-24) * 1e5
# The writer, and the box and the unit of B that it means, in cgs where it has units.
REFINED_MESHES = {
    "Athena++": (codes.athena_pp, (2, 1, 1), 0),
    "Athena++, with ghost cells": (partial(codes.athena_pp, ghosts=2), (2, 1, 1), 0),
    "Athena++, VTK": (codes.athena_pp_vtk, (2, 1, 1), 0),
    "Athena++, VTK with ghost cells": (partial(codes.athena_pp_vtk, ghosts=2), (2, 1, 1), 0),
    "Athena, MPI": (codes.athena_ranks, (2, 1, 1), 0),
    "Athena, MPI with ghost cells": (partial(codes.athena_ranks, ghosts=1), (2, 1, 1), 0),
    "FLASH": (codes.flash, (2 * PARSEC, PARSEC, PARSEC), np.sqrt(4 * np.pi)),
    "Enzo": (codes.enzo, (2 * PARSEC, PARSEC, PARSEC), CODE_GAUSS),
    "AMReX": (codes.amrex, (2, 1, 1), 0),
    "RAMSES": (codes.ramses, (2 * PARSEC,) * 3, CODE_GAUSS),
}
EVEN_MESHES = {
    "Athena": (codes.athena, (2, 1, 1), 0),
    "Athena, with ghost cells": (partial(codes.athena, ghosts=3), (2, 1, 1), 0),
    "PLUTO, VTK in many files": (partial(codes.rectilinear_vtk, separate=True), (2, 1, 1), 0),
    "openPMD, Smilei's": (codes.smilei, (2 * PARSEC, PARSEC, PARSEC), 1e-6),
    "Idefix": (partial(codes.rectilinear_vtk, code="Idefix v2.0.0"), (2, 1, 1), 0),
    "PLUTO, VTK": (codes.rectilinear_vtk, (2, 1, 1), 0),
    "PLUTO, VTK vectors": (partial(codes.rectilinear_vtk, vectors=True), (2, 1, 1), 0),
    "PLUTO, doubles": (codes.pluto, (2 * PARSEC, PARSEC, PARSEC), CODE_GAUSS),
    "openPMD": (codes.openpmd, (2 * PARSEC, PARSEC, PARSEC), 1e-6),
}


def values(snapshot):
    cube = snapshot_loading.cube_of(snapshot.cube)
    return cube.nodes[:-1, :-1, :-1, ::-1] * (cube.facts.rms / cube.node_rms)


@pytest.fixture
def loaded_once(monkeypatch):
    """yt takes a second to load even a small dataset."""
    with ExitStack() as stack:
        load = cache(partial(yt_datasets.load, stack=stack))
        monkeypatch.setattr(yt_datasets, "load", lambda path, code, _: load(path, code))
        yield


@pytest.mark.parametrize("code", REFINED_MESHES | EVEN_MESHES)
def test_the_field_box_and_units_are_the_files_at_any_level(code, tmp_path, loaded_once):
    write, box, gauss = (REFINED_MESHES | EVEN_MESHES)[code]
    snapshot = Snapshot(path := write(tmp_path))
    facts = snapshot.cube
    assert facts.format == code.split(",")[0] and bool(facts.field_gauss) == bool(facts.length_cm) == bool(gauss)
    np.testing.assert_allclose(values(snapshot) * (facts.field_gauss / gauss if gauss else 1), ROOT, atol=2e-6)
    np.testing.assert_allclose(facts.cells(snapshot.box) * 8 * (facts.length_cm or 1), box, rtol=1e-5)
    assert facts.corner == pytest.approx([-0.5 if "Athena" in code else 0] * 3, abs=1e-6)
    del snapshot  # so that the file is read again, as a resumed run does
    assert snapshot_loading.cube_of(facts).facts is facts
    for level, expected in ((1, REFINED), (-1, halved(ROOT))) if code in REFINED_MESHES else ():
        np.testing.assert_allclose(values(snapshot := Snapshot(path, mesh_level=level)), expected, atol=1e-6)
        assert f"refined to level 1, and is sampled at level {level}" in snapshot.cube.notes


def test_a_yt_dataset():
    components = {f"magnetic_field_{axis}": (FINE[..., n], "uG") for n, axis in enumerate("xyz")}
    box = np.array([[-1, 1], [0, 1], [0, 1]])
    snapshot = Snapshot(yt.load_uniform_grid(components, FINE.shape[:3], length_unit="pc", bbox=box, nprocs=4))
    np.testing.assert_allclose(values(snapshot) * snapshot.cube.field_gauss, FINE * 1e-6, atol=1e-12)
    assert (snapshot.box, snapshot.cube.aspect, snapshot.unit.meaning) == (2, (1, 0.5, 0.5), "here 1 pc")
    assert snapshot.corner.tolist() == [-1, 0, 0]


def test_yts_normalisation_of_b_changes_nothing(tmp_path):
    path, units = codes.athena_pp(tmp_path), {"length_unit": (1, "pc"), "time_unit": (PARSEC / 1e5, "s")}
    units["mass_unit"] = (1e-24 * PARSEC**3, "g")
    for name in ("gaussian", "lorentz_heaviside"):
        facts = Snapshot(yt.load(path, units_override=units, magnetic_normalization=name)).cube
        assert facts.field_gauss == pytest.approx(CODE_GAUSS, rel=1e-6)


def test_athena_pps_faces_are_centred(tmp_path):
    centred = np.stack([(ROOT[..., axis] + np.roll(ROOT[..., axis], -1, axis)) / 2 for axis in range(3)], axis=-1)
    np.testing.assert_allclose(values(Snapshot(codes.athena_pp(tmp_path, BLOCKS[:8], stem="B"))), centred, atol=1e-6)


def test_plutos_background_field_is_asked_for(tmp_path):
    path = codes.pluto(tmp_path)
    (tmp_path / "definitions.h").write_text("#define  BACKGROUND_FIELD   YES\n")
    with pytest.warns(ReplicateWarning) as caught:
        trace(Snapshot(path).realise(), 1, [0, 0, 0], [1, 0, 0], 1)
    assert "BACKGROUND_FIELD" in str(caught[0].message) and "--mean-field" in str(caught[0].message)
    assert not Snapshot(path, mean_field="0,0,1").cube.warnings


def without(write, lost):
    return lambda folder: [write(folder), next(folder.glob(lost)).unlink()][0]


def moved(write, name):
    return lambda folder: write(folder).rename(folder / name)


def with_attributes(write, **attributes):
    """None removes one."""

    def changed(folder):
        with h5py.File(path := write(folder), "a") as file:
            for name, value in attributes.items():
                file.attrs.pop(name) if value is None else file.attrs.create(name, value)
        return path

    return changed


def starting_with(start):
    return lambda folder: (folder / "dump.bin").write_bytes(start.ljust(12 * 8**3, b"\x01")) and folder / "dump.bin"


@pytest.mark.parametrize(
    ("write", "how", "cause"),
    [
        (partial(codes.athena_pp, coordinates="spherical_polar"), {}, r"curvilinear mesh \(spherical\)"),
        (partial(codes.athena_pp, ratio=1.1), {}, "stretched mesh"),
        (partial(codes.athena_pp, blocks=BLOCKS[2:]), {}, "cover 87.5% of its box"),
        (codes.athena_pp, {"mesh_level": 2}, "finest level .* is 1"),
        (codes.athena_pp, {"snapshot_time": 2}, "no time 2.*1.5"),
        (codes.athena_pp, {"axes": "zyx"}, "leave out --axes"),
        (partial(codes.rectilinear_vtk, stretch=1.2), {}, "stretched mesh"),
        (partial(codes.pluto, geometry="SPHERICAL"), {}, "curvilinear"),
        (partial(codes.openpmd, geometry="thetaMode"), {}, "curvilinear"),
        (partial(codes.ramses, dimensions=2), {}, "2-dimensional"),
        (partial(codes.athena_pp, dtype="u4"), {}, "integers, and not the range.*data_format"),
        (partial(codes.athena_pp, stem="B"), {}, "faces of a refined mesh.*bcc"),
        (with_attributes(codes.athena_pp, RootGridSize=None), {}, "mesh_data = true"),
        (with_attributes(codes.athena_pp, MeshBlockSize=[4, 4, 1]), {}, "a slice"),
        (with_attributes(codes.flash, **{"Integer Plot Metadata": 1}), {}, "BATSRUS"),
        (without(codes.athena_pp_vtk, "*block4.*"), {}, "block 4 is missing"),
        (moved(codes.athena_ranks, "Turb-id5.0003.vtk"), {}, "MPI rank 0 is missing"),
        (without(partial(codes.rectilinear_vtk, separate=True), "Bx3*"), {}, "put Bx3.0003.vtk beside it"),
        (moved(codes.ramses, "best"), {}, "rename .*best to output_00003"),
        (lambda folder: codes.ramses(folder).parent, {}, "folder of outputs.*output_00003"),
        (starting_with(np.array([-1, 8, 8, 8], "<i4").tobytes()), {}, "Athena 4's own binary dump.*vtk"),
        (starting_with(b"Athena binary output version=1.1\n"), {}, "AthenaK.*make_athdf.py"),
    ],
)
def test_what_cannot_be_used_is_named(write, how, cause, tmp_path):
    with pytest.raises(ReplicateError, match=cause):
        Snapshot(write(tmp_path), **how)


def test_a_mesh_that_cannot_fit_is_refused_before_it_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(snapshot_loading, "free_memory", lambda: snapshot_loading._SCRATCH_BYTES + 20_000)
    monkeypatch.setattr("replicate.reading.snapshots.blocks.BlockMesh.pieces", pytest.fail)
    with pytest.raises(ReplicateError, match="GB of memory.*coarser level, with --mesh-level 0"):
        Snapshot(codes.athena_pp(tmp_path), mesh_level=1)


def test_a_file_that_needs_the_extra_says_so(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "yt", None)
    for write in (codes.athena_pp, codes.flash, codes.amrex):
        with pytest.raises(ReplicateError, match="needs yt: run `make install-snapshots`"):
            Snapshot(write(tmp_path), 1)
