"""The least time that this processor's arithmetic and memory allow for the two like-for-like steps."""

import os
import subprocess
import tempfile
from pathlib import Path

from benchmarks.steps import compared_instruction_sets, title_of
from replicate.paper.formats import markdown
from replicate.transport.motion import ANCHOR_STEPS

# The bytes of a register, and the compiler's flags.
_TARGETS = {"avx512": (64, ["-mavx512f", "-mfma"]), "avx2": (32, ["-mavx2", "-mfma"])}
# A wave takes three for its phase, three for its sine and three for its amplitude, and six more at each anchor.
_MULTIPLICATIONS = 1024 * (9 + 6 / ANCHOR_STEPS)
# At rg = 8.9e-5, a straight step in the 16 literal grids reaches 29.2 new cache lines. A cell lies on 5.25.
_NEW_CELLS = 29.2 / 5.25


def limits() -> None:
    rows = []
    for name in compared_instruction_sets():
        width, flags = _TARGETS.get(name, (16, []))
        with tempfile.TemporaryDirectory() as folder:
            source, program = Path(__file__).with_suffix(".cpp"), Path(folder, "limits")
            options = ["-std=c++17", "-O2", "-ffp-contract=fast", f"-DREGISTER_BYTES={width}", *flags]
            subprocess.run([os.environ.get("CXX", "c++"), *options, source, "-o", program], check=True)
            multiply_add, cell = map(float, subprocess.check_output(program).split())
        waves, literal = _MULTIPLICATIONS * multiply_add / (width / 4), _NEW_CELLS * cell
        rows.append([title_of(name), f"{multiply_add:.3f}", f"{waves:.0f}", f"{cell:.1f}", f"{literal:.0f}"])
    print(markdown(["Limit (ns)", "A multiply-add", "1,024 plane waves", "A cell's nodes", "Literal grids"], rows))
