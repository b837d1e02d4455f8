"""The benchmark's sections, each printed as a Markdown table."""

import sys

from benchmarks import calls, convergence, gpu, limits, physics, resources, steps

SECTIONS = {
    section.__name__: section
    for section in (
        *(calls.calls, calls.three_per_cent),
        *(steps.speed, limits.limits, steps.own_fields),
        *(resources.scaling, resources.memory, resources.cluster),
        *(physics.bias, physics.agreement, physics.bend_over, physics.cube, physics.plane),
        convergence.convergence,
        gpu.gpu,
    )
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(SECTIONS):
        sys.exit(f"Choose sections from: {', '.join(SECTIONS)}.")
    for name in sys.argv[1:] or [name for name in SECTIONS if name != "gpu"]:
        SECTIONS[name]()
        sys.stdout.flush()
