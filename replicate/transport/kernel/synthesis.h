// Sums a band-limited, separable series on a cube of nodes; turbulence/synthesis.py states it.
// Each lane has a word of its own, so the width of a register does not change the order of any sum.

constexpr int ROWS = LANES == 8 ? 4 : 8;  // of the three components, whose sums then fill three quarters of the registers
static_assert(SIZE_GRAIN % (4 * LANES) == 0);

// Room for at least `count` floats, all zero, and aligned as a register is.
struct Scratch {
  struct Register {
    Real lanes;
  };
  std::unique_ptr<Register[]> registers;

  explicit Scratch(int count) : registers(new Register[count / LANES + 1]()) {}
  float* at(int index) const { return (float*)registers.get() + index; }
};

// sums[i][j] = Σ a(i, k) b(j, k), over k from `first` to `last`.
template <int I, int J, class A, class B>
KERNEL void sum_products(A a, B b, int first, int last, Real (&sums)[I][J]) {
  UNROLL
  for (int i = 0; i < I; ++i) {
    UNROLL
    for (int j = 0; j < J; ++j) sums[i][j] = splat(0);
  }
  for (int k = first; k <= last; ++k) {
    Real of_b[J];
    UNROLL
    for (int j = 0; j < J; ++j) of_b[j] = b(j, k);
    UNROLL
    for (int i = 0; i < I; ++i) {
      const Real of_a = a(i, k);
      UNROLL
      for (int j = 0; j < J; ++j) sums[i][j] = mul_add(of_a, of_b[j], sums[i][j]);
    }
  }
}

// Adds to `word` the bits, from `low_bit` up, that bring it nearest to `value` when shifted left by `shift`.
KERNEL Word with_digits(Word word, Real value, int shift, int low_bit) {
  const Real missing = mul_add(clipped(value, 2.13e9f), splat(1.0f / (1 << shift)), -to_real(word));
  return word | (shift_left(round_to_word(missing * (1.0f / (1 << low_bit))), low_bit) & (int)(~0u >> shift));
}

// As `pack` in tile.py, but the rare value that is too large is clipped.
KERNEL Word pack(const Real* b) {
  return with_digits(with_digits(with_digits(Word{}, b[2], 22, 0), b[1], 11, 10), b[0], 0, 21);
}

// The sets of a node stand in neighbouring lanes, as they do in the tile.
template <int Sets>
struct Synthesis {
  const SynthesisJob& job;
  const int size = job.size, waves = job.waves, highest = waves / 2;
  const int row = (waves * Sets + LANES - 1) / LANES * LANES, square = waves * row, columns = size * Sets;
  const Scratch terms{3 * waves * square};   // by (ky, register of kx, kz, component, lane)
  const Scratch slices{ROWS * 3 * square};   // by (z, component, ky, kx, set)
  const Scratch lines{3 * waves * columns};  // by (register of x, ky, component, lane)
  const Scratch across{waves * columns};     // the basis, by (kx, x, set)

  void run() const {
    find_terms();
    for (int i = 0; i < waves * columns; ++i) *across.at(i) = job.basis[i % columns / Sets * waves + i / columns];
    for (int z = 0; z < size; ++z) {
      if (z % ROWS == 0) sum_along_z(z);
      sum_along_x(slices.at(z % ROWS * 3 * square));
      sum_along_y(job.nodes + z * job.per_plane);
    }
  }

  // The largest |k| along one axis that the band can have, given that along another. Beyond it the terms are zero.
  int reach(int k) const {
    int most = highest;
    while (most * most + (k - highest) * (k - highest) >= (highest + 1) * (highest + 1)) --most;
    return most;
  }

