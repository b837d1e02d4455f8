// The CUDA entry points, one thread per particle. FIELD_KIND, METHOD and LEVELS_BY_FORM are set when it is compiled.
#include "layout.h"

namespace physics {  // CUDA and the C library have their own any() and select()

#include "lanes_scalar.h"
#include "physics.h"

typedef FieldOf<FIELD_KIND> Field;

template <class Triple, class Scalar>
KERNEL Triple load_rows(const Scalar* first, long long stride) {
  return {first[0], first[stride], first[2 * stride]};
}
template <class Triple, class Scalar>
KERNEL void store_rows(Triple triple, Scalar* first, long long stride) {
  first[0] = triple.x;
  first[stride] = triple.y;
  first[2 * stride] = triple.z;
}
constexpr int term_bytes = FIELD_KIND == HARMONIC || FIELD_KIND == ANCHORED_HARMONIC ? sizeof(Mode) : sizeof(Level);
// Each realisation has `count` terms, and its levels point to its own tiles among the words.
KERNEL const void* own_terms(const unsigned char* terms, int count, int field) {
  return terms + (long long)field * count * term_bytes;
}
KERNEL long long thread_number() { return (long long)blockIdx.x * blockDim.x + threadIdx.x; }

struct Sampler {
  const long long* intervals;
  long long samples, particles;
  double* position;  // of the thread's own particle
  float* velocity;
  Progress progress;

  KERNEL void store(long long sample, const Particle& particle) const {
    store_rows(particle.position, position + 3 * sample * particles, particles);
    store_rows(particle.velocity, velocity + 3 * sample * particles, particles);
  }
  KERNEL Real next(Mask, const Particle& particle) {
    return progress.next(intervals, samples, [&](long long sample) { store(sample, particle); });
  }
};

template <Method method>
KERNEL void trace(Field& field, Particle& particle, Sampler& sampler, Motion motion) {
  if constexpr (method == BORIS) {
    for (long long sample = 0; sample < sampler.samples; ++sample) {
      advance_by_boris(&field, &particle, 1, motion, sampler.intervals[sample]);
      sampler.store(sample, particle);
    }
  } else {
    dopri5<method>(field, particle, sampler, motion);
  }
}

}  // namespace physics

// The arrays are as in cpu_driver.h.
extern "C" __global__ void advance_particles(const unsigned char* terms, const int* words, const int* cube,
                                             int count, float mean_field, long long particles, const int* field_of,
                                             float step, float omega, float tolerance,
                                             long long samples, const long long* intervals,
                                             double* position, float* velocity, float* trial_step,
                                             double* sampled_position, float* sampled_velocity) {
  using namespace physics;
  const long long i = thread_number();
  if (i >= particles) return;
  Field field;
  field.open({own_terms(terms, count, field_of[i]), words, cube, count, 0, mean_field});
  Particle particle = {load_rows<Position>(position + i, particles), load_rows<Vector>(velocity + i, particles),
                       trial_step[i]};
  Sampler sampler = {intervals, samples, particles, sampled_position + i, sampled_velocity + i, {}};
  trace<Method(METHOD)>(field, particle, sampler, {step, omega, tolerance});
  store_rows(particle.position, position + i, particles);
  store_rows(particle.velocity, velocity + i, particles);
  trial_step[i] = particle.trial_step;
}

extern "C" __global__ void sample_field(const unsigned char* terms, const int* words, const int* cube, int count,
                                        float mean_field, long long points, const int* field_of,
                                        const double* position, float* values) {
  using namespace physics;
  const long long i = thread_number();
  if (i >= points) return;
  Field field;
  field.open({own_terms(terms, count, field_of[i]), words, cube, count, 0, mean_field});
  field.anchor(load_rows<Position>(position + i, points));
  store_rows(field_at(field, zero_vector()), values + i, points);
}
