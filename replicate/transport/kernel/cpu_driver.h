// What module.cpp calls, once for each instruction set.
#pragma once
#include <vector>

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

// turbulence/synthesis.py states the sum.
struct SynthesisJob {
  const double* modes;  // (sets, 3, count), complex
  const int* places;    // (count, 3) each mode's wavevector, counted from the most negative of the waves
  const float* basis;   // (size, waves)
  int sets, count, size, waves;
  float factor;                  // on the modes
  bool packed;                   // a node gets one word for each of 1 or 4 sets, or else one set's three floats
  long long per_plane, per_row;  // words, which may leave some to spare
  int* nodes;                    // by (z, y, x, word)
};

// A tile's side must be a multiple of this.
constexpr int SIZE_GRAIN = 64;

struct Driver {
  const char* instruction_set;
  void (*advance)(const AdvanceJob&);
  void (*sample)(const SampleJob&);
  void (*synthesise)(const SynthesisJob&);
};

// Those that this processor can run, fastest first.
std::vector<Driver> usable_drivers();

#define DECLARE_DRIVER(name)       \
  namespace name {                 \
  void run(const AdvanceJob&);     \
  void run(const SampleJob&);      \
  void run(const SynthesisJob&);   \
  }
DECLARE_DRIVER(avx512)
DECLARE_DRIVER(avx2)
DECLARE_DRIVER(neon)
DECLARE_DRIVER(portable)
