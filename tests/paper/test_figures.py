"""What the figures draw is what was measured."""

import numpy as np
import pytest
from matplotlib.colors import to_hex
from support.commands import ROOT

from replicate.analysis.running import running
from replicate.drawing import style
from replicate.paper.cells import BY_RIGIDITY
from replicate.paper.figures import figure_06, figure_07
from replicate.paper.workspace import Workspace


@pytest.mark.parametrize("module", [figure_06, figure_07])
def test_the_gyrations_are_drawn_as_they_were_measured(module):
    data, spec = Workspace(ROOT), BY_RIGIDITY[-1]
    measured = running(data.load(spec), "perp").value
    lines = (line for axes in module.draw(data).axes for line in axes.lines)
    drawn = [
        y for line in lines if line.get_color() == style.RIGIDITY_COLOURS[spec.rg] and len(y := line.get_ydata()) > 2
    ]
    assert all(np.isin(y[np.isfinite(y)], measured).all() for y in drawn)
    assert max(np.count_nonzero(np.diff(y < 0)) for y in drawn) > 20


def test_no_colour_has_two_meanings():
    colours = [to_hex(colour) for colour in (*style.ETA_COLOURS.values(), *style.RIGIDITY_COLOURS.values())]
    assert len(set(colours)) == len(colours)
