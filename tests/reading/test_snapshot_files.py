"""A cube reads the same however it is stored, and a bad one is refused."""

import hashlib
import sys

import h5py
import netCDF4
import numpy as np
import pytest
import unyt
import xarray
from astropy import units
from astropy.io import fits
from scipy.io import FortranFile, savemat
from support.physics import turbulent_cube

from replicate import ReplicateError, Snapshot
from replicate.fields.snapshot_loading import open_cube
from replicate.reading.snapshots import stored
from replicate.reading.snapshots.choices import Choices

CUBE = turbulent_cube((12, 10, 7)).astype(np.float16).astype(np.float32)  # exact in every float type
FIRST = np.ascontiguousarray(np.moveaxis(CUBE, -1, 0))
PARTS = dict(zip(("Bx", "By", "Bz"), FIRST, strict=True))
SIDES = 6, 2.5, 7
CENTRES = {axis: (np.arange(n) + 0.5) * side / n for axis, n, side in zip("xyz", CUBE.shape, SIDES, strict=False)}
DIGEST = Snapshot(CUBE, SIDES).cube.digest


def npy(array):
    return lambda path: np.save(path.with_suffix(".npy"), array) or path.with_suffix(".npy")


def hdf5(names="", **datasets):
    def save(path):
        with h5py.File(path, "w") as file:
            for name, values in datasets.items():
                file.create_dataset(name.replace("_", "/"), data=values, compression="gzip")
        return f"{path}{names}"

    return save


def raw(array):
    return lambda path: array.tofile(path) or path


STORED = {
    "npy": npy(CUBE),
    "half": npy(CUBE.astype("f2")),
    "long double": npy(CUBE.astype(np.longdouble)),
    "big-endian, components first": npy(FIRST.astype(">f8")),
    "Fortran": npy(np.asfortranarray(CUBE)),
    "Fortran, components first": npy(np.asfortranarray(FIRST)),
    "one dataset": hdf5(B=FIRST),
    "one named dataset": hdf5(":run/B", run_B=CUBE.astype(">f4"), run_v=-CUBE),
    "three datasets": hdf5(":b1, b2, b3", b1=FIRST[0], b2=FIRST[1], b3=FIRST[2]),
    "three found, with a time axis": hdf5(BX=FIRST[:1], BY=FIRST[1:2], BZ=FIRST[2:], rho=FIRST[:1]),
    "raw": raw(CUBE),
    "raw, big-endian": raw(CUBE.astype(">f4")),
    "raw double": raw(CUBE.astype("f8")),
    "raw, components first": raw(FIRST),
    "a Fortran record": lambda path: FortranFile(path, "w").write_record(CUBE) or path,
    "npz": lambda path: np.savez_compressed(path, **PARTS, rho=FIRST[0]) or f"{path}.npz",
    "MATLAB": lambda path: savemat(path, {"B": CUBE, "v": -CUBE}, appendmat=False) or path,
    "dict": lambda _: PARTS,
    "dict by axis": lambda _: dict(zip("xyz", FIRST, strict=True)),
    "array": lambda _: CUBE,
    "strided array": lambda _: np.moveaxis(CUBE, -1, 0),
    "three arrays": lambda _: tuple(FIRST),
    "beyond single precision": lambda _: CUBE.astype(float) * 2.0**-300,
}


@pytest.mark.parametrize("store", STORED.values(), ids=STORED)
def test_every_form_gives_the_same_nodes(store, tmp_path, monkeypatch):
    monkeypatch.setattr(stored, "BLOCK_VALUES", 200)
    cube = open_cube(store(tmp_path / "a:b"), Choices(shape=(12, 10, 7)))
    np.testing.assert_allclose(
        cube.nodes[:-1, :-1, :-1, ::-1] / cube.node_rms, CUBE / np.sqrt(3 * np.mean(CUBE**2)), 1e-6
    )
    assert cube.facts.digest == open_cube(CUBE).facts.digest


def test_a_raw_cube_needs_no_shape_and_its_hash_is_the_files(tmp_path):
    path = raw(turbulent_cube((9, 9, 9)) * np.float32(1e-10))(tmp_path / "cube.raw")
    facts = open_cube(path).facts
    assert facts.shape == (9, 9, 9) and facts.rms == pytest.approx(0.7e-10 * 2**0.5)
    assert facts.file_sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


def spoilt(value):
    cube = CUBE.copy()
    cube[-1, -1, -1, -1] = value
    return cube


def cut_short(path):
    whole = npy(CUBE)(path)
    whole.write_bytes(whole.read_bytes()[:-8])
    return whole


