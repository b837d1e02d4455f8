// All the physics, written once for CPU and GPU. Include layout.h and a lanes header first:
// it supplies KERNEL, APART, UNROLL, LANES, known_levels, the types Real, Wide, Word and Mask, and their functions.

#include "vectors.h"
#include "field.h"
#include "boris.h"
#include "dopri5.h"

// Splitting `steps` at a multiple of ANCHOR_STEPS does not change a bit of the result, with either solver.
KERNEL int steps_to_anchor(long long steps) { return steps < ANCHOR_STEPS ? (int)steps : ANCHOR_STEPS; }

template <class Field>
KERNEL void advance_by_boris(Field* fields, Particle* particles, int flock, Motion motion, long long steps) {
  for (; steps > 0; steps -= ANCHOR_STEPS) {
    for (int r = 0; r < flock; ++r) fields[r].anchor(particles[r].position);
    boris(fields, particles, flock, motion, steps_to_anchor(steps));
  }
}

// How far one particle of the adaptive solver has come through the intervals between its samples.
struct Progress {
  long long sample = -1, steps_left = 0;

  // Calls `store(sample)` for each that is due. Returns the steps to the next anchor, or zero at the end.
  template <class Store>
  KERNEL int next(const long long* intervals, long long samples, Store store) {
    while (steps_left <= 0 && sample < samples) {
      if (sample >= 0) store(sample);
      steps_left = ++sample < samples ? intervals[sample] : 0;
    }
    const int steps = steps_to_anchor(steps_left);
    steps_left -= steps;
    return steps;
  }
};
