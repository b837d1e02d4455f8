// The Python binding.
#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "arrays.h"
#include "cpu_driver.h"
#include "modes.h"
#include "pair_sums.h"

namespace {

std::vector<std::string> instruction_sets() {
  std::vector<std::string> fastest_first;
  for (const Driver& driver : usable_drivers()) fastest_first.push_back(driver.instruction_set);
  return fastest_first;
}

template <class Job>
void run(const std::string& instruction_set, void (*Driver::*entry)(const Job&), const Job& job) {
  for (const Driver& driver : usable_drivers()) {
    if (instruction_set != driver.instruction_set) continue;
    nb::gil_scoped_release release;
    return (driver.*entry)(job);
  }
  throw std::invalid_argument("this processor lacks that instruction set");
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
  run(instruction_set, &Driver::advance,
      AdvanceJob{field.view(step), field.kind, Method(method), {step, omega, tolerance}, (long long)particles,
                 (long long)samples, intervals.data(), position.data(), velocity.data(), trial_step.data(),
                 sampled_position.data(), sampled_velocity.data()});
}

void sample(const std::string& instruction_set, const Field& field, Array<const double, 3, -1> position,
            Array<float, 3, -1> values) {
  require(position.size() == values.size(), "array shapes disagree");
  run(instruction_set, &Driver::sample,
      SampleJob{field.view(INFINITY), field.kind, (long long)position.shape(1), position.data(), values.data()});
}

void synthesise(const std::string& instruction_set, Array<const double, -1, 3, -1, 2> modes,
                Array<const int, -1, 3> places, Array<const float, -1, -1> basis, float factor, bool packed,
                Array<int, -1, -1, -1, -1> nodes) {
  const int sets = modes.shape(0), count = modes.shape(2), size = basis.shape(0), waves = basis.shape(1);
  require(size % SIZE_GRAIN == 0 && (sets == 1 || (sets == 4 && packed)) && (int)places.shape(0) == count &&
              (int)nodes.shape(3) == (packed ? sets : 3) &&
              (int)std::min({nodes.shape(0), nodes.shape(1), nodes.shape(2)}) >= size,
          "array shapes disagree");
  run(instruction_set, &Driver::synthesise,
      SynthesisJob{modes.data(), places.data(), basis.data(), sets, count, size, waves, factor, packed, nodes.stride(0),
                   nodes.stride(1), nodes.data()});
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
  nb::class_<Pairs>(module, "Pairs")
      .def(nb::init<Positions, Velocities, Positions, Velocities, Indices>())
      .def("add_spread", &Pairs::add_spread, out, out)
      .def("add_mixed", &Pairs::add_mixed, out)
      .def("add_height_bins", &Pairs::add_height_bins, in, in, out);
  module.def("make_transverse", make_transverse, in, in, in, in, out);
  module.def("magnitudes", magnitudes, in, out);
  module.def("synthesise", synthesise, in, in, in, in, in, in, out);
}