def huge(path):
    with path.open("wb") as file:
        file.truncate(12 * 4096**3)  # takes no room
    return path


@pytest.mark.parametrize(
    ("store", "cause"),
    [
        (npy(spoilt(np.nan)), "NaN"),
        (npy(spoilt(np.inf)), "infinities"),
        (npy(0 * CUBE), "zero everywhere"),
        (npy(0 * CUBE + 1), "uniform"),
        (npy(CUBE[..., :2]), r"shape \(12, 10, 7, 2\)"),
        (npy(CUBE[..., 0]), r"shape \(12, 10, 7\)"),
        (npy(CUBE * 1j), "real numbers"),
        (npy((20 * CUBE + 128).astype("u1")), "unsigned integers"),
        (npy(np.stack([CUBE] * 4)), "4 arrays of B.*blocks of a mesh"),
        (cut_short, "whole"),
        (raw(CUBE), "--shape"),
        (raw(np.zeros(0)), "0 bytes"),
        (huge, "GB of memory"),
        (hdf5(one=CUBE, other=CUBE), "one, other"),
        (hdf5(velocity=CUBE), "does not look like a magnetic field.*cube:velocity"),
        (hdf5(fields_E=CUBE), "does not look like a magnetic field"),
        (hdf5(vx=FIRST[0], vy=FIRST[1], vz=FIRST[2]), "vx, vy, vz"),
        (hdf5(**PARTS, **CENTRES | {"y": CENTRES["y"] ** 1.1}), "stretched mesh, whose cells along y"),
        (hdf5(Br=FIRST[0], Btheta=FIRST[1], Bphi=FIRST[2]), "curvilinear"),
        (lambda _: dataset().rename(x="r", y="theta"), "curvilinear"),
        (lambda path: netcdf(path, dataset().where(lambda field: field.x > 1)), "missing values"),
        (lambda path: path.write_text("x,y,z,Bx,By,Bz\n" * 4) and path, "format that is not known"),
        (hdf5(":Bx,By,Bz", B=CUBE), "Name one or three"),
        (hdf5(":a,b,c", a=FIRST[0], b=FIRST[1], c=FIRST[2, 1:]), "and"),
        (lambda path: path, "no file"),
        (lambda _: np.ma.masked_invalid(spoilt(np.nan)), "masked"),
    ],
)
def test_bad_cubes(store, cause, tmp_path):
    with pytest.raises(ReplicateError, match=cause):
        open_cube(store(tmp_path / "cube"))


def dataset(length="pc", field="uG"):
    parts = {name.lower(): (("z", "y", "x"), part.T, {"units": field}) for name, part in PARTS.items()}
    return xarray.Dataset(parts, {axis: (axis, points, {"units": length}) for axis, points in CENTRES.items()})


def netcdf(path, data=None, **how):
    (dataset() if data is None else data).to_netcdf(path, **how)
    return path


def netcdf_with_a_coarser_group(path):
    netcdf(path, dataset().drop_vars(["bx", "by", "bz"]))
    netcdf(path, dataset().drop_vars(["x", "y", "z"]), group="fields", mode="a")
    with netCDF4.Dataset(path, "a") as file:
        (group := file.createGroup("coarse")).createDimension("x", 2)
        group.createVariable("x", "f8", "x")[:] = 1.5, 4.5
    return path


def fits_cube(path):
    image = fits.PrimaryHDU(CUBE.T)
    image.header["BUNIT"] = "uG"
    for number, points in enumerate(CENTRES.values(), 1):
        image.header.update({f"CDELT{number}": points[1] - points[0], f"CUNIT{number}": "pc"})
        image.header.update({f"CRPIX{number}": 1, f"CRVAL{number}": points[0]})
    image.writeto(path)
    return path


def scaled_hdf5(path):
    with h5py.File(path, "w") as file:
        file["B"], file["B"].attrs["units"] = CUBE.transpose(1, 2, 0, 3), "microgauss"
        for position, axis in enumerate("yzx"):
            file[axis], file[axis].attrs["units"] = CENTRES[axis], "parsec"
            file[axis].make_scale(axis)
            file["B"].dims[position].attach_scale(file[axis])
    return path


