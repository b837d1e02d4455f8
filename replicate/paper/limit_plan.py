"""The runs that test whether λ⊥/λ∥ has a limit at low rigidity, and the rules that were set before they began.

One entry at rg = 2.67e-5 is compared with what each form predicts. Its λ⊥ is read in the usual window, and in one
that is `EARLIER`, which has a smaller error but can overstate λ⊥. A series at γ = 3/2 tests whether a second term goes
as rg^(2−γ). A form fails if what is measured has a chance below `LEAST_CHANCE` under it.

The plan fitted two terms and a power law below rg = 0.1, and a constant below 0.001. The other ranges of
paper/ratio_forms.py are not part of it. The number of seeds was fixed from the error of the first two, for 6% in all.
"""

from dataclasses import replace

from replicate.paper.catalogue import cell, variant

ETA = 0.5
LOWEST_RG = 2.67e-5
EARLIER = 0.25
LEAST_CHANCE = 0.01

# The longest step and the shortest run that draw no warning. Sixteen particles fill a vector register.
_THRIFTY = {"dt": 0.5, "levels": 14, "t_max": 20200, "particles": 32, "realisations": 2}
_COMMON = {"edition": 2, "keep": 4}
POOL = cell(LOWEST_RG, ETA).name
PARTS = tuple(
    replace(variant(LOWEST_RG, ETA, f"stage{number}", **_THRIFTY, **_COMMON), part_of=POOL) for number in range(1, 15)
)

_PARTICLES = {0.089: 16384, 0.0534: 16384, 0.0267: 8192, 0.0178: 8192, 8.9e-3: 4096, 4.45e-3: 2048, 2.67e-3: 1024}
_PARTICLES |= {8.9e-4: 256, 4.45e-4: 128}
KRAICHNAN = tuple(variant(rg, ETA, "gamma1.5", gamma=1.5, particles=n, **_COMMON) for rg, n in _PARTICLES.items())

QUEUE = (*KRAICHNAN[:7], *PARTS[:2], KRAICHNAN[7], *PARTS[2:4], KRAICHNAN[8], *PARTS[4:])
