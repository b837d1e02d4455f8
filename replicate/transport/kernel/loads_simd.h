// Reading, for each lane, the consecutive words that start at words[Stride * index].
// These are plain loads and a transposition: gather instructions are no faster where they are good, and several
// times slower on many processors.

template <int Stride>
KERNEL const int* lane_start(const int* words, const Word& index, int lane) {
  return words + Stride * (unsigned long long)(unsigned)index[lane];
}

// Asks for the cache lines of the first word and, unless Last is 0, of that word.
template <int Stride, int Last = 0, Cache into = FIRST_LEVEL>
KERNEL void prefetch(const int* words, const Word& index) {
  asm("" : "+r"(words));  // or the compiler adds up its parts again for every lane
  _Pragma("GCC unroll 16") for (int lane = 0; lane < LANES; ++lane) {
    __builtin_prefetch(lane_start<Stride>(words, index, lane), 0, into);
    if constexpr (Last) __builtin_prefetch(lane_start<Stride>(words, index, lane) + Last, 0, into);
  }
}

#if defined(USE_AVX512) || defined(USE_AVX2)

// A register from `part(lane)`, `part(lane + 4)` and so on, 128 bits each.
template <class Part>
KERNEL Real from_parts(Part part, int lane) {
#if defined(USE_AVX512)
  const __m256 low = _mm256_set_m128(part(lane + 4), part(lane));
  return _mm512_insertf32x8(_mm512_castps256_ps512(low), _mm256_set_m128(part(lane + 12), part(lane + 8)), 1);
#else
  return _mm256_set_m128(part(lane + 4), part(lane));
#endif
}

#if defined(USE_AVX512)
#define SHUFFLE _mm512_shuffle_ps
#else
#define SHUFFLE _mm256_shuffle_ps
#endif

template <int Stride>
KERNEL void load_pair(const int* words, const Word& index, Word& first, Word& second) {
  const auto two_pairs = [&](int lane) INLINED {
    const __m128i low = _mm_loadl_epi64((const __m128i*)lane_start<Stride>(words, index, lane));
    return _mm_loadh_pi(_mm_castsi128_ps(low), (const __m64*)lane_start<Stride>(words, index, lane + 1));
  };
  const Real a = from_parts(two_pairs, 0), b = from_parts(two_pairs, 2);
  first = (Word)SHUFFLE(a, b, 0x88);
  second = (Word)SHUFFLE(a, b, 0xdd);
}

#if defined(USE_AVX512)

// Puts a pair of words into the given 64 bits of a register. Any vector pipe can do that, unlike an insertion.
template <int slot>
KERNEL void merge_pair(const int* pair, Real& into) {
  double both;
  __builtin_memcpy(&both, pair, sizeof both);
  if constexpr (slot == 0) into = (Real)_mm512_set1_pd(both);
  else asm("vbroadcastsd %1, %0%{%2%}" : "+v"(into) : "m"(*(const int(*)[2])pair), "Yk"(__mmask8(1 << slot)));
}

// Lane by lane, so that one index at a time needs a register.
template <int lane = 0>
KERNEL void merge_lanes(const int* const* words, const Word& index, Real (*halves)[4]) {
  UNROLL
  for (int i = 0; i < 4; ++i)
    merge_pair<lane / 4 * 2 + lane % 2>(lane_start<1>(words[i], index, lane), halves[lane / 2 % 2][i]);
  if constexpr (lane + 1 < LANES) merge_lanes<lane + 1>(words, index, halves);
}

// As load_pair, from each of four arrays.
KERNEL void load_four_pairs(const int* const* words, const Word& index, Word* out) {
  const int* starts[4] = {words[0], words[1], words[2], words[3]};
  UNROLL
  for (int i = 0; i < 4; ++i) asm("" : "+r"(starts[i]));  // as in prefetch
  Real halves[2][4];
  merge_lanes(starts, index, halves);
  UNROLL
  for (int i = 0; i < 4; ++i) {
    out[2 * i] = (Word)SHUFFLE(halves[0][i], halves[1][i], 0x88);
    out[2 * i + 1] = (Word)SHUFFLE(halves[0][i], halves[1][i], 0xdd);
  }
}

#endif

KERNEL void transpose(Real a, Real b, Real c, Real d, Word* out) {
  const Real ab_low = SHUFFLE(a, b, 0x44), ab_high = SHUFFLE(a, b, 0xee);
  const Real cd_low = SHUFFLE(c, d, 0x44), cd_high = SHUFFLE(c, d, 0xee);
  out[0] = (Word)SHUFFLE(ab_low, cd_low, 0x88);
  out[1] = (Word)SHUFFLE(ab_low, cd_low, 0xdd);
  out[2] = (Word)SHUFFLE(ab_high, cd_high, 0x88);
  out[3] = (Word)SHUFFLE(ab_high, cd_high, 0xdd);
}

template <int Stride>
KERNEL void load_quad(const int* words, const Word& index, Word* out) {
  const auto quad = [&](int lane) INLINED {
    return _mm_loadu_ps((const float*)lane_start<Stride>(words, index, lane));
  };
  transpose(from_parts(quad, 0), from_parts(quad, 1), from_parts(quad, 2), from_parts(quad, 3), out);
}

#undef SHUFFLE

#elif defined(USE_NEON)

template <int Stride>
KERNEL void load_pair(const int* words, const Word& index, Word& first, Word& second) {
  const auto pair = [&](int lane) { return vld1_s32(lane_start<Stride>(words, index, lane)); };
  const int32x4_t a = vcombine_s32(pair(0), pair(1)), b = vcombine_s32(pair(2), pair(3));
  first = vuzp1q_s32(a, b);
  second = vuzp2q_s32(a, b);
}

template <int Stride>
KERNEL void load_quad(const int* words, const Word& index, Word* out) {
  const auto quad = [&](int lane) { return vld1q_s32(lane_start<Stride>(words, index, lane)); };
  const int32x4x2_t ab = vuzpq_s32(quad(0), quad(1)), cd = vuzpq_s32(quad(2), quad(3));
  out[0] = vuzp1q_s32(ab.val[0], cd.val[0]);
  out[1] = vuzp1q_s32(ab.val[1], cd.val[1]);
  out[2] = vuzp2q_s32(ab.val[0], cd.val[0]);
  out[3] = vuzp2q_s32(ab.val[1], cd.val[1]);
}

#else

template <int Stride>
KERNEL Word load_one(const int* words, const Word& index) {
  const auto at = [&](int lane) { return *lane_start<Stride>(words, index, lane); };
  return Word{at(0), at(1), at(2), at(3)};
}
template <int Stride>
KERNEL void load_pair(const int* words, const Word& index, Word& first, Word& second) {
  first = load_one<Stride>(words, index);
  second = load_one<Stride>(words + 1, index);
}
template <int Stride>
KERNEL void load_quad(const int* words, const Word& index, Word* out) {
  UNROLL
  for (int i = 0; i < 4; ++i) out[i] = load_one<Stride>(words + i, index);
}

#endif

#if !defined(USE_AVX512)
KERNEL void load_four_pairs(const int* const* words, const Word& index, Word* out) {
  UNROLL
  for (int i = 0; i < 4; ++i) load_pair<1>(words[i], index, out[2 * i], out[2 * i + 1]);
}
#endif

// For an index that is a multiple of four, which only a GPU cares about.
KERNEL void load_aligned_quad(const int* words, const Word& index, Word* out) { load_quad<1>(words, index, out); }

KERNEL const Matrices& matrices_of(const Level& level) { return level.matrices; }
