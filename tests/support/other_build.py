"""A stand-in for the compiled module, which hands each call to the same code as another compiler built it."""

import subprocess
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from replicate.transport.layout import LEVEL, MODE, FieldKind
from support.commands import shell


class OtherBuild:
    def __init__(self, folder, settings, emulator):
        source = Path(__file__).with_name("standalone")
        shell("cmake", "-S", source, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", *settings)
        shell("cmake", "--build", folder, "--parallel", 2)
        self.process = subprocess.Popen(
            [*emulator, folder / "standalone"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.offered = self.process.stdout.readline().decode().split()

    def instruction_sets(self):
        return self.offered

    @staticmethod
    def Field(kind, terms, words, cube, mean_field):
        term = MODE if kind in (FieldKind.HARMONIC, FieldKind.ANCHORED_HARMONIC) else LEVEL
        count = terms.nbytes // term.itemsize
        return SimpleNamespace(with_step=lambda step: (terms, words, cube, count, step, float(mean_field), kind))

    def advance(self, name, field, method, step, omega, tolerance, intervals, *filled):
        motion = map(float, (step, omega, tolerance))
        counts = filled[0].shape[1], len(intervals)
        self._call(name, "advance", (*field.with_step(float(step)), method, *motion, *counts, intervals), filled)

    def sample(self, name, field, position, values):
        self._call(name, "sample", (*field.with_step(np.inf), position.shape[1], position), [values])

    def synthesise(self, name, modes, places, basis, factor, packed, nodes):
        per_plane, per_row = (stride // nodes.itemsize for stride in nodes.strides[:2])
        counts = len(modes), len(places), *basis.shape
        given = modes, places, basis, *counts, float(factor), int(packed), per_plane, per_row
        self._call(name, "synthesise", given, [nodes])

    def _call(self, name, call, given, filled):
        assert name in self.offered
        for argument in (f"{name}\0".encode(), f"{call}\0".encode(), *given, *filled):
            data = np.asarray(argument).tobytes()
            self.process.stdin.write(np.int64(len(data)).tobytes() + data)
        self.process.stdin.flush()
        for array in filled:
            assert self.process.stdout.readinto(array.data) == array.nbytes, "the program stopped"
