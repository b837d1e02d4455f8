"""The reference backend: the method as written, in double precision."""

import numpy as np

from replicate.arrays import Integers
from replicate.transport.boris import boris_step
from replicate.transport.dopri5 import dopri5
from replicate.transport.motion import ANCHOR_STEPS, Array, Field, Method, Motion, Particles, Tracer


class NumpyTracer(Tracer):
    def __init__(self, field: Field, motion: Motion) -> None:
        self.field, self.motion = field, motion

    def field_at(self, position: Array, field_of: Array = None) -> Array:
        return self.field(position)

    def advance(self, particles: Particles, intervals: Integers, field_of: Array = None) -> tuple[Array, Array]:
        positions, velocities = [], []
        for steps in intervals:
            for done in range(0, steps, ANCHOR_STEPS):
                self._advance_batch(particles, min(ANCHOR_STEPS, steps - done))
            positions.append(particles.position.copy())
            velocities.append(particles.velocity.copy())
        return np.array(positions), np.array(velocities)

    def _advance_batch(self, particles: Particles, steps: int) -> None:
        field, motion = self.field, self.motion
        position, velocity = particles.position, particles.velocity.astype(float)
        if motion.method is Method.BORIS:
            for _ in range(steps):
                position, velocity = boris_step(field, motion, position, velocity)
        else:
            trial = particles.trial_step.astype(float)
            position, velocity, trial = dopri5(field, motion, position, velocity, trial, steps * motion.step)
            particles.trial_step[:] = trial
        particles.position[:], particles.velocity[:] = position, velocity
