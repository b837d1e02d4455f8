// The number types of the physics headers, as one SIMD register of particles.
// Fused multiply-adds are written out and contraction is off, so every instruction set gives the same bits.
// They are written here because libraries such as Highway do not promise a multiply-add that rounds once everywhere.
// A number too large for a Word becomes the most negative one, as on x86.

#if defined(USE_PORTABLE)
#define KERNEL inline  // it is slow whatever is inlined, and so may as well be quick to compile
#else
#define KERNEL inline __attribute__((always_inline))
#endif
#define APART __attribute__((noinline))  // for what is large and has many callers
#define INLINED __attribute__((always_inline))  // for a lambda
#define RARE(condition) __builtin_expect(condition, false)
#define UNROLL _Pragma("GCC unroll 8")
#define UNROLL_TWICE _Pragma("GCC unroll 2")
#define UNROLL_LEVELS
#define KEEP_LOOP

#if defined(USE_AVX512)
constexpr int LANES = 16;
#elif defined(USE_AVX2)
constexpr int LANES = 8;
#else
constexpr int LANES = 4;
#endif

constexpr int known_levels(Form) { return -1; }  // they are counted when a field is opened

typedef float Real __attribute__((vector_size(4 * LANES)));
typedef int Word __attribute__((vector_size(4 * LANES)));
typedef unsigned Bits __attribute__((vector_size(4 * LANES)));
typedef double HalfWide __attribute__((vector_size(4 * LANES)));
typedef Word Mask;
struct Wide {
  HalfWide low, high;
};

// Stops GCC's scheduler from moving instructions past this point.
KERNEL void keep_order() { asm volatile(""); }

KERNEL Real splat(float value) { return value - Real{}; }
KERNEL Real to_real(Word word) { return __builtin_convertvector(word, Real); }
KERNEL Real bits_to_real(Word word) { return (Real)word; }
KERNEL Word shift_left(Word word, int bits) { return (Word)((Bits)word << bits); }
KERNEL Word at_most(Word word, unsigned most) { return (Word)((Bits)word > most ? most + Bits{} : (Bits)word); }
KERNEL Real select(Mask mask, Real yes, Real no) { return mask ? yes : no; }
KERNEL Real magnitude(Real value) { return (Real)((Word)value & 0x7fffffff); }

#if defined(USE_AVX512)

KERNEL Real mul_add(Real a, Real b, Real c) { return _mm512_fmadd_ps(a, b, c); }
KERNEL HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) { return _mm512_fmadd_pd(a, b, c); }
KERNEL HalfWide off_integer(HalfWide value) { return _mm512_reduce_pd(value, _MM_FROUND_NO_EXC); }
KERNEL Real off_integer(Real value) { return _mm512_reduce_ps(value, _MM_FROUND_NO_EXC); }
KERNEL Real root(Real value) { return _mm512_sqrt_ps(value); }
KERNEL unsigned lane_bits(Mask mask) { return _mm512_test_epi32_mask((__m512i)mask, (__m512i)mask); }
KERNEL bool any(Mask mask) { return lane_bits(mask); }
KERNEL Real clipped(Real value, float most) { return _mm512_max_ps(splat(-most), _mm512_min_ps(splat(most), value)); }
KERNEL Real splat_four(const float* four) { return _mm512_broadcast_f32x4(_mm_loadu_ps(four)); }
KERNEL Word round_to_word(Real value) { return (Word)_mm512_cvtps_epi32(value); }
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

#elif defined(USE_AVX2)

