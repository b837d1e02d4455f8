// A sum of plane waves. Phases are reduced in double precision, the rest is single.

KERNEL Real phase_at(const Mode& mode, Position position) {
  return narrow(off_integer(project(mode.wavevector, position, mode.phase)));
}

KERNEL Vector add_wave(const Mode& mode, Real wave, Vector field) {
  return mul_add(Vector{splat(mode.amplitude[0]), splat(mode.amplitude[1]), splat(mode.amplitude[2])}, wave, field);
}

// cos(2 pi turns) for |turns| <= 1/2: a least-squares polynomial, good to 2e-6.
KERNEL Real cos_turns(Real turns) {
  const Real square = turns * turns;
  Real sum = mul_add(splat(-21.070905f), square, splat(58.7903792f));
  sum = mul_add(sum, square, splat(-85.2715996f));
  sum = mul_add(sum, square, splat(64.9286557f));
  sum = mul_add(sum, square, splat(-19.7389803f));
  return mul_add(sum, square, splat(0.999999211f));
}

struct HarmonicField {
  const Mode* modes;
  int count;
  Position origin;
  Vector aimed;

  KERNEL void open(const FieldView& view) {
    modes = (const Mode*)view.terms;
    count = view.count;
  }
  KERNEL bool waits() const { return false; }
  KERNEL void anchor(Position position) { origin = position; }
  KERNEL void aim(Vector offset, bool) { aimed = offset; }

  KERNEL Vector add_to(Vector field) const {
    const Position position = origin + aimed;
    for (int n = 0; n < count; ++n) field = add_wave(modes[n], cos_turns(phase_at(modes[n], position)), field);
    return field;
  }
};

// sin(2 pi turns) / COSINE_SCALE for |turns| <= 1/4, good to 2e-4. The amplitudes hold the scale: see layout.py.
KERNEL Real scaled_sin_turns(Real turns) {
  const Real square = turns * turns;
  return turns * mul_add(square + splat(-0.554581648f), square, splat(0.0846938957f));
}

// The same sum in fewer operations: phases are reduced at the anchor, and advanced from there in single precision.
struct AnchoredHarmonicField : HarmonicField {
  static constexpr int most_kept = LANES > 1 ? 4096 : 1;  // the others' phases are found again at every step

  Real phases[most_kept];

  KERNEL int kept() const { return count < most_kept ? count : most_kept; }

  KERNEL void anchor(Position position) {
    origin = position;
    for (int n = 0; n < kept(); ++n) phases[n] = phase_at(modes[n], origin);
  }

  // Taking several modes through each stage together keeps the processor's queue from filling with one's chain.
  template <int together>
  KERNEL Vector add(const Mode* first, const Real* at_anchor, Vector field) const {
    Real waves[together];
    UNROLL
    for (int i = 0; i < together; ++i) waves[i] = project(first[i].wavevector_single, aimed, at_anchor[i]);
    UNROLL
    for (int i = 0; i < together; ++i) waves[i] = splat(0.25f) - magnitude(off_integer(waves[i]));
    UNROLL
    for (int i = 0; i < together; ++i) waves[i] = scaled_sin_turns(waves[i]);
    UNROLL
    for (int i = 0; i < together; ++i) field = add_wave(first[i], waves[i], field);
    return field;
  }

  KERNEL Vector add_to(Vector field) const {
    int n = 0;
    if constexpr (LANES > 1)
      for (; n + 4 <= kept(); n += 4) field = add<4>(modes + n, phases + n, field);
    for (; n < count; ++n) {
      const Real phase = n < kept() ? phases[n] : phase_at(modes[n], origin);
      field = add<1>(modes + n, &phase, field);
    }
    return field;
  }
};
