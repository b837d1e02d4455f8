// Trilinear interpolation on nested periodic grids.

// What grids of packed nodes and of floats have in common.
template <Form form>
struct Grids : LevelRange<form> {
  using LevelRange<form>::levels, LevelRange<form>::words, LevelRange<form>::held, LevelRange<form>::count;

  struct HeldCell {
    Vector corner;
    Cell cell;
  };

  Vector anchors[LevelRange<form>::most], aimed;
  Site sites[KEPT_LEVELS];
  HeldCell kept[KEPT_LEVELS];

  KERNEL void open(const FieldView& view) {
    LevelRange<form>::open(view);
    for (int g = 0; g < held; ++g) kept[g].corner = {splat(1e30f), splat(1e30f), splat(1e30f)};
  }

  KERNEL void anchor(Position position) {
    UNROLL_LEVELS
    for (int g = 0; g < count(); ++g) anchors[g] = wrapped(levels[g], position);
  }

  // Finding every cell before reading any lets the reads of different levels overlap.
  KERNEL void aim(Vector offset) {
    aimed = offset;
    if constexpr (LANES > 1)
      for (int g = held; g < count(); ++g) sites[g] = locate(levels[g], point_in(g, offset));
  }

  KERNEL Vector add_held(int g, Vector field) {
    const Level& level = levels[g];
    const Vector point = point_in(g, aimed);
    Vector fraction = point - kept[g].corner;
    if (RARE(any_outside(fraction.x, fraction.y, fraction.z, 1))) {
      const Site site = locate(level, point);
      kept[g].corner = floored(point);
      const auto corners = corners_at(level, level.matrices, site.index);
      UNROLL
      for (int edge = 0; edge < 4; ++edge) corners.unload(kept[g].cell, edge);
      fraction = site.fraction;
    }
    return transform(level.matrices.to_field, interpolate(kept[g].cell, fraction), field);
  }

  // For a GPU thread, which keeps nothing.
  KERNEL Vector add_each_level(Vector field) const {
    UNROLL_LEVELS
    for (int g = 0; g < count(); ++g) {
      const Matrices& matrices = matrices_of(levels[g]);
      const Site site = locate(levels[g], transform(matrices.to_cell, aimed, anchors[g]));
      field = add_cell(matrices, corners_at(levels[g], matrices, site.index), site.fraction, field);
    }
    return field;
  }

  // Each edge is used as soon as it is unloaded, since a whole cell does not fit in AVX2's 16 registers.
  template <class Corners>
  static KERNEL Vector add_cell(const Matrices& matrices, const Corners& corners, Vector fraction, Vector field) {
    Cell cell;
    Vector edges[4], faces[2];
    UNROLL
    for (int edge = 0; edge < 4; ++edge) {
      corners.unload(cell, edge);
      edges[edge] = on_edge(cell, edge, fraction);
      if (edge & 1) faces[edge / 2] = blend(edges[edge - 1], edges[edge], fraction.y);
    }
    return transform(matrices.to_field, blend(faces[0], faces[1], fraction.z), field);
  }

  KERNEL Vector point_in(int g, Vector offset) const {
    return transform(levels[g].matrices.to_cell, offset, anchors[g]);
  }

  static KERNEL Site locate(const Level& level, Vector point) {
    const Word x = floor_to_word(point.x), y = floor_to_word(point.y), z = floor_to_word(point.z);
    // A tile repeats its first plane after its last, so a cell never straddles the seam.
    const int last = level.size[0] - 1, row = level.size[0] + 1;
    return {point - Vector{to_real(x), to_real(y), to_real(z)}, (z & last) * (row * row) + (y & last) * row + (x & last)};
  }

  static KERNEL int edge_offset(const Level& level, int edge) {
    const int row = level.size[0] + 1;
    return ((edge >> 1) * row + (edge & 1)) * row * (form == PACKED_NODES ? 1 : 3);
  }
  KERNEL const int* edge_nodes(const Level& level, int edge) const {
    return words + level.matrices.first_word + edge_offset(level, edge);
  }

  struct PackedCorners {
    Word words[8];

