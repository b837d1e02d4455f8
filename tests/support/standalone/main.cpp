// The compiled code without Python, so that it can be built for another processor and run under an emulator.
// It answers the calls of `other_build.py`: it reads their arguments, and writes back the arrays that they fill.
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <string>

#include "cpu_driver.h"

namespace {

std::deque<std::vector<char>> arguments;

void read_argument() {
  long long bytes;
  if (std::fread(&bytes, sizeof bytes, 1, stdin) != 1) std::exit(0);
  if (std::fread(arguments.emplace_back(bytes).data(), 1, bytes, stdin) != (size_t)bytes) std::exit(1);
}
template <class Scalar>
Scalar* array() {
  read_argument();
  return (Scalar*)arguments.back().data();
}
int integer() { return *array<long long>(); }
float number() { return *array<double>(); }
std::string text() { return array<char>(); }

FieldView field() { return {array<char>(), array<int>(), array<int>(), integer(), number(), number()}; }

void write_last(int count) {
  for (auto filled = arguments.end() - count; filled < arguments.end(); ++filled)
    std::fwrite(filled->data(), 1, filled->size(), stdout);
}

// A list in braces is evaluated from left to right.
void answer(const Driver& driver, const std::string& call) {
  if (call == "advance") {
    driver.advance({field(), FieldKind(integer()), Method(integer()), {number(), number(), number()}, integer(), integer(),
                    array<long long>(), array<double>(), array<float>(), array<float>(), array<double>(), array<float>()});
    write_last(5);
  } else if (call == "sample") {
    driver.sample({field(), FieldKind(integer()), integer(), array<double>(), array<float>()});
    write_last(1);
  } else {
    driver.synthesise({array<double>(), array<int>(), array<float>(), integer(), integer(), integer(), integer(),
                       number(), integer() != 0, integer(), integer(), array<int>()});
    write_last(1);
  }
}

}  // namespace

int main() {
  for (const Driver& driver : usable_drivers()) std::printf("%s ", driver.instruction_set);
  std::printf("\n");
  for (;; arguments.clear()) {
    std::fflush(stdout);
    const std::string name = text(), call = text();
    for (const Driver& driver : usable_drivers())
      if (name == driver.instruction_set) answer(driver, call);
  }
}
