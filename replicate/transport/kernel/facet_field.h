// Nested periodic grids whose cells each hold a value and a gradient: one read, and no interpolation.

// Fetching a facet ahead pays while a particle crosses its cell in fewer steps than this.
constexpr float STEPS_PER_FAR_FACET = 12;

struct FacetField : LevelRange<FACETS> {
  struct PackedFacet {
    Word words[4];
  };
  struct Facet {
    Vector value, slope[3];
  };
  struct HeldFacet {
    Vector centre;
    Facet facet;
  };

  int first_far, first_fetched;
  Vector anchors[most], aimed;
  Site sites[KEPT_LEVELS];
  const Site* next_sites;
  HeldFacet kept[KEPT_LEVELS];

  KERNEL void open(const FieldView& view) {
    LevelRange::open(view);
    first_far = count_coarser_than(STEPS_PER_FAR_FACET * view.step);
    first_fetched = count();
    for (int g = 0; g < held; ++g) kept[g].centre = {splat(1e30f), splat(1e30f), splat(1e30f)};
  }

  KERNEL bool waits() const { return first_far < count(); }
  KERNEL void precede(const FacetField& next) { next_sites = next.sites, first_fetched = first_far; }
  KERNEL void fetch_aimed() const {
    for (int g = first_far; g < count(); ++g) fetch(g, sites[g].index);
  }
  KERNEL void fetch(int g, const Word& index) const {
    prefetch<1, 0, SECOND_LEVEL>(words + levels[g].matrices.first_word, index);
  }

  KERNEL void anchor(Position position) {
    UNROLL_LEVELS
    for (int g = 0; g < count(); ++g) anchors[g] = wrapped(levels[g], position);
  }

  KERNEL void aim(Vector offset) {
    aimed = offset;
    if constexpr (LANES > 1)
      for (int g = held; g < count(); ++g) sites[g] = locate(point_in(g, offset));
  }

  KERNEL Vector add_to(Vector field) {
    if constexpr (LANES > 1) {
      for (int g = 0; g < held; ++g) field = add_held(g, field);
      if (held == count()) return field;
      // Each level's facet is loaded during the arithmetic of the level before.
      PackedFacet loaded = load(levels[held].matrices, sites[held].index);
      for (int g = held; g < count() - 1; ++g) {
        const PackedFacet following = load(levels[g + 1].matrices, sites[g + 1].index);
        field = add_loaded(g, loaded, field);
        loaded = following;
      }
      return add_loaded(count() - 1, loaded, field);
    } else {
      UNROLL_LEVELS
      for (int g = 0; g < count(); ++g) {
        const Matrices& level = matrices_of(levels[g]);
        const Site site = locate(transform(level.to_cell, aimed, anchors[g]));
        field = add_facet(level, unpacked(load(level, site.index)), site.fraction, field);
      }
      return field;
    }
  }

  KERNEL Vector add_held(int g, Vector field) {
    const Vector point = point_in(g, aimed);
    Vector fraction = point - kept[g].centre;
    if (RARE(any_outside(magnitude(fraction.x), magnitude(fraction.y), magnitude(fraction.z), 0.5f))) {
      const Site site = locate(point);
      kept[g] = {point - site.fraction, unpacked(load(levels[g].matrices, site.index))};
      fraction = site.fraction;
    }
    return add_facet(levels[g].matrices, kept[g].facet, fraction, field);
  }

  KERNEL Vector add_loaded(int g, const PackedFacet& loaded, Vector field) const {
    if (g >= first_fetched) fetch(g, next_sites[g].index);
    return add_facet(levels[g].matrices, unpacked(loaded), sites[g].fraction, field);
  }

  KERNEL Vector point_in(int g, Vector offset) const { return transform(levels[g].matrices.to_cell, offset, anchors[g]); }

  static KERNEL Word along(Word cell, int stride) { return (cell & (FACET_TILE - 1)) * stride; }

  static KERNEL Site locate(Vector point) {
    const Word x = round_to_word(point.x), y = round_to_word(point.y), z = round_to_word(point.z);
    return {{off_integer(point.x), off_integer(point.y), off_integer(point.z)},
            along(z, 4 * FACET_TILE * FACET_TILE) | along(y, 4 * FACET_TILE) | along(x, 4)};
  }

  KERNEL PackedFacet load(const Matrices& level, const Word& index) const {
    PackedFacet facet;
    load_aligned_quad(words + level.first_word, index, facet.words);
    return facet;
  }

  static KERNEL Facet unpacked(const PackedFacet& facet) {
    return {unpack(facet.words[0]), {unpack(facet.words[1]), unpack(facet.words[2]), unpack(facet.words[3])}};
  }

  static KERNEL Vector add_facet(const Matrices& level, const Facet& facet, Vector from_centre, Vector field) {
    Vector b = mul_add(facet.slope[0], from_centre.x, facet.value);
    b = mul_add(facet.slope[2], from_centre.z, mul_add(facet.slope[1], from_centre.y, b));
    return transform(level.to_field, b, field);
  }
};