KERNEL Real mul_add(Real a, Real b, Real c) { return _mm256_fmadd_ps(a, b, c); }
KERNEL HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) { return _mm256_fmadd_pd(a, b, c); }
KERNEL HalfWide off_integer(HalfWide value) { return value - _mm256_round_pd(value, _MM_FROUND_NO_EXC); }
KERNEL Real off_integer(Real value) { return value - _mm256_round_ps(value, _MM_FROUND_NO_EXC); }
KERNEL Real root(Real value) { return _mm256_sqrt_ps(value); }
KERNEL unsigned lane_bits(Mask mask) { return _mm256_movemask_ps((Real)mask); }
KERNEL bool any(Mask mask) { return lane_bits(mask); }
KERNEL Real clipped(Real value, float most) { return _mm256_max_ps(splat(-most), _mm256_min_ps(splat(most), value)); }
KERNEL Real splat_four(const float* four) { return _mm256_broadcast_ps((const __m128*)four); }
KERNEL Word round_to_word(Real value) { return (Word)_mm256_cvtps_epi32(value); }
KERNEL Word floor_to_word(Real value) { return (Word)_mm256_cvttps_epi32(_mm256_floor_ps(value)); }
KERNEL Wide widen(Real value) {
  return {_mm256_cvtps_pd(_mm256_castps256_ps128(value)), _mm256_cvtps_pd(_mm256_extractf128_ps(value, 1))};
}
KERNEL Real narrow(Wide value) {
  return _mm256_set_m128(_mm256_cvtpd_ps(value.high), _mm256_cvtpd_ps(value.low));
}

#elif defined(USE_NEON)

KERNEL Real mul_add(Real a, Real b, Real c) { return vfmaq_f32(c, a, b); }
KERNEL HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) { return vfmaq_f64(c, a, b); }
KERNEL HalfWide off_integer(HalfWide value) { return value - (HalfWide)vrndnq_f64(value); }
KERNEL Real off_integer(Real value) { return value - (Real)vrndnq_f32(value); }
KERNEL Real root(Real value) { return vsqrtq_f32(value); }
KERNEL bool any(Mask mask) { return vmaxvq_u32((uint32x4_t)mask); }
KERNEL Word unsaturated(Word word) { return (Word)((Bits)word - (Bits)(word == 0x7fffffff)); }  // true is -1
KERNEL Word round_to_word(Real value) { return unsaturated(vcvtnq_s32_f32(value)); }
KERNEL Word floor_to_word(Real value) { return unsaturated(vcvtmq_s32_f32(value)); }
KERNEL Wide widen(Real value) { return {vcvt_f64_f32(vget_low_f32(value)), vcvt_high_f64_f32(value)}; }
KERNEL Real narrow(Wide value) { return vcvt_high_f32_f64(vcvt_f32_f64(value.low), value.high); }

#else

#include "lanes_portable.h"

#endif

#if !defined(USE_AVX512) && !defined(USE_AVX2)
KERNEL unsigned lane_bits(Mask mask) { return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8); }
KERNEL Real clipped(Real value, float most) {
  return select(value < -most, splat(-most), select(value > most, splat(most), value));
}
KERNEL Real splat_four(const float* four) { return Real{four[0], four[1], four[2], four[3]}; }
#endif

KERNEL Real load_lanes(const float* first) {
  Real lanes;
  __builtin_memcpy(&lanes, first, sizeof lanes);
  return lanes;
}

// Whether any lies outside [0, end). As unsigned integers, negative floats sort above all positive ones.
KERNEL bool any_outside(Real a, Real b, Real c, float end) {
  const Bits of_two = (Bits)a > (Bits)b ? (Bits)a : (Bits)b, top = of_two > (Bits)c ? of_two : (Bits)c;
#if defined(USE_AVX512)
  return _mm512_cmpge_epu32_mask((__m512i)top, (__m512i)splat(end));
#else
  return any(top >= (Bits)splat(end));
#endif
}

KERNEL Wide splat_wide(double value) { return {value - HalfWide{}, value - HalfWide{}}; }
KERNEL Wide operator+(Wide a, Wide b) { return {a.low + b.low, a.high + b.high}; }
KERNEL Wide operator*(Wide a, double b) { return {a.low * b, a.high * b}; }
KERNEL Wide mul_add(Wide a, Wide b, Wide c) {
  return {mul_add(a.low, b.low, c.low), mul_add(a.high, b.high, c.high)};
}
KERNEL Wide select(Mask mask, Wide yes, Wide no) {
  const Wide wide_mask = widen(to_real(mask));  // true is -1
  return {wide_mask.low < 0 ? yes.low : no.low, wide_mask.high < 0 ? yes.high : no.high};
}
// The signed distance to the nearest integer.
KERNEL Wide off_integer(Wide value) { return {off_integer(value.low), off_integer(value.high)}; }
