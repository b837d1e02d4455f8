// The number types of the physics headers, as one particle per CUDA thread.

#define KERNEL __device__ __forceinline__
#define APART KERNEL
#define RARE(condition) (condition)
#define UNROLL _Pragma("unroll")
#define UNROLL_TWICE _Pragma("unroll 2")
#define UNROLL_LEVELS _Pragma("unroll")
#define KEEP_LOOP _Pragma("unroll 1")  // where unrolling would take too many registers

constexpr int LANES = 1;

// A kernel is compiled for its field's numbers of levels, so that a thread can keep their anchors in registers.
KERNEL constexpr int known_levels(Form form) { return LEVELS_BY_FORM >> 8 * form & 0xff; }

typedef float Real;
typedef double Wide;
typedef int Word;
typedef bool Mask;

KERNEL void keep_order() {}
KERNEL Real splat(float value) { return value; }
KERNEL Wide splat_wide(double value) { return value; }
KERNEL Real to_real(Word word) { return (Real)word; }
KERNEL Real bits_to_real(Word word) { return __int_as_float(word); }
KERNEL Word shift_left(Word word, int bits) { return (Word)((unsigned)word << bits); }
KERNEL Word floor_to_word(Real value) { return __float2int_rd(value); }
KERNEL Word round_to_word(Real value) { return __float2int_rd(rintf(value)); }
KERNEL Word at_most(Word word, unsigned most) { return (unsigned)word > most ? most : word; }
KERNEL Real select(Mask mask, Real yes, Real no) { return mask ? yes : no; }
KERNEL Wide select(Mask mask, Wide yes, Wide no) { return mask ? yes : no; }
KERNEL Real magnitude(Real value) { return fabsf(value); }
KERNEL Real root(Real value) { return sqrtf(value); }
KERNEL Real mul_add(Real a, Real b, Real c) { return fmaf(a, b, c); }
KERNEL Wide mul_add(Wide a, Wide b, Wide c) { return fma(a, b, c); }
KERNEL Real off_integer(Real value) { return value - rintf(value); }
KERNEL Wide off_integer(Wide value) { return value - rint(value); }
KERNEL Wide widen(Real value) { return value; }
KERNEL Real narrow(Wide value) { return (Real)value; }
KERNEL bool any(Mask mask) { return mask; }
KERNEL bool any_outside(Real a, Real b, Real c, float end) {
  return a < 0 || a >= end || b < 0 || b >= end || c < 0 || c >= end;
}

template <int Stride, int Last = 0, Cache into = FIRST_LEVEL>
KERNEL void prefetch(const int*, Word) {}
template <int Stride>
KERNEL void load_pair(const int* words, Word index, Word& first, Word& second) {
  first = __ldg(words + Stride * (long long)index);
  second = __ldg(words + Stride * (long long)index + 1);
}
template <int Stride>
KERNEL void load_quad(const int* words, Word index, Word* out) {
  load_pair<Stride>(words, index, out[0], out[1]);
  load_pair<Stride>(words + 2, index, out[2], out[3]);
}
KERNEL void load_aligned_quad(const int* words, Word index, Word* out) {
  const int4 quad = __ldg((const int4*)(words + index));
  out[0] = quad.x, out[1] = quad.y, out[2] = quad.z, out[3] = quad.w;
}
KERNEL void load_four_pairs(const int* const* words, Word index, Word* out) {
  UNROLL
  for (int i = 0; i < 4; ++i) load_pair<1>(words[i], index, out[2 * i], out[2 * i + 1]);
}

// In five loads of 16 bytes. They are volatile, or the compiler would try to hold all levels in registers.
KERNEL Matrices matrices_of(const Level& level) {
  Matrices copy;
  UNROLL
  for (int i = 0; i < 5; ++i) {
    float* four = (float*)&copy + 4 * i;
    const float* source = (const float*)&level.matrices + 4 * i;
#if defined(__CUDA_ARCH__)
    asm volatile("ld.global.nc.v4.f32 {%0, %1, %2, %3}, [%4];"
                 : "=f"(four[0]), "=f"(four[1]), "=f"(four[2]), "=f"(four[3])
                 : "l"(source));
#else
    *(int4*)four = __ldg((const int4*)source);
#endif
  }
  return copy;
}
