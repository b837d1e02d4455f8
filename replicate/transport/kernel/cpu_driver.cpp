// Feeds arrays to the physics, a register of particles at a time. Compiled once per instruction set,
// each in its own namespace, so that the linker cannot swap one's code for another's.
#include "cpu_driver.h"

#include <memory>
#include <queue>

#if defined(USE_AVX512) || defined(USE_AVX2)
#include <immintrin.h>
#elif defined(USE_NEON)
#include <arm_neon.h>
#endif

namespace DRIVER {
namespace {

#include "lanes_simd.h"
#include "loads_simd.h"
#include "physics.h"
#include "lane_pool.h"
#include "synthesis.h"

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

// On the heap, as a thread's stack may be small.
template <class Field>
std::unique_ptr<Field[]> opened(const FieldView& view, int count) {
  std::unique_ptr<Field[]> fields(new Field[count]);
  for (int r = 0; r < count; ++r) fields[r].open(view);
  return fields;
}

template <class Field>
APART void trace_by_boris(const AdvanceJob& job) {
  const auto fields = opened<Field>(job.field, MOST_IN_FLOCK);
  const int most = fields[0].flock();
  const long long total = job.particles;
  for (long long first = 0; first < total; first += most * LANES) {
    const int flock = total - first < most * LANES ? (total - first + LANES - 1) / LANES : most;
    Group groups[MOST_IN_FLOCK];
    Particle particles[MOST_IN_FLOCK];
    for (int r = 0; r < flock; ++r) {
      if (most > 1) fields[r].precede(fields[(r + 1) % flock]);
      const Group group = groups[r] = {first + r * LANES, total};
      particles[r] = {group.load_rows<Position>(job.position), group.load_rows<Vector>(job.velocity), splat(0)};
    }
    for (long long sample = 0; sample < job.samples; ++sample) {
      advance_by_boris(fields.get(), particles, flock, job.motion, job.intervals[sample]);
      for (int r = 0; r < flock; ++r) {
        groups[r].store_rows(particles[r].position, job.sampled_position + 3 * sample * total);
        groups[r].store_rows(particles[r].velocity, job.sampled_velocity + 3 * sample * total);
      }
    }
    for (int r = 0; r < flock; ++r) {
      groups[r].store_rows(particles[r].position, job.position);
      groups[r].store_rows(particles[r].velocity, job.velocity);
    }
  }
}

// Has the field's large code compiled once for all the adaptive methods and for sampling.
template <class Field>
struct Outlined : Field {
  APART Vector at(Real x, Real y, Real z) {
    Field::aim({x, y, z});
    return Field::read();
  }
};
template <class Field>
KERNEL Vector field_at(Outlined<Field>& field, Vector offset) {
  return field.at(offset.x, offset.y, offset.z);
}

template <Method method, class Field>
APART void trace_adaptively(const AdvanceJob& job) {
  FieldView view = job.field;
  view.step *= 3;  // roughly how far apart the solver's stages are
  const auto field = opened<Outlined<Field>>(view, 1);
  LanePool pool(job);
  Particle particles = {};
  dopri5<method>(field[0], particles, pool, job.motion);
}

template <class Field>
void run_on(const AdvanceJob& job) {
  switch (job.method) {
    case BORIS: return trace_by_boris<Field>(job);
    case DOPRI5: return trace_adaptively<DOPRI5, Field>(job);
    case FIELD_LINE: return trace_adaptively<FIELD_LINE, Field>(job);
    case UNIT_FIELD_LINE: return trace_adaptively<UNIT_FIELD_LINE, Field>(job);
  }
}

template <class Field>
void run_on(const SampleJob& job) {
  const auto field = opened<Outlined<Field>>(job.field, 1);
  for (Group group = {0, job.points}; group.first < group.total; group.first += LANES) {
    field[0].anchor(group.load_rows<Position>(job.position));
    group.store_rows(field_at(field[0], zero_vector()), job.values);
  }
}

template <class Job>
void choose_field(const Job& job) {
  switch (job.kind) {
    case PACKED_GRID: return run_on<FieldOf<PACKED_GRID>>(job);
    case FLOAT_GRID: return run_on<FieldOf<FLOAT_GRID>>(job);
    case HARMONIC: return run_on<FieldOf<HARMONIC>>(job);
    case ANCHORED_HARMONIC: return run_on<FieldOf<ANCHORED_HARMONIC>>(job);
    case COMPOSITE: return run_on<FieldOf<COMPOSITE>>(job);
    case CUBE: return run_on<FieldOf<CUBE>>(job);
  }
}

}  // namespace

void run(const AdvanceJob& job) { choose_field(job); }
void run(const SampleJob& job) { choose_field(job); }
void run(const SynthesisJob& job) { synthesise(job); }

}  // namespace DRIVER
