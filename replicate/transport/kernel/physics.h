// All the physics, written once for CPU and GPU. Include layout.h and a lanes header first:
// it supplies KERNEL, UNROLL, LANES, the types Real, Wide, Word and Mask, and their functions.

#include "vectors.h"
#include "grid_field.h"
#include "harmonic_field.h"
#include "boris.h"
#include "dopri5.h"

// Splitting `steps` at a multiple of ANCHOR_STEPS does not change a bit of the result.
template <Method method, class Field>
KERNEL void advance(Field& field, Particle& particle, Motion motion, long long steps) {
  for (; steps > 0; steps -= ANCHOR_STEPS) {
    const int batch = steps < ANCHOR_STEPS ? (int)steps : ANCHOR_STEPS;
    field.anchor(particle.position);
    if constexpr (method == BORIS) boris(field, particle, motion, batch);
    else dopri5<method>(field, particle, motion, batch);
  }
}
