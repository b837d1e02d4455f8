// Slab and two-dimensional turbulence; turbulence/levels.py states both interpolations.

struct SlabField : LevelRange<SLAB> {
  Coordinate anchors[most];
  Vector aimed;

  KERNEL void anchor(Position position) {
    KEEP_LOOP
    for (int g = 0; g < count(); ++g) anchors[g].anchor(levels[g], position, 2);
  }
  KERNEL void aim(Vector offset) { aimed = offset; }

  KERNEL Vector add_to(Vector field) const {
    KEEP_LOOP
    for (int g = 0; g < count(); ++g) {
      const Level& level = levels[g];
      Real along;
      Word w[4];
      load_quad<2>(words + level.matrices.first_word, anchors[g].cell(level, aimed, 2, along) & (level.size[2] - 1), w);
      const Real x = bits_to_real(w[0]), y = bits_to_real(w[1]), amplitude = splat(level.matrices.to_field[0]);
      field.x = mul_add(mul_add(bits_to_real(w[2]) - x, along, x), amplitude, field.x);
      field.y = mul_add(mul_add(bits_to_real(w[3]) - y, along, y), amplitude, field.y);
    }
    return field;
  }
};

struct FluxField : LevelRange<FLUX> {
  struct PlaneSite {
    Real x, y;
    Word index;
  };

  Coordinate anchors[most][2];
  Vector aimed;
  PlaneSite sites[KEPT_LEVELS];

  KERNEL void anchor(Position position) {
    KEEP_LOOP
    for (int g = 0; g < count(); ++g) {
      anchors[g][0].anchor(levels[g], position, 0);
      anchors[g][1].anchor(levels[g], position, 1);
    }
  }
  KERNEL void aim(Vector offset) {
    aimed = offset;
    if constexpr (LANES > 1)
      for (int g = 0; g < count(); ++g) sites[g] = locate(g, offset);
  }

  KERNEL Vector add_to(Vector field) const {
    KEEP_LOOP
    for (int g = 0; g < count(); ++g) {
      if constexpr (LANES > 1) field = add_level(levels[g], sites[g], field);
      else field = add_level(levels[g], locate(g, aimed), field);
    }
    return field;
  }

  KERNEL PlaneSite locate(int g, Vector offset) const {
    const Level& level = levels[g];
    const int last = level.size[0] - 1;
    PlaneSite site;
    const Word x = anchors[g][0].cell(level, offset, 0, site.x), y = anchors[g][1].cell(level, offset, 1, site.y);
    site.index = (y & last) * (level.size[0] + 3) + (x & last);
    return site;
  }

  // The quadratic B-spline on three coefficients, and its slope.
  static KERNEL Real spline(const Real* a, Real t) {
    const Real half_t = splat(0.5f) * t, rise = a[1] - a[0];
    return mul_add(mul_add(a[2] - a[1] - rise, half_t, rise), t, mul_add(rise, splat(0.5f), a[0]));
  }
  static KERNEL Real slope(const Real* a, Real t) {
    const Real rise = a[1] - a[0];
    return mul_add(a[2] - a[1] - rise, t, rise);
  }

  KERNEL Vector add_level(const Level& level, const PlaneSite& site, Vector field) const {
    Real values[3], slopes[3];
    UNROLL
    for (int row = 0; row < 3; ++row) {
      Word w[4];
      load_quad<1>(words + level.matrices.first_word + row * (level.size[0] + 3), site.index, w);
      const Real a[3] = {bits_to_real(w[0]), bits_to_real(w[1]), bits_to_real(w[2])};
      values[row] = spline(a, site.x);
      slopes[row] = slope(a, site.x);
    }
    const Real x = slope(values, site.y), y = -spline(slopes, site.y);
    field.x = mul_add(splat(level.matrices.to_field[1]), y, mul_add(splat(level.matrices.to_field[0]), x, field.x));
    field.y = mul_add(splat(level.matrices.to_field[4]), y, mul_add(splat(level.matrices.to_field[3]), x, field.y));
    return field;
  }
};
