"""The adaptive fifth-order pair of Dormand & Prince (1980, J. Comput. Appl. Math. 6, 19)."""

import numpy as np

from replicate.arrays import Floats
from replicate.transport.motion import ANCHOR_STEPS, Field, Method, Motion

_STAGES = (
    (1 / 5,),
    (3 / 40, 9 / 40),
    (44 / 45, -56 / 15, 32 / 9),
    (19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729),
    (9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656),
    (35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84),
)
_ERROR = (71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40)


def slope(field: Field, motion: Motion, state: Floats) -> Floats:
    """d(r, v)/dt: (v, Ω v × B) for a particle, and (B, 0) or (B/|B|, 0) for a field line."""
    position, velocity = state
    b = field(position)
    if motion.method is Method.DOPRI5:
        return np.array([velocity, motion.omega * np.cross(velocity, b, axis=0)])
    if motion.method is Method.UNIT_FIELD_LINE:
        b = b / np.linalg.norm(b, axis=0)
    return np.array([b, np.zeros_like(b)])


def dopri5(
    field: Field, motion: Motion, position: Floats, velocity: Floats, trial: Floats, duration: float
) -> tuple[Floats, Floats, Floats]:
    """Integrate over `duration`, each particle with its own step. Returns r, dr/dt and the next trial step.

    A step is accepted if no component of its error in Ω r or in v exceeds the tolerance. The next is
    0.9 (error/tolerance)^(−3/16) times as long: close to the usual −1/5, and made of square roots.
    """
    shortest, longest = 1e-4 * motion.step, ANCHOR_STEPS * motion.step
    state = np.array([position, velocity])
    first = slope(field, motion, state)
    remaining = np.full(trial.shape, duration)
    while (remaining > 0).any():
        h = np.minimum(trial, remaining)
        k = [first]
        for weights in _STAGES:
            ahead = state + h * np.tensordot(weights, k, 1)
            k.append(slope(field, motion, ahead))
        error = np.abs(h * np.tensordot(_ERROR, k, 1)).max(axis=1)
        excess = np.maximum(error[0] * motion.omega, error[1]) / motion.tolerance

        reject = (excess > 1) & (h > shortest)
        state, first = np.where(reject, state, ahead), np.where(reject, first, k[-1])
        remaining = np.where(reject, remaining, remaining - h)
        growth = np.clip(0.9 * np.maximum(excess, 1e-10) ** (-3 / 16), 0.2, 5)
        # A step cut short to land on the end says nothing against the longer one.
        trial = np.where(reject | (h >= trial), np.clip(h * growth, shortest, longest), trial)
    return state[0], first[0], trial
