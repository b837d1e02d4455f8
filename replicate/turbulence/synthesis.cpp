// Sums a band-limited, separable series on a cube of nodes; synthesis.py states it and prepares the arrays.
// Multiply-adds are written out and nothing is reordered, so every processor gives the same bits.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <memory>
#include <new>
#include <stdexcept>

namespace nb = nanobind;

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define FOR_EACH_PROCESSOR __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define FOR_EACH_PROCESSOR
#endif

namespace {

template <class Scalar, nb::ssize_t... Shape>
using Array = nb::ndarray<Scalar, nb::shape<Shape...>, nb::c_contig, nb::device::cpu>;

constexpr int ROWS = 4, COLUMNS = 32;  // of the product that is held in registers

template <class Scalar>
auto aligned(size_t count) {
  constexpr std::align_val_t cache_line{64};
  const auto release = [](Scalar* first) { operator delete[](first, cache_line); };
  return std::unique_ptr<Scalar[], decltype(release)>(new (cache_line) Scalar[count], release);
}

// out = a b, for a of (rows, inner) and b of (inner, columns).
FOR_EACH_PROCESSOR void multiply(const float* a, const float* b, float* out, int rows, int inner, int columns) {
  for (int row = 0; row < rows; row += ROWS) {
    for (int column = 0; column < columns; column += COLUMNS) {
      float sums[ROWS][COLUMNS];
      for (int i = 0; i < ROWS; ++i)
        for (int j = 0; j < COLUMNS; ++j) sums[i][j] = a[(row + i) * inner] * b[column + j];
      for (int k = 1; k < inner; ++k) {
#pragma GCC unroll 4
        for (int i = 0; i < ROWS; ++i)
          for (int j = 0; j < COLUMNS; ++j)
            sums[i][j] = std::fma(a[(row + i) * inner + k], b[k * columns + column + j], sums[i][j]);
      }
      for (int i = 0; i < ROWS; ++i)
        for (int j = 0; j < COLUMNS; ++j) out[(row + i) * columns + column + j] = sums[i][j];
    }
  }
}

// Adds to `word` the bits, from `low_bit` up, that bring it nearest to `value` when shifted left by `shift`.
inline unsigned with_digits(unsigned word, float value, int shift, int low_bit) {
  const float rounder = 12582912.0f;  // 1.5 * 2^23 pushes the fraction out
  const float target = (value * (1.0f / (1 << shift)) - (float)(int)word) * (1.0f / (1 << low_bit));
  return word | (((unsigned)(int)((target + rounder) - rounder) << low_bit) & (~0u >> shift));
}

// As `pack` in tile.py, but the rare value that is too large is clipped.
FOR_EACH_PROCESSOR void pack(const float* x, const float* y, const float* z, int* __restrict words, int count) {
  const auto clipped = [](float value) { return value > 2.13e9f ? 2.13e9f : value < -2.13e9f ? -2.13e9f : value; };
  for (int i = 0; i < count; ++i)
    words[i] = with_digits(with_digits(with_digits(0, clipped(z[i]), 22, 0), clipped(y[i]), 11, 10), clipped(x[i]), 0, 21);
}

// `terms` has axes (set, component, z, y, x), and `out` has (z, y, x, word) with any planes to spare at their ends.
// A node gets one packed word for each set or, unless `packed`, the floats of its components.
void synthesise(Array<const float, -1, 3, -1, -1, -1> terms, Array<const float, -1, -1> basis, bool packed,
                Array<int, -1, -1, -1, -1> out) {
  const int size = basis.shape(0), waves = basis.shape(1), square = waves * waves, plane = size * size;
  const int series = 3 * terms.shape(0), per_node = out.shape(3);
  if (size % COLUMNS || waves % 8 || terms.size() != (size_t)series * square * waves ||
      per_node != (packed ? series / 3 : series) ||
      std::min({out.shape(0), out.shape(1), out.shape(2)}) < (size_t)size)
    throw std::invalid_argument("array shapes disagree");
  nb::gil_scoped_release release;
  const auto slices = aligned<float>(series * ROWS * square), lines = aligned<float>(waves * size);
  const auto floats = aligned<float>(series * plane), across = aligned<float>(waves * size);
  const auto words = aligned<int>(per_node * plane);
  for (int i = 0; i < waves * size; ++i) across[i] = basis(i % size, i / size);
  for (int z = 0; z < size; ++z) {
    for (int s = 0; s < series; ++s) {
      float* slice = &slices[s * ROWS * square];
      if (z % ROWS == 0) multiply(basis.data() + z * waves, terms.data() + s * waves * square, slice, ROWS, waves, square);
      multiply(slice + z % ROWS * square, across.get(), lines.get(), waves, waves, size);
      multiply(basis.data(), lines.get(), &floats[s * plane], size, waves, size);
    }
    for (int set = 0; packed && set < per_node; ++set) {
      const float* x = &floats[3 * set * plane];
      pack(x, x + plane, x + 2 * plane, &words[set * plane], plane);
    }
    const char* made = packed ? (const char*)words.get() : (const char*)floats.get();
    for (int y = 0; y < size; ++y) {
      int* row = &out(z, y, 0, 0);
      if (per_node == 1) {
        std::memcpy(row, made + 4 * y * size, 4 * size);
        continue;
      }
      for (int word = 0; word < per_node; ++word) {
        const char* from = made + 4 * (word * plane + y * size);
        for (int x = 0; x < size; ++x) std::memcpy(row + x * per_node + word, from + 4 * x, 4);
      }
    }
  }
}

}  // namespace

NB_MODULE(_synthesis, module) {
  const auto in = nb::arg();
  module.def("synthesise", synthesise, in, in, in, nb::arg().noconvert());
}
