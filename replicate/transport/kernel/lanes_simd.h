// The number types of the physics headers, as one SIMD register of particles.
// Fused multiply-adds are written out and contraction is off, so AVX2 and AVX-512 agree bit for bit.

#define KERNEL inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")

#if defined(USE_AVX512)
constexpr int LANES = 16;
#elif defined(USE_AVX2)
constexpr int LANES = 8;
#else
constexpr int LANES = 4;
#endif

typedef float Real __attribute__((vector_size(4 * LANES)));
typedef int Word __attribute__((vector_size(4 * LANES)));
typedef unsigned Bits __attribute__((vector_size(4 * LANES)));
typedef float HalfReal __attribute__((vector_size(2 * LANES)));
typedef double HalfWide __attribute__((vector_size(4 * LANES)));
typedef Word Mask;
struct Wide {
  HalfWide low, high;
};

KERNEL Real splat(float value) { return value - Real{}; }
KERNEL Real to_real(Word word) { return __builtin_convertvector(word, Real); }
KERNEL Real bits_to_real(Word word) { return (Real)word; }
KERNEL Word shift_left(Word word, int bits) { return (Word)((Bits)word << bits); }
KERNEL Real select(Mask mask, Real yes, Real no) { return mask ? yes : no; }
KERNEL Real magnitude(Real value) { return (Real)((Word)value & 0x7fffffff); }

// load_pair gives words[index] and words[index + 1]. It uses plain loads: gather instructions are
// no faster where they are good, and several times slower on many processors.
#if defined(USE_AVX512) || defined(USE_AVX2)
KERNEL __m128 two_pairs(const int* words, const Word& index, int lane) {
  __m128 low = _mm_castsi128_ps(_mm_loadl_epi64((const __m128i*)(words + (unsigned)index[lane])));
  return _mm_loadh_pi(low, (const __m64*)(words + (unsigned)index[lane + 1]));
}
KERNEL __m256 four_pairs(const int* words, const Word& index, int lane) {
  return _mm256_set_m128(two_pairs(words, index, lane + 4), two_pairs(words, index, lane));
}
#endif

#if defined(USE_AVX512)

KERNEL Real mul_add(Real a, Real b, Real c) { return _mm512_fmadd_ps(a, b, c); }
KERNEL HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) { return _mm512_fmadd_pd(a, b, c); }
KERNEL HalfWide off_integer(HalfWide value) { return _mm512_reduce_pd(value, _MM_FROUND_NO_EXC); }
KERNEL Real root(Real value) { return _mm512_sqrt_ps(value); }
KERNEL bool any(Mask mask) { return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask); }
KERNEL Word floor_to_word(Real value) {
  return (Word)_mm512_cvt_roundps_epi32(value, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
}
KERNEL Wide widen(Real value) {
  return {_mm512_cvtps_pd(_mm512_castps512_ps256(value)),
          _mm512_cvtps_pd(_mm512_extractf32x8_ps(value, 1))};
}
KERNEL Real narrow(Wide value) {
  return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(value.low)),
                            _mm512_cvtpd_ps(value.high), 1);
}
KERNEL bool any_outside_unit(Real a, Real b, Real c) {
  // As unsigned integers, negative floats sort above 1.0 too.
  __m512i top = _mm512_max_epu32(_mm512_max_epu32((__m512i)a, (__m512i)b), (__m512i)c);
  return _mm512_cmpge_epu32_mask(top, (__m512i)splat(1));
}
KERNEL void load_pair(const int* words, const Word& index, Word& first, Word& second) {
  Real a = _mm512_insertf32x8(_mm512_castps256_ps512(four_pairs(words, index, 0)), four_pairs(words, index, 8), 1);
  Real b = _mm512_insertf32x8(_mm512_castps256_ps512(four_pairs(words, index, 2)), four_pairs(words, index, 10), 1);
  first = (Word)_mm512_shuffle_ps(a, b, 0x88);
  second = (Word)_mm512_shuffle_ps(a, b, 0xdd);
}

