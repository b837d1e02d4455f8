// The Python binding, and the choice of instruction set at run time.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "cpu_driver.h"

namespace nb = nanobind;

namespace {

template <class Scalar, nb::ssize_t... Shape>
using Array = nb::ndarray<Scalar, nb::shape<Shape...>, nb::c_contig, nb::device::cpu>;

std::vector<std::string> instruction_sets() {
  std::vector<std::string> fastest_first;
#ifdef HAVE_X86_DRIVERS
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) fastest_first.push_back("avx512");
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) fastest_first.push_back("avx2");
#endif
  fastest_first.push_back("portable");
  return fastest_first;
}

void require(bool holds, const char* message) {
  if (!holds) throw std::invalid_argument(message);
}

template <class Job>
void run(const std::string& instruction_set, const Job& job) {
  const auto offered = instruction_sets();
  require(std::count(offered.begin(), offered.end(), instruction_set), "this processor lacks that instruction set");
  nb::gil_scoped_release release;
#ifdef HAVE_X86_DRIVERS
  if (instruction_set == "avx512") return avx512::run(job);
  if (instruction_set == "avx2") return avx2::run(job);
#endif
  portable::run(job);
}

// Keeps the arrays that the view points into alive.
struct Field {
  FieldKind kind;
  Array<const uint8_t, -1> terms;
  Array<const int32_t, -1> words, cube;
  float mean_field;

  FieldView view(float step) const {
    const bool waves = kind == HARMONIC || kind == ANCHORED_HARMONIC;
    const int count = terms.size() / (waves ? sizeof(Mode) : sizeof(Level));
    for (int g = MAX_LEVELS; !waves && g < count; ++g) {
      const Level* levels = (const Level*)terms.data();
      require(levels[g].form != levels[g - MAX_LEVELS].form, "too many grid levels");
    }
    return {terms.data(), words.data(), cube.data(), count, step, mean_field};
  }
};

void advance(const std::string& instruction_set, const Field& field, int method, float step,
             float omega, float tolerance, Array<const long long, -1> intervals, Array<double, 3, -1> position,
             Array<float, 3, -1> velocity, Array<float, -1> trial_step, Array<double, -1, 3, -1> sampled_position,
             Array<float, -1, 3, -1> sampled_velocity) {
  const size_t particles = trial_step.size(), samples = intervals.size();
  require(position.shape(1) == particles && velocity.shape(1) == particles &&
              sampled_position.size() == 3 * samples * particles && sampled_velocity.size() == 3 * samples * particles,
          "array shapes disagree");
  run(instruction_set,
      AdvanceJob{field.view(step), field.kind, Method(method), {step, omega, tolerance}, (long long)particles,
                 (long long)samples, intervals.data(), position.data(), velocity.data(), trial_step.data(),
                 sampled_position.data(), sampled_velocity.data()});
}

void sample(const std::string& instruction_set, const Field& field, Array<const double, 3, -1> position,
            Array<float, 3, -1> values) {
  require(position.size() == values.size(), "array shapes disagree");
  run(instruction_set,
      SampleJob{field.view(INFINITY), field.kind, (long long)position.shape(1), position.data(), values.data()});
}

}  // namespace

NB_MODULE(_core, module) {
  // An array that is written to must never be a converted copy.
  const auto in = nb::arg();
  const auto out = nb::arg().noconvert();
  nb::class_<Field>(module, "Field")
      .def("__init__", [](Field* self, int kind, Array<const uint8_t, -1> terms, Array<const int32_t, -1> words,
                          Array<const int32_t, -1> cube, float mean_field) {
        new (self) Field{FieldKind(kind), terms, words, cube, mean_field};
      });
  module.def("instruction_sets", instruction_sets);
  module.def("advance", advance, in, in, in, in, in, in, in, out, out, out, out, out);
  module.def("sample", sample, in, in, in, out);
}
