"""The reference backend: the method as written, in double precision."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from replicate.transport.boris import boris_step
from replicate.transport.dopri5 import dopri5
from replicate.transport.motion import ANCHOR_STEPS, Array, Field, Method, Motion, Particles


class NumpyTracer:
    xp: Any = np

    def __init__(self, field: Field, motion: Motion) -> None:
        self.field = field
        self.motion = motion

    def to_host(self, array: Array) -> NDArray[Any]:
        return np.asarray(array)

    def field_at(self, position: Array) -> Array:
        return self.field(position)

    def advance(self, particles: Particles, intervals: NDArray[np.int64]) -> tuple[Array, Array]:
        field, motion = self.field, self.motion
        position = particles.position
        velocity, trial = particles.velocity.astype(float), particles.trial_step.astype(float)
        positions, velocities = [], []
        for steps in intervals:
            if motion.method is Method.BORIS:
                for _ in range(steps):
                    position, velocity = boris_step(field, motion, position, velocity)
            else:
                for done in range(0, steps, ANCHOR_STEPS):
                    duration = min(ANCHOR_STEPS, steps - done) * motion.step
                    position, velocity, trial = dopri5(field, motion, position, velocity, trial, duration)
            positions.append(position)
            velocities.append(velocity)
        samples = np.array(positions), np.array(velocities, np.float32)
        particles.position[:], particles.velocity[:], particles.trial_step[:] = position, velocity, trial
        return samples
