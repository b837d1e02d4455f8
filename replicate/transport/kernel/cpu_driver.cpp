// Feeds arrays to the physics, a register of particles at a time. Compiled once per instruction set,
// each in its own namespace, so that the linker cannot swap one's code for another's.
#include "cpu_driver.h"

#if defined(USE_AVX512) || defined(USE_AVX2)
#include <immintrin.h>
#endif

namespace DRIVER {
namespace {

#include "lanes_simd.h"
#include "physics.h"

// The particles in one register. Spare lanes repeat the last particle and are not stored.
struct Group {
  long long first, total;

  template <class Lanes, class Scalar>
  KERNEL Lanes load(const Scalar* row) const {
    Lanes lanes;
    if (first + LANES <= total) {
      __builtin_memcpy(&lanes, row + first, sizeof lanes);
    } else {
      Scalar padded[LANES];
      for (int lane = 0; lane < LANES; ++lane) padded[lane] = row[first + lane < total ? first + lane : total - 1];
      __builtin_memcpy(&lanes, padded, sizeof lanes);
    }
    return lanes;
  }
  template <class Lanes, class Scalar>
  KERNEL void store(Lanes lanes, Scalar* row) const {
    if (first + LANES <= total) __builtin_memcpy(row + first, &lanes, sizeof lanes);
    else __builtin_memcpy(row + first, &lanes, (total - first) * sizeof(Scalar));
  }
  template <class Triple, class Scalar>
  KERNEL Triple load_rows(const Scalar* rows) const {
    using Lanes = decltype(Triple::x);
    return {load<Lanes>(rows), load<Lanes>(rows + total), load<Lanes>(rows + 2 * total)};
  }
  template <class Triple, class Scalar>
  KERNEL void store_rows(Triple triple, Scalar* rows) const {
    store(triple.x, rows);
    store(triple.y, rows + total);
    store(triple.z, rows + 2 * total);
  }
};

template <Method method, class Field>
__attribute__((noinline)) void trace(const AdvanceJob& job) {
  Field field(job.field);
  for (Group group = {0, job.particles}; group.first < group.total; group.first += LANES) {
    Particle particle = {group.load_rows<Position>(job.position), group.load_rows<Vector>(job.velocity),
                         group.load<Real>(job.trial_step)};
    for (long long sample = 0; sample < job.samples; ++sample) {
      advance<method>(field, particle, job.motion, job.intervals[sample]);
      group.store_rows(particle.position, job.sampled_position + 3 * sample * group.total);
      group.store_rows(particle.velocity, job.sampled_velocity + 3 * sample * group.total);
    }
    group.store_rows(particle.position, job.position);
    group.store_rows(particle.velocity, job.velocity);
    group.store(particle.trial_step, job.trial_step);
  }
}

template <class Field>
void run_on(const AdvanceJob& job) {
  switch (job.method) {
    case BORIS: return trace<BORIS, Field>(job);
    case DOPRI5: return trace<DOPRI5, Field>(job);
    case FIELD_LINE: return trace<FIELD_LINE, Field>(job);
    case UNIT_FIELD_LINE: return trace<UNIT_FIELD_LINE, Field>(job);
  }
}

template <class Field>
void run_on(const SampleJob& job) {
  Field field(job.field);
  for (Group group = {0, job.points}; group.first < group.total; group.first += LANES) {
    field.anchor(group.load_rows<Position>(job.position));
    group.store_rows(field.at(zero_vector()), job.values);
  }
}

template <class Job>
void choose_field(const Job& job) {
  switch (job.kind) {
    case PACKED_GRID: return run_on<GridField<true>>(job);
    case FLOAT_GRID: return run_on<GridField<false>>(job);
    case HARMONIC: return run_on<HarmonicField>(job);
  }
}

}  // namespace

void run(const AdvanceJob& job) { choose_field(job); }
void run(const SampleJob& job) { choose_field(job); }

}  // namespace DRIVER