IN_UNITS = {
    "netCDF-4": netcdf,
    "netCDF-3": lambda path: netcdf(path, engine="scipy"),
    "netCDF, in a group": lambda path: netcdf(path, group="run/fields"),
    "netCDF, with a group that defines x anew": netcdf_with_a_coarser_group,
    "yt's quantities": lambda _: (
        {n: b * unyt.uG for n, b in PARTS.items()} | {n: x * unyt.pc for n, x in CENTRES.items()}
    ),
    "xarray": lambda _: dataset(),
    "xarray, with y falling": lambda _: dataset().isel(y=slice(None, None, -1)),
    "xarray, as one array": lambda _: dataset().to_dataarray(name="B").assign_attrs(units="uG"),
    "FITS": fits_cube,
    "HDF5 with dimension scales": scaled_hdf5,
    "quantities": lambda _: {n: b * units.uG for n, b in PARTS.items()} | {n: x * units.pc for n, x in CENTRES.items()},
}
WITH_A_BOX = {
    "centres": hdf5(**PARTS, **CENTRES),
    "centres, stored as zyx": hdf5(**{name: part.T for name, part in PARTS.items()}, **CENTRES),
    "edges": hdf5(**PARTS, **{f"grid_{a}": np.append(0, x + x[0]).astype("f4") for a, x in CENTRES.items()}),
    "spacings": lambda path: np.savez(path, **PARTS, dx=0.5, dy=0.25, dz=1) or f"{path}.npz",
}


@pytest.mark.parametrize("form", IN_UNITS | WITH_A_BOX)
def test_a_file_gives_its_own_geometry_and_units(form, tmp_path):
    snapshot = Snapshot((IN_UNITS | WITH_A_BOX)[form](tmp_path / "cube"))
    assert (snapshot.box, snapshot.cube.aspect, snapshot.cube.digest) == (6, (1, 0.5, 2), DIGEST)
    expected = (1e-6, units.pc.to("cm")) if form in IN_UNITS else (0, 0)
    assert (snapshot.cube.field_gauss, snapshot.cube.length_cm) == pytest.approx(expected)
    assert snapshot.corner == pytest.approx([0, 0, 0], abs=1e-6)


MOVED = {axis: points + shift for (axis, points), shift in zip(CENTRES.items(), (-3, 1, 40), strict=True)}
FACES = [np.concatenate([part, part.take([0], axis)], axis) for axis, part in enumerate(FIRST)]


@pytest.mark.parametrize(
    "source",
    [
        PARTS | MOVED,
        {name: part[:, ::-1] for name, part in PARTS.items()} | MOVED | {"y": MOVED["y"][::-1]},
        {name: np.pad(part, 1, "wrap") for name, part in PARTS.items()}
        | {axis: np.pad(points, 1, "reflect", reflect_type="odd") for axis, points in MOVED.items()},
        PARTS | {"dx": 0.5, "dy": 0.25, "dz": 1, "xmin": -3, "ymin": 1, "zmin": 40},
        dict(zip(PARTS, FACES, strict=True)) | MOVED,
    ],
    ids=["centres", "falling", "ghosts", "spacings", "faces"],
)
def test_a_realisation_has_the_files_own_coordinates(source):
    snapshot, points = Snapshot(source), np.stack(np.meshgrid(*MOVED.values(), indexing="ij"), axis=-1)
    expected = CUBE
    if source["Bx"] is FACES[0]:
        expected = np.stack([(part + np.roll(part, -1, axis)) / 2 for axis, part in enumerate(FIRST)], axis=-1)
    np.testing.assert_allclose(snapshot.realise()(points) * snapshot.cube.rms, expected, atol=1e-5)
    np.testing.assert_allclose(Snapshot(source, 12).corner, [-6, 2, 80], rtol=1e-5)


def test_a_cosmological_scale_factor_is_not_applied(tmp_path):
    with h5py.File(path := hdf5(B=CUBE)(tmp_path / "cube"), "a") as file:
        file.attrs["scale_factor"] = file["B"].attrs["scale_factor"] = 0.25
    assert Snapshot(path, SIDES).cube.rms == Snapshot(CUBE, SIDES).cube.rms


def test_scaled_integers_are_unpacked_and_never_read_as_plain_hdf5(tmp_path, monkeypatch):
    packed = {
        name: {"dtype": "i2", "scale_factor": 1e-4, "add_offset": 0.5, "_FillValue": -32768} for name in dataset()
    }
    facts = Snapshot(path := netcdf(tmp_path / "cube.h5", encoding=packed)).cube
    np.testing.assert_allclose(np.multiply(facts.mean, facts.rms), CUBE.mean(axis=(0, 1, 2)), atol=1e-5)
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(ReplicateError, match="make install-snapshots"):
        Snapshot(path, 1, ghosts=0)


