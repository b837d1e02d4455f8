"""The compiled backend: one SIMD register of particles at a time."""

import numpy as np

from replicate.arrays import Integers
from replicate.compiled import chosen_instruction_set, core
from replicate.transport.layout import kernel_field
from replicate.transport.motion import Array, Field, Motion, Particles, Tracer


class CpuTracer(Tracer):
    def __init__(self, field: Field, motion: Motion, instruction_set: str | None = None) -> None:
        data = kernel_field(field)
        self.motion = motion
        self.instruction_set = instruction_set or chosen_instruction_set()
        self.field = core.Field(int(data.kind), data.terms.view(np.uint8), data.words, data.cube, data.mean_field)

    def field_at(self, position: Array, field_of: Array = None) -> Array:
        values = np.empty(position.shape, np.float32)
        core.sample(self.instruction_set, self.field, np.ascontiguousarray(position, float), values)
        return values

    def advance(self, particles: Particles, intervals: Integers, field_of: Array = None) -> tuple[Array, Array]:
        shape = (len(intervals), *particles.position.shape)
        sampled = np.empty(shape), np.empty(shape, np.float32)
        motion = int(self.motion.method), self.motion.step, self.motion.omega, self.motion.tolerance
        core.advance(self.instruction_set, self.field, *motion, intervals, *vars(particles).values(), *sampled)
        return sampled
