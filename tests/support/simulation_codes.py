"""Small outputs in the layouts of simulation codes, all of one field on a mesh with one refined corner."""

import itertools
from typing import NamedTuple

import h5py
import numpy as np
from scipy.io import FortranFile

from support.physics import turbulent_cube

PARSEC = 3.0856775814913674e18
BOX = np.array([2.0, 1.0, 1.0])
FINE = turbulent_cube((16, 16, 16)).astype(float)


def halved(field):
    return field.reshape(*(n for side in field.shape[:3] for n in (side // 2, 2)), 3).mean(axis=(1, 3, 5))


ROOT = halved(FINE)
REFINED = ROOT.repeat(2, 0).repeat(2, 1).repeat(2, 2)
REFINED[:8, :8, :8] = FINE[:8, :8, :8]


class Block(NamedTuple):
    level: int
    start: np.ndarray
    side: int = 4

    def values(self, ghosts=0):
        """By (component, z, y, x), as the codes store them."""
        cells = (np.arange(first - ghosts, first + self.side + ghosts) % (8 << self.level) for first in self.start)
        return (ROOT, FINE)[self.level][np.ix_(*cells)].T

    def edges(self, ghosts=0):
        return (self.start[:, None] + np.arange(-ghosts, self.side + ghosts + 1)) * BOX[:, None] / (8 << self.level)


BLOCKS = [Block(level, 4 * np.array(at)) for level in (0, 1) for at in itertools.product((0, 1), repeat=3)]
PATCHES = [Block(0, np.zeros(3, int), 8), Block(1, np.zeros(3, int), 8)]


def athena_pp(folder, blocks=BLOCKS[:0:-1], ghosts=0, coordinates="cartesian", ratio=1.0, stem="Bcc", dtype="f4"):
    """It keeps only the leaves."""
    with h5py.File(path := folder / "turb.out1.00003.athdf", "w") as file:
        file.attrs.update(
            {f"RootGridX{n}": np.array([-side / 2, side / 2, ratio], "f4") for n, side in enumerate(BOX, 1)}
        )
        file.attrs.update(RootGridSize=[8] * 3, MeshBlockSize=[4 + 2 * ghosts] * 3, NumMeshBlocks=len(blocks))
        file.attrs.update(MaxLevel=1, Time=1.5, Coordinates=np.bytes_(coordinates), NumVariables=[1, 3])
        file.attrs["DatasetNames"] = np.array(["prim", "B"], "S")
        file.attrs["VariableNames"] = np.array(["rho", *(f"{stem}{n}" for n in "123")], "S")
        file["B"] = np.stack([block.values(ghosts) for block in blocks], axis=1).astype("f4").view(dtype)
        file["prim"], file["Levels"] = np.ones_like(file["B"][:1]), [block.level for block in blocks]
        for axis in range(3):
            edges = np.array([block.edges(ghosts)[axis] for block in blocks], "f4")
            file[f"x{axis + 1}f"] = (edges if ratio == 1 else edges**2 / BOX[axis]) - BOX[axis] / 2
    return path


def flash(folder):
    def table(kind, **values):
        return np.array([(name.ljust(80), value) for name, value in values.items()], [("name", "S80"), ("value", kind)])

    with h5py.File(path := folder / "turb_hdf5_plt_cnt_0003", "w") as file:
        file["file format version"], file["unknown names"] = [9], np.array([["magx"], ["magy"], ["magz"]], "S4")
        file["integer scalars"] = table("i4", nxb=4, nyb=4, nzb=4, dimensionality=3, globalnumblocks=len(BLOCKS))
        file["integer runtime parameters"] = table("i4", lrefine_min=1, nblockx=2, nblocky=2, nblockz=2)
        ends = {
            f"{a}{end}": x
            for a, side in zip("xyz", BOX * PARSEC, strict=True)
            for end, x in (("min", 0), ("max", side))
        }
        file["real scalars"], file["real runtime parameters"] = table("f8", time=1.5), table("f8", **ends)
        file["string runtime parameters"] = table("S80", geometry="cartesian", unitsystem="none")
        file["bounding box"] = [block.edges()[:, [0, -1]] * PARSEC for block in BLOCKS]
        file["refine level"], relatives = [block.level + 1 for block in BLOCKS], np.full((len(BLOCKS), 15), -1)
        relatives[0, 7:], relatives[8:, 6] = np.arange(9, 17), 1
        file["gid"] = relatives
        for component, name in enumerate(("magx", "magy", "magz")):
            file[name] = [block.values()[component] for block in BLOCKS]
    return path


def enzo(folder):
    (folder := folder / "DD0003").mkdir()
    (folder / "data0003").write_text(
        "InitialTime = 1.5\nTopGridRank = 3\nTopGridDimensions = 8 8 8\nDomainLeftEdge = 0 0 0\n"
        "DomainRightEdge = 2 1 1\nRefineBy = 2\nLeftFaceBoundaryCondition = 3 3 3\nGamma = 1.4\nVersionNumber = 2.6\n"
        "ComovingCoordinates = 0\nNumberOfParticles = 0\nHydroMethod = 4\nMultiSpecies = 0\nDualEnergyFormalism = 0\n"
        f"LengthUnits = {PARSEC:e}\nDensityUnits = 1e-24\nTimeUnits = {PARSEC / 1e5:e}\n"
    )
    lines = []
    with h5py.File(folder / "data0003.cpu0000", "w") as file:
        for number, patch in enumerate(PATCHES, 1):
            for name, values in zip(("Bx", "By", "Bz"), patch.values(), strict=True):
                file[f"Grid{number:08d}/{name}"] = values
            lines += [
                f"\nGrid = {number}\nGridStartIndex = 3 3 3\nGridEndIndex = 10 10 10\nGridLeftEdge = 0 0 0",
                "GridRightEdge = " + " ".join(map(str, patch.edges()[:, -1])),
                "NumberOfBaryonFields = 3\nBaryonFileName = ./DD0003/data0003.cpu0000\nNumberOfParticles = 0",
                f"Pointer: Grid[{number}]->NextGridThisLevel = 0",
                f"Pointer: Grid[{number}]->NextGridNextLevel = {2 * (number == 1)}",
            ]
    (folder / "data0003.hierarchy").write_text("\n".join(lines) + "\n")
    return folder / "data0003"


def amrex(folder):
    cells = "((0,0,0) (7,7,7) (0,0,0))"
    lines = ["HyperCLaw-V1.1\n3\nB_x\nB_y\nB_z\n3\n1.5\n1\n0 0 0\n2 1 1\n2", f"{cells} ((0,0,0) (15,15,15) (0,0,0))"]
    lines += ["3 3\n0.25 0.125 0.125\n0.125 0.0625 0.0625\n0\n0"]
    for level, patch in enumerate(PATCHES):
        (own := folder / f"plt00003/Level_{level}").mkdir(parents=True)
        lines += [f"{level} 1 1.5\n3", *(f"0 {end}" for end in patch.edges()[:, -1]), f"Level_{level}/Cell"]
        (own / "Cell_H").write_text(f"1\n1\n3\n0\n(1 0\n{cells}\n)\n1\nFabOnDisk: Cell_D_00000 0\n")
        header = f"FAB ((8, (64 11 52 0 1 12 0 1023)),(8, (8 7 6 5 4 3 2 1))){cells} 3\n"
        (own / "Cell_D_00000").write_bytes(header.encode() + patch.values().astype("<f8").tobytes())
    (folder / "plt00003/Header").write_text("\n".join(lines) + "\n")
    return folder / "plt00003"


def ramses(folder, dimensions=3):
    """An octree in a cube of side 2, whose level 3 is whole. B is on the faces of each cell."""
    (folder := folder / "output_00003").mkdir()
    told = {"ncpu": 1, "ndim": dimensions, "levelmin": 3, "levelmax": 4, "ngridmax": 1000, "nstep_coarse": 3, "": ""}
    told |= {"boxlen": 2, "time": 1.5, "aexp": 1, "H0": 1, "omega_m": 1, "omega_l": 0, "omega_k": 0, "omega_b": 0}
    told |= {"unit_l": PARSEC, "unit_d": 1e-24, "unit_t": PARSEC / 1e5}
    info = "".join(f"{name} = {value}\n" if name else "\n" for name, value in told.items())
    (folder / "info_00003.txt").write_text(f"{info}\nordering type=hilbert\nDOMAIN ind_min ind_max\n1 0 32768\n")
    octs = [np.indices((side,) * 3).reshape(3, -1) for side in (1, 2, 4, 4)]

    def write(name, records):
        with FortranFile(folder / f"{name}_00003.out00001", "w") as file:
            for record in map(np.atleast_1d, records):
                file.write_record(record.astype("i4") if record.dtype.kind == "i" else record)

    amr = [1, 3, [1, 1, 1], 4, 1000, 0, 137, 2.0, [1, 1, 1], 1.5, 1.0, 1.5, np.zeros(4), np.zeros(4), [3, 3]]
    amr += [np.zeros(3), np.zeros(7), np.zeros(5), 0.0, [0] * 4, [0] * 4, [own.shape[1] for own in octs], [0] * 40]
    amr += [[0] * 5, np.bytes_("hilbert".ljust(128)), [0.0, 32768.0], 1, 0, 1]
    hydro = [1, 11, 3, 4, 0, 1.4]
    for level, (own, field) in enumerate(zip(octs, (halved(halved(ROOT)), halved(ROOT), ROOT, FINE), strict=True)):
        zeros = np.zeros(own.shape[1], int)
        amr += [*[zeros] * 3, *(own + 0.5) / 2**level, *[zeros] * 31]
        hydro += [level + 1, len(zeros)]
        for z, y, x in itertools.product((0, 1), repeat=3):
            b = field[2 * own[0] + x, 2 * own[1] + y, 2 * own[2] + z].T
            hydro += [*[zeros + 1.0] * 4, *(b - 0.25), *(b + 0.25), zeros + 1.0]
    write("amr", amr)
    write("hydro", hydro)
    return folder


def _athena_file(path, block):
    path.parent.mkdir(parents=True, exist_ok=True)
    values, edges = block
    origin, spacing = (" ".join(f"{x:e}" for x in row) for row in (edges[:, 0] - BOX / 2, edges[:, 1] - edges[:, 0]))
    n = edges.shape[1]
    path.write_bytes(
        b"# vtk DataFile Version 2.0\nCONSERVED vars at time= 1.500000e+00, level= 0, domain= 0\nBINARY\n"
        + f"DATASET STRUCTURED_POINTS\nDIMENSIONS {n} {n} {n}\nORIGIN {origin} \nSPACING {spacing} \n".encode()
        + b"CELL_DATA %d \nSCALARS density float\nLOOKUP_TABLE default\n%b\nVECTORS cell_centered_B float\n%b"
        % (values[0].size, np.ones(values[0].size, ">f4").tobytes(), np.moveaxis(values, 0, -1).astype(">f4").tobytes())
    )
    return path


def athena(folder, ghosts=0):
    return _athena_file(folder / "Turb.0003.vtk", (PATCHES[0].values(ghosts), PATCHES[0].edges(ghosts)))


def athena_ranks(folder, ghosts=0):
    """Each MPI rank writes into its own folder, and a refined level below that. This returns the file of rank 5."""
    for number, block in enumerate(BLOCKS):
        rank, level = number % 8, "lev1" if block.level else ""
        name = "-".join(filter(None, ["Turb", f"id{rank}" if rank else "", level]))
        _athena_file(folder / f"id{rank}" / level / f"{name}.0003.vtk", (block.values(ghosts), block.edges(ghosts)))
    return folder / "id5/Turb-id5.0003.vtk"


def _write_vtk(path, parts):
    encoded = (part.astype(">f4").tobytes() if isinstance(part, np.ndarray) else part for part in parts)
    path.write_bytes(b"".join(part.encode() if isinstance(part, str) else part for part in encoded))
    return path


def athena_pp_vtk(folder, ghosts=0):
    """One file for each leaf. This returns that of block 3."""
    for number, block in enumerate(BLOCKS[1:]):
        n = 5 + 2 * ghosts
        parts = ["# vtk DataFile Version 2.0\n# Athena++ data at time=1.500000e+00  cycle=3  variables=bcc \nBINARY\n"]
        parts += [f"DATASET RECTILINEAR_GRID\nDIMENSIONS {n} {n} {n}"]
        for axis, edges in zip("XYZ", block.edges(ghosts) - BOX[:, None] / 2, strict=True):
            parts += [f"\n{axis}_COORDINATES {n} float\n", edges]
        parts += [f"\nCELL_DATA {(n - 1) ** 3}\nVECTORS Bcc float\n", np.moveaxis(block.values(ghosts), 0, -1)]
        _write_vtk(folder / f"Turb.block{number}.out2.00003.vtk", parts)
    return folder / "Turb.block3.out2.00003.vtk"


def rectilinear_vtk(folder, code="PLUTO 4.4", vectors=False, stretch=1, separate=False):
    """Idefix's and PLUTO's."""
    parts = [f"# vtk DataFile Version 2.0\n{code} VTK Data\nBINARY\nDATASET RECTILINEAR_GRID\n"]
    if code.startswith("Idefix"):
        parts += ["FIELD FieldData 2\nGEOMETRY 1 1 int\n", bytes(4), "\nTIME 1 1 float\n", np.array(1.5), "\n"]
    parts += ["DIMENSIONS 9 9 9"]
    for axis, edges in zip("XYZ", PATCHES[0].edges(), strict=True):
        parts += [f"\n{axis}_COORDINATES 9 float\n", edges**stretch]
    parts += ["\nCELL_DATA 512\n"]
    scalars = [[f"\nSCALARS Bx{n} float\nLOOKUP_TABLE default\n", values] for n, values in enumerate(ROOT.T, 1)]
    if separate:
        return [_write_vtk(folder / f"Bx{n}.0003.vtk", parts + own) for n, own in enumerate(scalars, 1)][1]
    vector = ["\nVECTORS 3D_Magnetic_Field float\n", ROOT.transpose(2, 1, 0, 3)]
    return _write_vtk(folder / "data.0003.vtk", sum([vector] if vectors else scalars, parts))


def pluto(folder, geometry="CARTESIAN"):
    lines = [f"# GEOMETRY:   {geometry}"]
    for edges in PATCHES[0].edges():
        lines += ["8", *(f" {n} {low:e} {high:e}" for n, (low, high) in enumerate(itertools.pairwise(edges), 1))]
    (folder / "grid.out").write_text("\n".join(lines) + "\n")
    (folder / "dbl.out").write_text("3 1.5e+00 1e-04 30 single_file little rho Bx1 Bx2 Bx3\n")
    (folder / "definitions.h").write_text(
        "#define UNIT_LENGTH  CONST_pc\n#define UNIT_DENSITY 1.e-24 /* g/cm^3 */\n#define UNIT_VELOCITY (100*1.e3)\n"
    )
    np.concatenate([np.ones((1, 8, 8, 8)), ROOT.T]).astype("<f8").tofile(path := folder / "data.0003.dbl")
    return path


def openpmd(folder, geometry="cartesian"):
    """In units of 1 µG and 1 pc."""
    with h5py.File(path := folder / "fields.h5", "w") as file:
        file.attrs.update(openPMD="1.1.0", basePath="/data/%T/", meshesPath="fields/")
        for name, unit in (("B", [0, 1, -2, -1, 0, 0, 0]), ("E", [1, 1, -3, -1, 0, 0, 0])):
            record = file.create_group(f"data/300/fields/{name}")
            record.attrs.update(
                geometry=geometry, dataOrder="C", axisLabels=np.array([*"zyx"], "S"), unitDimension=unit
            )
            record.attrs.update(gridSpacing=BOX[::-1] / 8, gridGlobalOffset=[0.0] * 3, gridUnitSI=PARSEC / 100)
            for axis, values in zip("xyz", ROOT.T, strict=True):
                record[axis] = values if name == "B" else -values
                record[axis].attrs.update(position=[0.5] * 3, unitSI=1e-10)
        file["data/300"].attrs["time"] = 1.5
    return path


def smilei(folder):
    """openPMD with a record for each component, in the iteration itself. Both ends of each axis are written."""
    with h5py.File(path := folder / "Fields0.h5", "w") as file:
        file.attrs.update(openPMD="1.0.0", basePath="/data/%T/", meshesPath="")
        for name, unit in (("B", [0, 1, -2, -1, 0, 0, 0]), ("E", [1, 1, -3, -1, 0, 0, 0])):
            for axis, values in zip("xyz", np.moveaxis(ROOT, -1, 0), strict=True):
                record = file.create_dataset(f"data/0000000300/{name}{axis}_m", data=np.pad(values, (0, 1), "wrap"))
                record.attrs.update(geometry="cartesian", dataOrder="C", axisLabels=np.array([*"xyz"], "S"))
                record.attrs.update(gridSpacing=BOX / 8, gridGlobalOffset=BOX / 16, gridUnitSI=PARSEC / 100)
                record.attrs.update(position=[0.0] * 3, unitSI=1e-10, unitDimension=unit)
    return path
