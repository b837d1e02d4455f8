// What module.cpp calls, once for each instruction set.
#pragma once
#include "layout.h"

struct AdvanceJob {
  FieldView field;
  FieldKind kind;
  Method method;
  Motion motion;
  long long particles, samples;
  const long long* intervals;  // (samples) steps before each sample
  double* position;            // (3, particles), updated
  float* velocity;             // (3, particles), updated
  float* trial_step;           // (particles), updated
  double* sampled_position;    // (samples, 3, particles)
  float* sampled_velocity;     // (samples, 3, particles)
};

struct SampleJob {
  FieldView field;
  FieldKind kind;
  long long points;
  const double* position;  // (3, points)
  float* values;           // (3, points)
};

#define DECLARE_DRIVER(name)    \
  namespace name {              \
  void run(const AdvanceJob&);  \
  void run(const SampleJob&);   \
  }
DECLARE_DRIVER(avx512)
DECLARE_DRIVER(avx2)
DECLARE_DRIVER(portable)
