// Prints the nanoseconds that one core needs for a multiply-add on a full register, and for fetching the
// nodes of a random cell in six literal grids. limits.py compiles it, with REGISTER_BYTES set.
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#define INLINED __attribute__((always_inline))  // or GCC drops a function that only prefetches

typedef float Register __attribute__((vector_size(REGISTER_BYTES)));

template <class Work>
double least_nanoseconds(int count, Work work) {
  double least = 1e300;
  for (int repeat = 0; repeat < 15; ++repeat) {
    const auto started = std::chrono::steady_clock::now();
    work(count);
    least = std::min(least, std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - started).count());
  }
  return least / count;
}

volatile float factor = 0.5f, sink;

void multiply_add(int count) {
  constexpr int chains = 12;  // enough to hide the latency
  const Register by = factor - Register{};
  Register sums[chains];
#pragma GCC unroll 12
  for (int i = 0; i < chains; ++i) sums[i] = factor - Register{};
  for (int done = 0; done < count; done += chains) {
#pragma GCC unroll 12
    for (int i = 0; i < chains; ++i) sums[i] = sums[i] * by + by;
  }
#pragma GCC unroll 12
  for (int i = 0; i < chains; ++i) sink = sums[i][0] + sums[i][REGISTER_BYTES / 4 - 1];
}

int main() {
  constexpr unsigned long long node = 12, row = 129 * node, plane = 129 * row, bytes = 148 << 20;
  char* const memory = (char*)std::aligned_alloc(2 << 20, bytes);
#ifdef MADV_HUGEPAGE
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  std::memset(memory, 1, bytes);
  const auto for_each_edge = [&](unsigned long long n, auto touch) INLINED {
    n *= 0x9e3779b97f4a7c15;
    const char* const cell = memory + node * (((n ^ n >> 29) * 0xbf58476d1ce4e5b9 >> 32) * (6 * 129 * 129 * 128) >> 32);
#pragma GCC unroll 4
    for (const char* edge : {cell, cell + row, cell + plane, cell + plane + row}) touch(edge), touch(edge + 2 * node - 1);
  };
  unsigned long long n = 0;
  const auto fetch = [&](int count) {
    int sum = 0;
    for (int done = 0; done < count; ++done, ++n) {
      for_each_edge(n + 64, [](const char* byte) INLINED { __builtin_prefetch(byte, 0, 2); });
      for_each_edge(n, [&](const char* byte) { sum += *byte; });
    }
    sink = sum;
  };
  std::printf("%g %g\n", least_nanoseconds(12'000'000, multiply_add), least_nanoseconds(500'000, fetch));
}