def test_one_of_several_times_is_chosen(tmp_path):
    series = xarray.concat([-dataset(), dataset(), 3 * dataset()], xarray.DataArray([0, 0.5, 1], dims="time"))
    groups = {f"step{n}_{name}": sign * part for n, sign in ((9, -1), (10, 1)) for name, part in PARTS.items()}
    for path, time in ((netcdf(tmp_path / "a.nc", series), 0.5), (hdf5(**groups)(tmp_path / "b.h5"), "last")):
        with pytest.raises(ReplicateError, match="holds . times: give --snapshot-time .*(0, 0.5, 1|9, 10)"):
            Snapshot(path, SIDES)
        assert Snapshot(path, SIDES, snapshot_time=time).cube.digest == DIGEST


def test_any_variable_is_read_once_it_is_named(tmp_path):
    assert Snapshot(hdf5(":velocity", velocity=CUBE)(tmp_path / "cube"), SIDES).cube.digest == DIGEST
    with pytest.raises(ReplicateError, match="variables='Bx,By,Bz'"):
        Snapshot(odd := dict(zip("pqr", FIRST, strict=True)), SIDES)
    assert Snapshot(odd, SIDES, variables="p,q,r").cube.digest == DIGEST


@pytest.mark.parametrize("layers", [2, (0, 1), ((3, 3), (0, 0), (1, 1))])
def test_ghost_layers_are_found(layers):
    padded = np.stack([np.pad(part, layers, "wrap") for part in FIRST])
    facts = Snapshot(padded, SIDES).cube
    assert facts.digest == DIGEST and "--ghosts 0 keeps them" in facts.notes
    assert Snapshot(padded, SIDES, ghosts=0).cube.shape == padded.shape[1:]


def test_ghost_layers_that_repeat_nothing_are_given_and_whole_periods_are_kept():
    assert Snapshot([np.pad(part, 2) for part in FIRST], SIDES, ghosts=2).cube.digest == DIGEST
    assert Snapshot(np.tile(CUBE, (2, 3, 2, 1)), 1).cube.shape == (24, 30, 14)


def test_staggered_components_are_centred():
    faces = [np.concatenate([part, part.take([0], axis)], axis) for axis, part in enumerate(FIRST)]
    centred = [(part + np.roll(part, -1, axis)) / 2 for axis, part in enumerate(FIRST)]
    for source in (faces, [part.T for part in faces]):
        assert Snapshot(source, 1).cube.digest == Snapshot(centred, 1).cube.digest


def test_a_mean_field_that_is_kept_apart_is_added():
    whole = Snapshot(CUBE + np.float32([0, 0.5, -1]), SIDES).cube.digest
    for mean in ("0,0.5,-1", "(0; 0,5; -1)", [0, 0.5, -1], "0 0.05 -0.1 nT", [0, 500, -1000] * units.nG):
        assert Snapshot(dataset(), mean_field=mean).cube.digest == whole
    with pytest.raises(ReplicateError, match="no physical unit of B"):
        Snapshot(CUBE, 1, mean_field="0,0,1 uG")


@pytest.mark.parametrize(
    "box", ["6x2.5x7 pc", "6 × 2,5 × 7pc", "6pc x 2.5pc x 7pc", "6,2.5,7 parsec", SIDES * units.pc]
)
def test_three_sides_and_a_unit(box):
    snapshot = Snapshot(CUBE, box)
    assert (snapshot.box, snapshot.cube.digest) == (6, DIGEST) and snapshot.cube.length_cm == units.pc.to("cm")


def test_a_box_rescales_the_files_own():
    snapshot = Snapshot(dataset(), 1)
    assert (snapshot.cube.digest, snapshot.unit.meaning, snapshot.cube.notes) == (DIGEST, "here 6 pc", "")
    assert "not the file's own of 6 × 2.5 × 7 pc" in Snapshot(dataset(), "1 kpc").cube.notes
    assert Snapshot(CUBE, "1 000 000").box == Snapshot(CUBE, "1x10^6").box == 1e6
    for wrong, cause in (("2x1", "box is '2x1'"), ("2 uG", "no length"), (None, "give --box"), ("1x0x1", "box is 0")):
        with pytest.raises(ReplicateError, match=cause):
            Snapshot(CUBE, wrong)


def test_the_values_decide_between_two_readings_of_a_size(tmp_path):
    long, cubic = turbulent_cube((16, 16, 32)), turbulent_cube((16, 16, 16))
    with pytest.raises(ReplicateError, match="float32.*--shape, which seems to be 16x16x32"):
        Snapshot(raw(long)(tmp_path / "long"), 1)
    assert Snapshot(tmp_path / "long", 1, shape="16x16x32").cube.digest == Snapshot(long, 1).cube.digest
    assert Snapshot(raw(cubic.astype("f8"))(tmp_path / "cubic"), 1).cube.digest == Snapshot(cubic, 1).cube.digest
