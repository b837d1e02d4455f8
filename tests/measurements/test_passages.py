import numpy as np

from replicate.measurements.heights import HEIGHTS, first_passages


def test_a_line_that_comes_back_counts_once():
    height = np.array([0.5, 1, 0.01, 2, 0])  # up, back to the start, further up, and the end of the run
    spread = np.array([1, 2, 900, 900, 0])
    count, found = first_passages(np.stack([height, spread], axis=1)[None, ..., None].astype("f4"))[0].T
    np.testing.assert_array_equal(count, HEIGHTS <= 2)
    np.testing.assert_allclose(found, np.where(HEIGHTS <= 1, 2 * HEIGHTS, 900) * count)
