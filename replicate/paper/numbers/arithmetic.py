"""The numbers in the text that need no simulation: unit conversions and the size of the grids."""

import math
from collections.abc import Iterator

from astropy import constants, units

from replicate.analysis.plateau import von_mises_fisher_plateau
from replicate.paper.verdicts import Comparison, arithmetic
from replicate.runs.physical import read_physical
from replicate.turbulence.grid import LARGE_TILE
from replicate.turbulence.spectrum import PowerLaw
from replicate.turbulence.tile import CELLS_PER_LONGEST_WAVE

B_RMS, LC = "4 uG", "30 pc"


def comparisons() -> Iterator[Comparison]:
    yield from _conversions()
    yield from _single_grid()
    yield from _nested_grids()
    for eta, printed in ((0.1, "0.81"), (0.2, "0.66"), (0.5, "0.43"), (0.8, "0.36")):
        yield arithmetic("Section 3.1", f"predicted A at eta={eta}", von_mises_fisher_plateau(eta), printed)


def _conversions() -> Iterator[Comparison]:
    longest = PowerLaw().longest_wavelength
    yield arithmetic("Section 2.1", "Lmax/Lc", longest, "5")
    yield arithmetic("Section 2.1", "rg in pc at 1 PV", read_physical("1 PV", B_RMS, LC).gyroradius.value, "0.270")
    for source, rigidity, printed in (
        ("Abstract", "10 TV", "10^-4"),
        ("Section 1", "10 PV", "10^-1"),
        ("Section 3.1", "1 PV", "8.9e-3"),
        ("Section 4", "300 TV", "3e-3"),
        ("Section 4", "1 GV", "10^-8"),
    ):
        yield arithmetic(source, f"rg/Lc at {rigidity}", read_physical(rigidity, B_RMS, LC).rg, printed)
    yield arithmetic("Section 2.2", "rg/Lmax at 10 TV", read_physical("10 TV", B_RMS, LC).rg / longest, "1.78e-5")
    yield arithmetic("Section 4", "U/c at 2 km/s", float(2 * units.km / units.s / constants.c), "6.7e4")
    light_crossing = units.Quantity(LC) / constants.c
    yield arithmetic("Section 4", "3e16 s in Lc/c", float(3e16 * units.s / light_crossing), "10^7")


def _single_grid() -> Iterator[Comparison]:
    """The paper's stated inputs are a box of 4 Lmax, waves down to rg/10, and two nodes a wave."""
    needed = 4 * 10 * 2 / 1.78e-5
    side = 2 ** math.ceil(math.log2(needed))
    yield arithmetic("Section 2.2", "nodes a side needed", needed, "4494382")
    yield arithmetic("Section 2.2", "nodes a side for the FFT", side, "8388608")
    yield arithmetic("Section 2.2", "nodes in all", side**3, "590295810358705651712")
    yield arithmetic("Section 2.2", "memory in PB", side**3 * 3 * 8 / 1e15, "1.41671e7")


def _nested_grids() -> Iterator[Comparison]:
    edge = PowerLaw().level_edge
    for level, printed in {0: ("40", "5", "2"), 1: ("16", "2", "0.8"), 15: ("4.3e-5", "5.4e-6", "2.1e-6")}.items():
        ours = (edge(level) * LARGE_TILE / CELLS_PER_LONGEST_WAVE, edge(level), edge(level + 1))
        for name, value, text in zip(("box", "longest wave", "shortest wave"), ours, printed, strict=True):
            yield arithmetic("Section 2.2", f"{name} of level {level}", value, text)
