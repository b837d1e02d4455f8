"""What a user's own field may do to a result: warnings that need no simulation, and notes."""

from collections.abc import Iterator

from replicate.runs.parameters import Parameters
from replicate.turbulence.cube import CubeFacts

# A swap of two axes gives about 0.45, and differences on a staggered mesh 0.1 to 0.2.
_LARGE_DIVERGENCE, _MENDABLE_DIVERGENCE = 0.3, 0.1
_LARGE_SEAM, _NO_SEAM = 1.5, 1e-3


def no_diffusion_across(parameters: Parameters) -> str | None:
    """Why there is no λ⊥, or no κ_FL, however long the run."""
    slab = parameters.slab_fraction
    if not parameters.field_lines:
        retraced = (
            "in pure slab turbulence the motion across B0 is subdiffusive, as particles retrace their field lines"
        )
        return (
            f"{retraced}: there is no λ⊥ unless slab_fraction is below 1, but λ∥ is not affected" if slab == 1 else None
        )
    if slab == 0:
        return "in pure 2D turbulence field lines keep to closed flux surfaces, and have no κ_FL: raise slab_fraction"
    if slab == 1 and not parameters.power_spectrum.reaches_zero:
        return (
            "slab field lines are subdiffusive unless E(0) > 0, and have no κ_FL: use the spectrum bend-over with q = 0"
        )
    return None


def faults(parameters: Parameters) -> Iterator[str]:
    if reason := no_diffusion_across(parameters):
        yield reason
    spectrum, composite = parameters.power_spectrum, parameters.composite
    if composite and composite.slab_fraction and parameters.field == "grid":
        period = composite.slab_period(spectrum)
        if period < parameters.t_max and (parameters.field_lines or spectrum.reaches_zero):
            yield f"the slab repeats every {period:.3g} along B0, within reach of t_max: use the field harmonic"
    if cube := parameters.cube:
        yield from _of_cube(cube)
        cell = (parameters.box or 0) / cube.shape[0]
        if parameters.rg < cell and not (parameters.subgrid or parameters.field_lines):
            yield (
                f"rg = {parameters.rg:g} is below the cell size of {cell:.3g}, so the waves that would scatter it are "
                "missing: add --subgrid, or raise rg"
            )
    elif parameters.rg < spectrum.shortest_wavelength / 2 and not parameters.field_lines:
        yield (
            f"the spectrum ends at a wavelength of {spectrum.shortest_wavelength:.3g}, and lacks waves that would "
            f"scatter rg = {parameters.rg:g}: extend the table to k = {20 / parameters.rg:.2g}, or raise rg"
        )


def _of_cube(cube: CubeFacts) -> Iterator[str]:
    if cube.best_divergence < cube.divergence / 2 and cube.divergence > _MENDABLE_DIVERGENCE:
        yield (
            f"the cube's relative divergence is {cube.divergence:.2f}, but {cube.best_divergence:.2g} if its axes are "
            f"stored in the order ({', '.join(cube.best_axes)}): pass --axes {cube.best_axes}"
        )
    elif cube.divergence > _LARGE_DIVERGENCE:
        yield (
            f"the cube's relative divergence is {cube.divergence:.2f}, and no order of its axes mends that: "
            "check that it holds B, in cells of equal sides"
        )
    if broken := [axis for axis, seam in zip("xyz", cube.seams, strict=True) if seam > _LARGE_SEAM]:
        yield (
            f"the cube is not periodic along {' and '.join(broken)}: B jumps {max(cube.seams):.2g} times as much "
            "across its faces as between its planes, and that scatters particles: use a whole periodic box"
        )
    if repeated := [axis for axis, seam in zip("xyz", cube.seams, strict=True) if seam < _NO_SEAM]:
        yield f"the cube's last plane repeats its first along {' and '.join(repeated)}: leave it out, to be periodic"


def notes(parameters: Parameters) -> Iterator[str]:
    if parameters.cube:
        yield (
            f"there is only one field, so the errors come from {parameters.realisations} independent groups of "
            f"{'lines' if parameters.field_lines else 'particles'}, and leave out the variance between fields"
        )
        if subgrid := parameters.generated_spectrum:
            added = sum(map(subgrid.level_variance, range(parameters.levels)))
            longest = subgrid.longest_wavelength
            yield f"the subgrid adds {added:.2g} Brms² in waves shorter than {longest:.3g}, which rg and η leave out"
    diverges = parameters.q <= (0 if parameters.slab_fraction is None else 1) and parameters.slab_fraction != 1
    if parameters.spectrum == "bend-over" and diverges:
        longest = parameters.power_spectrum.longest_wavelength
        yield f"with q = {parameters.q:g}, the motion across B0 depends on the longest wave, here {longest:.3g} l"
