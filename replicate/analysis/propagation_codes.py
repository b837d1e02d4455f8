"""Our diffusion coefficients as the settings of propagation codes. Each code's form was read in the source it names."""

from typing import NamedTuple

import numpy as np

from replicate.analysis.symbols import INDICES
from replicate.arrays import Floats

_REFERENCE = 4.0  # in GV: CRPropa fixes this, and the other two codes' examples use it
_CRPROPA_UNIT = 6.1e28  # in cm²/s


class Settings(NamedTuple):
    """What to paste into a code, and the κ that it then has at v = c, for each axis that it describes."""

    notes: list[str]
    lines: list[str]
    kappas: dict[str, Floats]
    comment: str = "# {}"


def _rounded(number: float) -> float:
    """Round as the settings are printed, so that the misfit is that of what is pasted."""
    return float(f"{number:.4g}")


def _power_law(rigidity: Floats, kappa: Floats) -> tuple[float, float]:
    """κ at the reference rigidity and its slope, by least squares on ln κ."""
    slope, log = np.polyfit(np.log(rigidity / _REFERENCE), np.log(kappa), 1)
    return _rounded(np.exp(log)), _rounded(slope)


def dragon2(rigidity: Floats, kappas: dict[str, Floats], isotropic: str) -> Settings:
    """DRAGON2's input.cc and diffusion.cc have D = D0 β^etaT (ρ/DiffRefRig)^Delta, in 1e28 cm²/s and GV."""
    laws = {axis: _power_law(rigidity, kappa) for axis, kappa in kappas.items()}

    def tags(axis: str, names: tuple[str, str, str], indent: str) -> list[str]:
        values = laws[axis][0] / 1e28, laws[axis][1], 1
        return [f'{indent}<{name} value="{value:.4g}" />' for name, value in zip(names, values, strict=True)]

    lines = [
        '<Diffusion type="Constant">',
        f'  <DiffRefRig value="{_REFERENCE:g}" />',
        *tags(isotropic, ("D0_1e28", "Delta", "etaT"), "  "),
        "  <AnisotropicDiffusion>",
        *tags("par", ("DPar_1e28", "DeltaPar", "etaTPar"), "    "),
        *tags("perp", ("DPerp_1e28", "DeltaPerp", "etaTPerp"), "    "),
        "  </AnisotropicDiffusion>",
        "</Diffusion>",
    ]
    notes = [
        "For DRAGON2 (DRAGON2-Beta_version, commit cd58870); checked against its source, and not run.",
        f"AnisotropicDiffusion needs a 3D grid. Delete it for an isotropic run, which then uses κ{INDICES[isotropic]}.",
    ]
    fitted = {axis: height * (rigidity / _REFERENCE) ** slope for axis, (height, slope) in laws.items()}
    return Settings(notes, lines, fitted, "<!-- {} -->")


def galprop(rigidity: Floats, kappas: dict[str, Floats], isotropic: str) -> Settings:
    """GALPROP's D_xx.cc has D = D0_xx β^D_eta at D_rigid_ref, and a slope to each side of D_rigid_br (cm²/s, MV)."""
    log_kappa = np.log(kappas[isotropic])

    def terms(at: Floats, knee: float) -> Floats:
        above = np.maximum(np.log(at / knee), 0) - max(np.log(_REFERENCE / knee), 0)
        return np.column_stack([np.ones_like(at), np.log(at / _REFERENCE) - above, above])

    def squared_misfit(knee: float) -> float:
        return float(np.linalg.lstsq(terms(rigidity, knee), log_kappa)[1].sum())

    knee = min(map(_rounded, rigidity[2:-2]), key=squared_misfit)
    log, *slopes = np.linalg.lstsq(terms(rigidity, knee), log_kappa)[0]
    height, low, high = map(_rounded, (np.exp(log), *slopes))
    values = {"D0_xx": height, "D_rigid_ref": 1e3 * _REFERENCE, "D_rigid_br": 1e3 * knee}
    values |= {"D_g_1": low, "D_g_2": high, "D_eta": 1}
    notes = [
        "For GALPROP 56.0.2870, with diff_reacc 0 or 1; checked against its source, and not run.",
        f"GALPROP is isotropic, and this is κ{INDICES[isotropic]}.",
    ]
    fitted = np.exp(terms(rigidity, knee) @ [np.log(height), low, high])
    return Settings(notes, [f"{name:<21}= {value:.4g}" for name, value in values.items()], {isotropic: fitted})


def crpropa(rigidity: Floats, kappas: dict[str, Floats], isotropic: str) -> Settings:
    """CRPropa's DiffusionSDE.cpp has κ∥ = scale 6.1e24 m²/s (E/q / 4 GV)^alpha, and κ⊥ = epsilon κ∥."""
    alpha = min(_power_law(rigidity, kappas["par"])[1], 2)  # CRPropa refuses more, and an epsilon above 1
    shape = _CRPROPA_UNIT * (rigidity / _REFERENCE) ** alpha
    scale = _rounded(np.exp(np.log(kappas["par"] / shape).mean()))
    epsilon = min(_rounded(np.exp(np.log(kappas["perp"] / (scale * shape)).mean())), 1)
    notes = [
        "For sde = crpropa.DiffusionSDE(field) in CRPropa 3.2.1, where field is the mean field alone.",
        "CRPropa takes v = c, and gives κ⊥ the slope of κ∥.",
    ]
    lines = [f"sde.setScale({scale:.4g})", f"sde.setAlpha({alpha:.4g})", f"sde.setEpsilon({epsilon:.4g})"]
    return Settings(notes, lines, {"par": scale * shape, "perp": epsilon * scale * shape})


CODES = {"dragon2": dragon2, "galprop": galprop, "crpropa": crpropa}