#elif defined(USE_AVX2)

KERNEL Real mul_add(Real a, Real b, Real c) { return _mm256_fmadd_ps(a, b, c); }
KERNEL HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) { return _mm256_fmadd_pd(a, b, c); }
KERNEL HalfWide off_integer(HalfWide value) { return value - _mm256_round_pd(value, _MM_FROUND_NO_EXC); }
KERNEL Real root(Real value) { return _mm256_sqrt_ps(value); }
KERNEL bool any(Mask mask) { return _mm256_movemask_ps((Real)mask); }
KERNEL Word floor_to_word(Real value) { return (Word)_mm256_cvttps_epi32(_mm256_floor_ps(value)); }
KERNEL Wide widen(Real value) {
  return {_mm256_cvtps_pd(_mm256_castps256_ps128(value)), _mm256_cvtps_pd(_mm256_extractf128_ps(value, 1))};
}
KERNEL Real narrow(Wide value) {
  return _mm256_set_m128(_mm256_cvtpd_ps(value.high), _mm256_cvtpd_ps(value.low));
}
KERNEL void load_pair(const int* words, const Word& index, Word& first, Word& second) {
  Real a = four_pairs(words, index, 0), b = four_pairs(words, index, 2);
  first = (Word)_mm256_shuffle_ps(a, b, 0x88);
  second = (Word)_mm256_shuffle_ps(a, b, 0xdd);
}

#else

KERNEL Real mul_add(Real a, Real b, Real c) { return a * b + c; }
KERNEL HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) { return a * b + c; }
KERNEL HalfWide off_integer(HalfWide value) {
  const double rounder = 6755399441055744.0;  // 1.5 * 2^52 pushes the fraction out
  return value - ((value + rounder) - rounder);
}
KERNEL Real root(Real value) {
  for (int lane = 0; lane < LANES; ++lane) value[lane] = __builtin_sqrtf(value[lane]);
  return value;
}
KERNEL bool any(Mask mask) { return mask[0] | mask[1] | mask[2] | mask[3]; }
KERNEL Word floor_to_word(Real value) {
  Word truncated = __builtin_convertvector(value, Word);
  return truncated + (to_real(truncated) > value);  // true is -1
}
KERNEL Wide widen(Real v) { return {HalfWide{v[0], v[1]}, HalfWide{v[2], v[3]}}; }
KERNEL Real narrow(Wide v) { return Real{(float)v.low[0], (float)v.low[1], (float)v.high[0], (float)v.high[1]}; }
KERNEL void load_pair(const int* words, const Word& index, Word& first, Word& second) {
  first = Word{words[index[0]], words[index[1]], words[index[2]], words[index[3]]};
  second = Word{words[index[0] + 1], words[index[1] + 1], words[index[2] + 1], words[index[3] + 1]};
}

#endif

#if !defined(USE_AVX512)
KERNEL bool any_outside_unit(Real a, Real b, Real c) {
  const Bits one = (Bits)splat(1);  // as unsigned integers, negative floats sort above 1.0 too
  return any(((Bits)a >= one) | ((Bits)b >= one) | ((Bits)c >= one));
}
#endif

KERNEL Wide splat_wide(double value) { return {value - HalfWide{}, value - HalfWide{}}; }
KERNEL Wide operator+(Wide a, Wide b) { return {a.low + b.low, a.high + b.high}; }
KERNEL Wide operator*(Wide a, double b) { return {a.low * b, a.high * b}; }
KERNEL Wide mul_add(Wide a, Wide b, Wide c) {
  return {mul_add(a.low, b.low, c.low), mul_add(a.high, b.high, c.high)};
}
// The signed distance to the nearest integer.
KERNEL Wide off_integer(Wide value) { return {off_integer(value.low), off_integer(value.high)}; }
