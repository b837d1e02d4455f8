"""The Boris push: second order, and exact in speed (Boris 1970; the paper's Section 2.2.3)."""

import numpy as np

from replicate.arrays import Floats
from replicate.transport.motion import Field, Motion


def boris_step(field: Field, motion: Motion, position: Floats, velocity: Floats) -> tuple[Floats, Floats]:
    """One step h of dr/dt = v, dv/dt = Ω v × B.

    r½ = r + v h/2
    t  = Ω B(r½) h/2
    v′ = v + 2 (v + v × t) × t / (1 + t²)
    r′ = r½ + v′ h/2
    """
    midpoint = position + velocity * motion.step / 2
    t = field(midpoint) * motion.omega * motion.step / 2
    turn = np.cross(velocity + np.cross(velocity, t, axis=0), t, axis=0)
    velocity = velocity + 2 * turn / (1 + (t * t).sum(axis=0))
    return midpoint + velocity * motion.step / 2, velocity
