// A sum of plane waves. Phases are reduced in double precision, the rest is single.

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
  float mean_field;
  Position origin;

  KERNEL explicit HarmonicField(const FieldView& view)
      : modes((const Mode*)view.terms), count(view.count), mean_field(view.mean_field) {}

  KERNEL void anchor(Position position) { origin = position; }

  KERNEL Vector at(Vector offset) const {
    const Position position = origin + offset;
    Vector field = {splat(0), splat(0), splat(mean_field)};
    for (int n = 0; n < count; ++n) {
      const Mode& mode = modes[n];
      Real wave = cos_turns(narrow(off_integer(project(mode.wavevector, position, mode.phase))));
      Vector amplitude = {splat(mode.amplitude[0]), splat(mode.amplitude[1]), splat(mode.amplitude[2])};
      field = mul_add(amplitude, wave, field);
    }
    return field;
  }
};
