// The passes over a tile's modes that took NumPy longer than drawing them. A complex number is its two parts.
#pragma once
#include <algorithm>
#include <cmath>

#include "arrays.h"

// From normal deviates by (part, component, mode): takes away what lies along each wavevector, and scales the rest.
inline void make_transverse(Array<const double, 2, 3, -1> drawn, Array<const long long, 3, -1> waves,
                            Array<const double, -1> inverse_squares, Array<const double, -1> amplitudes,
                            Array<double, 3, -1, 2> modes) {
  const size_t count = amplitudes.size();
  require(drawn.shape(2) == count && waves.shape(1) == count && inverse_squares.size() == count &&
              modes.shape(1) == count,
          "array shapes disagree");
  const long long* const wave = waves.data();
  const double *const inverse_square = inverse_squares.data(), *const amplitude = amplitudes.data();
  double* const out = modes.data();
  for (size_t n = 0; n < count; ++n) {
    const double k[3] = {(double)wave[n], (double)wave[count + n], (double)wave[2 * count + n]};
    for (int part = 0; part < 2; ++part) {
      const double* const b = drawn.data() + 3 * part * count + n;
      const double along = k[0] * b[0] + k[1] * b[count] + k[2] * b[2 * count];
      for (int axis = 0; axis < 3; ++axis)
        out[2 * (axis * count + n) + part] = (b[axis * count] - k[axis] * along * inverse_square[n]) * amplitude[n];
    }
  }
}

// |z| = larger √(1 + ratio²), with the sum under the root rounded once. Splitting the ratio makes its square exact.
inline void magnitudes(Array<const double, -1, 2> numbers, Array<double, -1> found) {
  require(numbers.shape(0) == found.size(), "array shapes disagree");
  const double* const z = numbers.data();
  double* const out = found.data();
  for (size_t n = 0, count = found.size(); n < count; ++n) {
    const double x = std::fabs(z[2 * n]), y = std::fabs(z[2 * n + 1]), larger = std::max(x, y);
    const double ratio = std::min(x, y) / std::max(larger, 5e-324), square = ratio * ratio, total = 1 + square;
    const double scaled = ratio * 134217729, high = scaled - (scaled - ratio), low = ratio - high;
    const double lost = (square - (total - 1)) + ((high * high - square) + 2 * high * low + low * low);
    out[n] = larger * std::sqrt(total + lost);
  }
}