    KERNEL void unload(Cell& cell, int edge) const {
      cell.start[edge] = unpack(words[2 * edge]);
      cell.rise[edge] = unpack(words[2 * edge + 1]) - cell.start[edge];
    }
  };
  // These are too many to hold, so an edge is read only when it is needed.
  struct FloatCorners {
    const Level& level;
    const int* tile;
    const Word& index;

    KERNEL void unload(Cell& cell, int edge) const {
      load_float_edge(tile + edge_offset(level, edge), index, cell, edge);
    }
  };

  KERNEL auto corners_at(const Level& level, const Matrices& matrices, const Word& index) const {
    const int* const tile = words + matrices.first_word;
    if constexpr (form == PACKED_NODES) {
      const int* edges[4];
      UNROLL
      for (int edge = 0; edge < 4; ++edge) edges[edge] = tile + edge_offset(level, edge);
      PackedCorners corners;
      load_four_pairs(edges, index, corners.words);
      return corners;
    } else {
      return FloatCorners{level, tile, index};
    }
  }
};

struct PackedGrids : Grids<PACKED_NODES> {
  int large;  // the levels whose tile no cache holds
  const Site* next_sites;

  KERNEL void open(const FieldView& view) {
    Grids::open(view);
    next_sites = nullptr;
    for (large = 0; large < count() && levels[large].size[0] > FACET_TILE;) ++large;
  }

  KERNEL bool waits() const { return held < large; }
  KERNEL void precede(const PackedGrids& next) { next_sites = next.sites; }
  KERNEL void fetch_aimed() const {
    for (int g = held; g < large; ++g) fetch(g, sites[g].index);
  }

  // Of the held levels, the finest leaves its cells most often.
  KERNEL void expect(Vector offset) const {
    if constexpr (LANES > 1)
      if (0 < held && held <= large) fetch(held - 1, locate(levels[held - 1], point_in(held - 1, offset)).index);
  }

  KERNEL void fetch(int g, const Word& index) const {
    UNROLL
    for (int edge = 0; edge < 4; ++edge) prefetch<1, 0, SECOND_LEVEL>(edge_nodes(levels[g], edge), index);
  }

  KERNEL PackedCorners load(int g) const {
    if (next_sites && g < large) fetch(g, next_sites[g].index);
    return corners_at(levels[g], levels[g].matrices, sites[g].index);
  }

  KERNEL Vector add_to(Vector field) { return LANES == 1 ? add_each_level(field) : add_in_turn(field); }

  KERNEL Vector add_in_turn(Vector field) {
    for (int g = 0; g < held; ++g) field = add_held(g, field);
    if (held == count()) return field;
    // Each level's corners are loaded during the arithmetic of the level before.
    PackedCorners loaded = load(held);
    for (int g = held; g < count() - 1; ++g) {
      const PackedCorners following = load(g + 1);
      field = add_cell(levels[g].matrices, loaded, sites[g].fraction, field);
      loaded = following;
    }
    return add_cell(levels[count() - 1].matrices, loaded, sites[count() - 1].fraction, field);
  }
};

struct FloatGrids : Grids<FLOAT_NODES> {
  int first_far;  // from this level on, most steps enter a new cell

  KERNEL void open(const FieldView& view) {
    Grids::open(view);
    first_far = count_coarser_than(STEPS_PER_FAR_CELL * view.step);
  }

  // These tiles keep the memory busy, so their edges are asked for evenly, a few levels ahead of their use.
  KERNEL void fetch_ahead(int g, int& edge) const {
    const int due = 4 * first_far + (4 * (count() - first_far) * (g + 5) + count() - 1) / count();
    for (; edge < due && edge < 4 * count(); ++edge)
      prefetch<3, 5, SECOND_LEVEL>(edge_nodes(levels[edge >> 2], edge & 3), sites[edge >> 2].index);
  }

  KERNEL Vector add_to(Vector field) { return LANES == 1 ? add_each_level(field) : add_in_turn(field); }

  KERNEL Vector add_in_turn(Vector field) {
    int edge = 4 * first_far;
    for (int g = 0; g < held; ++g) {
      fetch_ahead(g, edge);
      field = add_held(g, field);
    }
    for (int g = held; g < count(); ++g) {
      fetch_ahead(g, edge);
      const Level& level = levels[g];
      field = add_cell(level.matrices, corners_at(level, level.matrices, sites[g].index), sites[g].fraction, field);
    }
    return field;
  }
};
