// Trilinear interpolation in a user's periodic cube, whose sides may have any length.

constexpr int CACHED_CUBE_NODES = 1 << 19;

struct CubeField : LevelRange<CUBE_NODES> {
  Coordinate anchors[3];
  Site site;
  bool far, uncached;  // whether steps often enter a new cell, and whether its nodes then come from main memory

  KERNEL void open(const FieldView& view) {
    LevelRange::open(view);
    far = levels->cell <= STEPS_PER_FAR_CELL * view.step;
    uncached = far && 1LL * levels->size[0] * levels->size[1] * levels->size[2] > CACHED_CUBE_NODES;
  }

  KERNEL bool waits() const { return far; }

  KERNEL void anchor(Position position) {
    UNROLL
    for (int axis = 0; axis < 3; ++axis) anchors[axis].anchor(*levels, position, axis);
  }

  KERNEL void aim(Vector offset) {
    const Word x = cell(offset, 0, site.fraction.x), y = cell(offset, 1, site.fraction.y);
    site.index = (cell(offset, 2, site.fraction.z) * (levels->size[1] + 1) + y) * (levels->size[0] + 1) + x;
    if (uncached) {
      UNROLL
      for (int edge = 0; edge < 4; ++edge) prefetch<3, 5>(edge_nodes(edge), site.index);
    }
  }

  KERNEL Vector add_to(Vector field) const {
    Cell nodes;
    UNROLL
    for (int edge = 0; edge < 4; ++edge) load_float_edge(edge_nodes(edge), site.index, nodes, edge);
    return transform(levels->matrices.to_field, interpolate(nodes, site.fraction), field);
  }

  KERNEL Word cell(Vector offset, int axis, Real& fraction) const {
    const Word unwrapped = anchors[axis].cell(*levels, offset, axis, fraction);
    const int size = levels->size[axis];
    const Word within = unwrapped - floor_to_word((to_real(unwrapped) + splat(0.5f)) * splat(1.0f / size)) * size;
    // Only a step of millions of cells, or a position that is not finite, could lead outside.
    return at_most(within, size - 1);
  }

  KERNEL const int* edge_nodes(int edge) const {
    return words + 3LL * ((edge >> 1) * (levels->size[1] + 1) + (edge & 1)) * (levels->size[0] + 1);
  }
};
