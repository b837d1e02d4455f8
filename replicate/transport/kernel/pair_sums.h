// The sums that every run adds to after each launch, for one unit of work on the host. NumPy's loops over so few
// particles would take as long as their steps. The classes of replicate/measurements/ state each sum.
#pragma once
#include <algorithm>
#include <cmath>
#include <vector>

#include "arrays.h"

typedef Array<const double, -1, 3, -1> Positions;
typedef Array<const float, -1, 3, -1> Velocities;
typedef Array<const long long, 3, -1> Indices;

// Σ term(p), in the order of NumPy's einsum, which made the shipped runs: four 16-byte registers, the last first.
template <class Scalar, class Term>
Scalar sum_as_einsum(size_t count, Term term) {
  constexpr size_t lanes = 16 / sizeof(Scalar);
  Scalar sums[lanes] = {};
  size_t p = 0;
  for (; p + 4 * lanes <= count; p += 4 * lanes)
    for (size_t back = 1; back <= 4; ++back)
      for (size_t lane = 0; lane < lanes; ++lane) sums[lane] += term(p + (4 - back) * lanes + lane);
  for (; p < count; ++p) sums[p % lanes] += term(p);
  if constexpr (lanes == 2) return sums[0] + sums[1];
  else return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// Samples, each paired with a time origin. The rows of `indices` give a pair's lag, sample and origin.
struct Pairs {
  Positions position;
  Velocities velocity;
  Positions first_position;
  Velocities first_velocity;
  Indices indices;
  size_t particles = position.shape(2);

  struct Pair {
    size_t lag, particles;
    const double *end, *start;
    const float *velocity, *first_velocity;

    double moved(int axis, size_t p) const { return end[axis * particles + p] - start[axis * particles + p]; }
  };

  template <class Add>
  void for_each(size_t lags, Add add) const {
    require(first_position.shape(2) == particles && velocity.size() == position.size() &&
                first_velocity.size() == first_position.size(),
            "array shapes disagree");
    for (size_t i = 0; i < indices.shape(1); ++i) {
      const size_t lag = indices(0, i), end = indices(1, i), origin = indices(2, i);
      require(lag < lags && end < position.shape(0) && origin < first_position.shape(0), "no such row");
      add(Pair{lag, particles, &position(end, 0, 0), &first_position(origin, 0, 0), &velocity(end, 0, 0),
               &first_velocity(origin, 0, 0)});
    }
  }

  void add_spread(Array<double, -1, 3, 1> squares, Array<double, -1, 3, 1> products) const {
    for_each(std::min(squares.shape(0), products.shape(0)), [&](const Pair& pair) {
      for (int axis = 0; axis < 3; ++axis) {
        const float *v = pair.velocity + axis * particles, *first = pair.first_velocity + axis * particles;
        const auto square = [&](size_t p) { return pair.moved(axis, p) * pair.moved(axis, p); };
        squares(pair.lag, axis, 0) += sum_as_einsum<double>(particles, square);
        products(pair.lag, axis, 0) += sum_as_einsum<float>(particles, [&](size_t p) { return v[p] * first[p]; });
      }
    });
  }

  void add_mixed(Array<double, -1, 5, 1> sums) const {
    for_each(sums.shape(0), [&](const Pair& pair) {
      double yz = 0, zx = 0, xy = 0, y_vx = 0, x_vy = 0;
      for (size_t p = 0; p < particles; ++p) {
        const double x = pair.moved(0, p), y = pair.moved(1, p), z = pair.moved(2, p);
        yz += y * z, zx += z * x, xy += x * y, y_vx += y * pair.velocity[p], x_vy += x * pair.velocity[particles + p];
      }
      double* row = &sums(pair.lag, 0, 0);
      row[0] += yz, row[1] += zx, row[2] += xy, row[3] += y_vx, row[4] += x_vy;
    });
  }

  void add_height_bins(double rg, Array<const double, -1> edges, Array<double, -1, -1, 3, 1> bins) const {
    require(bins.shape(1) + 1 == edges.size(), "array shapes disagree");
    std::vector<double> found(3 * (edges.size() + 1));  // with a bin below the edges, and one above
    for_each(bins.shape(0), [&](const Pair& pair) {
      std::fill(found.begin(), found.end(), 0.0);
      for (size_t p = 0; p < particles; ++p) {
        const double x = pair.moved(0, p) / rg, y = pair.moved(1, p) / rg, z = pair.moved(2, p) / rg;
        double* bin = &found[3 * edges_below(edges.data(), edges.size(), z * z)];
        bin[0] += 1, bin[1] += std::fabs(z), bin[2] += x * x + y * y;
      }
      double* row = &bins(pair.lag, 0, 0, 0);
      for (size_t i = 0; i < 3 * bins.shape(1); ++i) row[i] += found[3 + i];
    });
  }

  // As std::lower_bound, but without branches, which the processor would mostly guess wrong.
  static size_t edges_below(const double* edges, size_t count, double value) {
    size_t below = 0;
    for (; count > 1; count -= count / 2) below += (edges[below + count / 2 - 1] < value) * (count / 2);
    return below + (edges[below] < value);
  }
};
