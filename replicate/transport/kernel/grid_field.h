// Trilinear interpolation on nested periodic grids; turbulence/grid.py and tile.py give the node formats.
// anchor() wraps a double-precision position into each level, and at() takes offsets from it.

template <bool Packed>
struct GridField {
  // Each of a cell's four edges along x, as its first node and the rise to its second.
  struct Cell {
    Vector start[4], rise[4];
  };
  struct Site {
    Vector corner, fraction;
    Word index;
  };
  struct HeldCell {
    Vector corner;
    Cell cell;
  };

  static constexpr int node_words = Packed ? 1 : 3;

  const Level* levels;
  const int* words;
  int count, held_levels;
  float mean_field;
  Vector anchors[MAX_LEVELS];
  HeldCell held[LANES > 1 ? MAX_LEVELS : 1];  // a GPU thread has no room to hold cells

  KERNEL explicit GridField(const FieldView& view)
      : levels((const Level*)view.terms),
        words(view.words),
        count(view.count),
        held_levels(LANES > 1 ? view.held_levels : 0),
        mean_field(view.mean_field) {
    for (int g = 0; g < held_levels; ++g) held[g].corner = {splat(1e30f), splat(1e30f), splat(1e30f)};
  }

  KERNEL void anchor(Position position) {
    for (int g = 0; g < count; ++g) {
      const Level& level = levels[g];
      anchors[g] = {wrapped(level, position, 0), wrapped(level, position, 1), wrapped(level, position, 2)};
    }
  }

  KERNEL Vector at(Vector offset) {
    Vector field = {splat(0), splat(0), splat(mean_field)};
    if constexpr (LANES > 1) {
      field = add_levels_overlapped(offset, field);
    } else {  // a GPU hides the wait for memory behind other threads
      for (int g = 0; g < count; ++g)
        field = add_level(levels[g], locate(levels[g], transform(levels[g].to_cell_single, offset, anchors[g])), field);
    }
    return field;
  }

  KERNEL Vector add_levels_overlapped(Vector offset, Vector field) {
    // Finding every cell before reading any lets the reads of different levels overlap.
    Site sites[MAX_LEVELS];
    for (int g = held_levels; g < count; ++g)
      sites[g] = locate(levels[g], transform(levels[g].to_cell_single, offset, anchors[g]));
    for (int g = 0; g < held_levels; ++g) {
      const Level& level = levels[g];
      Vector point = transform(level.to_cell_single, offset, anchors[g]);
      Vector fraction = point - held[g].corner;
      if (any_outside_unit(fraction.x, fraction.y, fraction.z)) {
        const Site site = locate(level, point);
        held[g] = {site.corner, load_cell(level, site.index)};
        fraction = site.fraction;
      }
      field = transform(level.to_field, interpolate(held[g].cell, fraction), field);
    }
    for (int g = held_levels; g < count; ++g) field = add_level(levels[g], sites[g], field);
    return field;
  }

  KERNEL Vector add_level(const Level& level, const Site& site, Vector field) const {
    return transform(level.to_field, interpolate(load_cell(level, site.index), site.fraction), field);
  }

  static KERNEL Real wrapped(const Level& level, Position position, int axis) {
    Wide cells = project(level.to_cell + 3 * axis, position, level.shift[axis]);
    return narrow(off_integer(cells * (1.0 / level.size))) * splat((float)level.size);
  }

  static KERNEL Vector unpack(Word word) {
    return {to_real(word), to_real(shift_left(word, 11)), to_real(shift_left(word, 22))};
  }

  static KERNEL Site locate(const Level& level, Vector point) {
    const Word x = floor_to_word(point.x), y = floor_to_word(point.y), z = floor_to_word(point.z);
    const Vector corner = {to_real(x), to_real(y), to_real(z)};
    // A tile repeats its first plane after its last, so a cell never straddles the seam.
    const int last = level.size - 1, row = level.size + 1;
    return {corner, point - corner, ((z & last) * (row * row) + (y & last) * row + (x & last)) * node_words};
  }

  KERNEL const int* edge_nodes(const Level& level, int edge) const {
    const int row = level.size + 1;
    return words + level.first_word + ((edge >> 1) * row + (edge & 1)) * row * node_words;
  }

  KERNEL Cell load_cell(const Level& level, const Word& index) const {
    Cell cell;
    UNROLL
    for (int edge = 0; edge < 4; ++edge) {
      const int* nodes = edge_nodes(level, edge);
      Word w[6];
      UNROLL
      for (int i = 0; i < node_words; ++i) load_pair(nodes + 2 * i, index, w[2 * i], w[2 * i + 1]);
      Vector end;
      if constexpr (Packed) {
        cell.start[edge] = unpack(w[0]);
        end = unpack(w[1]);
      } else {
        cell.start[edge] = {bits_to_real(w[0]), bits_to_real(w[1]), bits_to_real(w[2])};
        end = {bits_to_real(w[3]), bits_to_real(w[4]), bits_to_real(w[5])};
      }
      cell.rise[edge] = end - cell.start[edge];
    }
    return cell;
  }

  static KERNEL Vector blend(Vector a, Vector b, Real weight) { return mul_add(b - a, weight, a); }

  static KERNEL Vector interpolate(const Cell& cell, Vector fraction) {
    Vector edge[4];
    UNROLL
    for (int i = 0; i < 4; ++i) edge[i] = mul_add(cell.rise[i], fraction.x, cell.start[i]);
    return blend(blend(edge[0], edge[1], fraction.y), blend(edge[2], edge[3], fraction.y), fraction.z);
  }
};
