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
  KERNEL void precede(const HarmonicField&) {}
  KERNEL void fetch_aimed() const {}
  KERNEL void expect(Vector) const {}
  KERNEL void anchor(Position position) { origin = position; }
  KERNEL void aim(Vector offset) { aimed = offset; }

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

  KERNEL Real turns_of(int n, Real at_anchor) const { return project(modes[n].wavevector_single, aimed, at_anchor); }
  // The angle within a quarter turn of zero whose sine is the cosine of `turns`.
  static KERNEL Real folded(Real turns) { return splat(0.25f) - magnitude(off_integer(turns)); }

  // A mode is a long chain of operations, which would fill the processor's queue. So each pass of the loop takes
  // four pairs of modes through one stage each, as on an assembly line.
  KERNEL Vector add_in_stages(int end, Vector field) const {
    Real turns[2], angles[2], waves[2];
    UNROLL
    for (int i = 0; i < 2; ++i) {
      waves[i] = scaled_sin_turns(folded(turns_of(i, phases[i])));
      angles[i] = folded(turns_of(i + 2, phases[i + 2]));
      turns[i] = turns_of(i + 4, phases[i + 4]);
    }
    UNROLL_TWICE
    for (int n = 0; n < end; n += 2) {
      UNROLL
      for (int i = 0; i < 2; ++i) {
        field = add_wave(modes[n + i], waves[i], field);
        keep_order();
        waves[i] = scaled_sin_turns(angles[i]);
        keep_order();
        angles[i] = folded(turns[i]);
        keep_order();
        turns[i] = turns_of(n + i + 6, phases[n + i + 6]);
        keep_order();
      }
    }
    return field;
  }

  KERNEL Vector add_to(Vector field) const {
    int n = 0;
    if constexpr (LANES > 1) {
      if (kept() > 6) field = add_in_stages(n = (kept() - 6) & ~1, field);
    }
    for (; n < count; ++n) {
      const Real phase = n < kept() ? phases[n] : phase_at(modes[n], origin);
      field = add_wave(modes[n], scaled_sin_turns(folded(turns_of(n, phase))), field);
    }
    return field;
  }
};