  APART void find_terms() const {
    const Scratch hartley(waves * square), mirrored(waves * square);  // by (kz, ky, kx, set), and by −kx
    const int last = waves - 1, cube = waves * square;
    for (int component = 0; component < 3; ++component) {
      for (int n = 0; n < job.count; ++n) {
        const int* const place = job.places + 3 * n;
        const int line = place[2] * square + place[1] * row, opposite = cube - row - line;
        const int x = place[0] * Sets, minus_x = last * Sets - x;
        for (int set = 0; set < Sets; ++set) {
          const double* const mode = job.modes + 2 * ((3LL * set + component) * job.count + n);
          const float real = (float)mode[0] * job.factor, imaginary = (float)mode[1] * job.factor;
          *hartley.at(line + x + set) = *mirrored.at(line + minus_x + set) = real - imaginary;
          *hartley.at(opposite + minus_x + set) = *mirrored.at(opposite + x + set) = real + imaginary;
        }
      }
      // cas(a + b + c) is half of: the three products with one angle negated, less the one with all negated.
      for (int z = 0; z < waves; ++z) {
        for (int y = 0; y < waves; ++y) {
          for (int at = 0; at < row; at += LANES) {
            const auto of = [&](const Scratch& all, int k, int j) { return *(Real*)all.at(k * square + j * row + at); };
            *(Real*)terms.at(3 * (y * row + at) * waves + (3 * z + component) * LANES) =
                of(hartley, last - z, y) + of(hartley, z, last - y) + of(mirrored, z, y) -
                of(mirrored, last - z, last - y);
          }
        }
      }
    }
  }

  // For ROWS nodes of the basis, from coefficients by (wave, component, lane), up to the wave `most`.
  KERNEL void sum_waves(const float* basis, const float* coefficients, int most, Real (&sums)[ROWS][3]) const {
    sum_products([&](int node, int k) INLINED { return splat(basis[node * waves + k]); },
                 [&](int component, int k) INLINED { return load_lanes(coefficients + (3 * k + component) * LANES); },
                 highest - most, highest + most, sums);
  }

  APART void sum_along_z(int first_z) const {
    const float* const basis = job.basis + first_z * waves;
    for (int y = 0; y < waves; ++y) {
      const int most = reach(y);
      for (int at = y * row; at < (y + 1) * row; at += LANES) {
        Real sums[ROWS][3];
        sum_waves(basis, terms.at(3 * at * waves), most, sums);
        UNROLL
        for (int z = 0; z < ROWS; ++z) {
          UNROLL
          for (int component = 0; component < 3; ++component)
            *(Real*)slices.at((3 * z + component) * square + at) = sums[z][component];
        }
      }
    }
  }

  APART void sum_along_x(const float* slice) const {
    constexpr int wide = 4;  // registers
    for (int y = 0; y < waves; ++y) {
      const int most = reach(y);
      for (int at = 0; at < columns; at += wide * LANES) {
        const auto term = [&](int component, int k) INLINED {
          const float* first = slice + component * square + y * row + k * Sets;
          return Sets == 1 ? splat(*first) : splat_four(first);
        };
        Real sums[wide][3];
        sum_products([&](int i, int k) INLINED { return load_lanes(across.at(k * columns + at + i * LANES)); }, term,
                     highest - most, highest + most, sums);
        UNROLL
        for (int i = 0; i < wide; ++i) {
          UNROLL
          for (int component = 0; component < 3; ++component)
            *(Real*)lines.at(3 * (at + i * LANES) * waves + (3 * y + component) * LANES) = sums[i][component];
        }
      }
    }
  }

  APART void sum_along_y(int* plane) const {
    for (int first_y = 0; first_y < size; first_y += ROWS) {
      const float* const basis = job.basis + first_y * waves;
      for (int at = 0; at < columns; at += LANES) {
        Real sums[ROWS][3];
        sum_waves(basis, lines.at(3 * at * waves), highest, sums);
        int* const first_row = plane + first_y * job.per_row;
        if (job.packed) {
          UNROLL
          for (int y = 0; y < ROWS; ++y) {
            const Word word = pack(sums[y]);
            __builtin_memcpy(first_row + y * job.per_row + at, &word, sizeof word);
          }
        } else {
          Real spilled[ROWS][3];
          __builtin_memcpy(spilled, sums, sizeof sums);
          store_floats(spilled, first_row + 3 * at);
        }
      }
    }
  }

  APART void store_floats(const Real (*sums)[3], int* first_row) const {
    for (int y = 0; y < ROWS; ++y)
      for (int i = 0; i < 3 * LANES; ++i) first_row[y * job.per_row + i] = ((Word)sums[y][i % 3])[i / 3];
  }
};

void synthesise(const SynthesisJob& job) {
  if (job.sets == 1) Synthesis<1>{job}.run();
  else Synthesis<4>{job}.run();
}
