// All the physics, written once for CPU and GPU. Include layout.h and a lanes header first:
// it supplies KERNEL, APART, UNROLL, LANES, the types Real, Wide, Word and Mask, and their functions.

#include "vectors.h"
#include "field.h"
#include "boris.h"
#include "dopri5.h"

// Splitting `steps` at a multiple of ANCHOR_STEPS does not change a bit of the result.
template <Method method, class Field>
KERNEL void advance(Field* fields, Particle* particles, int flock, Motion motion, long long steps) {
  for (; steps > 0; steps -= ANCHOR_STEPS) {
    const int batch = steps < ANCHOR_STEPS ? (int)steps : ANCHOR_STEPS;
    for (int r = 0; r < flock; ++r) fields[r].anchor(particles[r].position);
    if constexpr (method == BORIS) boris(fields, particles, flock, motion, batch);
    else dopri5<method>(*fields, *particles, motion, batch);  // a flock of one
  }
}
