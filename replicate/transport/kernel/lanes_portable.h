// The operations of lanes_simd.h that need instructions of their own, for a processor that may have none of them.

KERNEL Wide widen(Real v) { return {HalfWide{v[0], v[1]}, HalfWide{v[2], v[3]}}; }
KERNEL Real narrow(Wide v) { return Real{(float)v.low[0], (float)v.low[1], (float)v.high[0], (float)v.high[1]}; }
KERNEL bool any(Mask mask) { return mask[0] | mask[1] | mask[2] | mask[3]; }

// a + b, where an inexact sum goes to the neighbour whose last bit is 1. Narrowing that rounds as the exact sum would.
KERNEL HalfWide sum_rounded_to_odd(HalfWide a, HalfWide b) {
  typedef long long Long __attribute__((vector_size(sizeof(HalfWide))));
  const HalfWide sum = a + b, of_b = sum - a, lost = (a - (sum - of_b)) + (b - of_b);
  const Long too_large = (Long)(lost * sum < 0), too_small = (Long)(lost * sum > 0);
  return (HalfWide)(((Long)sum + too_large) | ((too_large | too_small) & 1));  // true is -1
}

// The product of two floats is exact as a double. This avoids a call to the C library for every lane.
APART Real mul_add(Real a, Real b, Real c) {
  const Wide x = widen(a), y = widen(b), z = widen(c);
  return narrow({sum_rounded_to_odd(x.low * y.low, z.low), sum_rounded_to_odd(x.high * y.high, z.high)});
}
APART HalfWide mul_add(HalfWide a, HalfWide b, HalfWide c) {
  return HalfWide{__builtin_fma(a[0], b[0], c[0]), __builtin_fma(a[1], b[1], c[1])};
}

// Adding `whole`, from which on there are only integers, pushes the fraction out.
template <class Lanes, class Scalar>
KERNEL Lanes nearest_integer(Lanes value, Scalar whole) {
  const Lanes rounder = value < 0 ? -whole - Lanes{} : whole - Lanes{};
  return ((value > -whole) & (value < whole)) ? (value + rounder) - rounder : value;
}
// Adding zero turns -0 into 0.
APART HalfWide off_integer(HalfWide value) { return (value - nearest_integer(value, 0x1p52)) + 0.0; }
APART Real off_integer(Real value) { return (value - nearest_integer(value, 0x1p23f)) + 0.0f; }

KERNEL Real within_words(Real value) { return select(magnitude(value) < 0x1p31f, value, splat(-0x1p31f)); }
APART Word round_to_word(Real value) { return __builtin_convertvector(within_words(nearest_integer(value, 0x1p23f)), Word); }
APART Word floor_to_word(Real value) {
  const Word truncated = __builtin_convertvector(within_words(value), Word);
  return truncated + (to_real(truncated) > within_words(value));  // true is -1
}

APART Real root(Real value) {
  for (int lane = 0; lane < LANES; ++lane) value[lane] = __builtin_sqrtf(value[lane]);
  return value;
}
