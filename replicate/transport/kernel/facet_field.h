// Nested periodic grids whose cells each hold a value and a gradient: one read, and no interpolation.

struct FacetField : LevelRange {
  struct Facet {
    Vector value, slope[3];
  };
  struct HeldFacet {
    Word index;
    Facet facet;
  };

  Vector anchors[MAX_LEVELS], aimed;
  Site sites[KEPT_LEVELS];
  HeldFacet kept[KEPT_LEVELS];

  KERNEL void open(const FieldView& view) {
    select(view, FACETS);
    for (int g = 0; g < held; ++g) kept[g].index = round_to_word(splat(-1));
  }

  KERNEL void anchor(Position position) {
    for (int g = 0; g < count; ++g) anchors[g] = wrapped(levels[g], position);
  }

  KERNEL void aim(Vector offset, bool early) {
    aimed = offset;
    if constexpr (LANES > 1) {
      for (int g = held; g < count; ++g) {
        sites[g] = locate(g, offset);
        if (early) prefetch<1>(words + levels[g].first_word, sites[g].index);
      }
    }
  }

  KERNEL Vector add_to(Vector field) {
    for (int g = 0; g < held; ++g) {
      const Site site = locate(g, aimed);
      if (any_differ(site.index, kept[g].index)) kept[g] = {site.index, load(g, site.index)};
      field = add_facet(g, kept[g].facet, site.fraction, field);
    }
    for (int g = held; g < count; ++g) {
      if constexpr (LANES > 1) field = add_level(g, sites[g], field);
      else field = add_level(g, locate(g, aimed), field);
    }
    return field;
  }

  static KERNEL Word along(Word cell, int stride) { return (cell & (FACET_TILE - 1)) * stride; }

  KERNEL Site locate(int g, Vector offset) const {
    const Vector point = transform(levels[g].to_cell_single, offset, anchors[g]);
    const Word x = round_to_word(point.x), y = round_to_word(point.y), z = round_to_word(point.z);
    return {{off_integer(point.x), off_integer(point.y), off_integer(point.z)},
            along(z, 4 * FACET_TILE * FACET_TILE) | along(y, 4 * FACET_TILE) | along(x, 4)};
  }

  KERNEL Facet load(int g, const Word& index) const {
    Word w[4];
    load_quad<1>(words + levels[g].first_word, index, w);
    return {unpack(w[0]), {unpack(w[1]), unpack(w[2]), unpack(w[3])}};
  }

  KERNEL Vector add_level(int g, const Site& site, Vector field) const {
    return add_facet(g, load(g, site.index), site.fraction, field);
  }

  KERNEL Vector add_facet(int g, const Facet& facet, Vector from_centre, Vector field) const {
    Vector b = mul_add(facet.slope[0], from_centre.x, facet.value);
    b = mul_add(facet.slope[2], from_centre.z, mul_add(facet.slope[1], from_centre.y, b));
    return transform(levels[g].to_field, b, field);
  }
};
