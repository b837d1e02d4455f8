// The levels of one form, and finding a position in them.

// A GPU thread has no room to keep cells or sites, and hides the wait for memory behind other threads.
constexpr int KEPT_LEVELS = LANES > 1 ? MAX_LEVELS : 1;

// Keeping a cell between steps pays once a register's particles rarely leave theirs. A facet is cheaper to read again.
constexpr float STEPS_PER_HELD_CELL = 30, STEPS_PER_HELD_FACET = 50;
// Fetching ahead pays while a particle crosses a cell of floats in fewer steps than this.
constexpr float STEPS_PER_FAR_CELL = 10;

template <Form form>
struct LevelRange {
  static constexpr int known = known_levels(form), most = known < 0 ? MAX_LEVELS : known ? known : 1;

  const Level* levels;
  const int* words;
  int counted, held;

  KERNEL void open(const FieldView& view) {
    const Level* const end = (const Level*)view.terms + view.count;
    for (levels = (const Level*)view.terms; levels < end && levels->form != form;) ++levels;
    for (counted = 0; levels + counted < end && levels[counted].form == form;) ++counted;
    held = LANES > 1 ? count_coarser_than((form == FACETS ? STEPS_PER_HELD_FACET : STEPS_PER_HELD_CELL) * view.step) : 0;
    words = form == CUBE_NODES ? view.cube : view.words;
  }
  KERNEL int count() const { return known < 0 ? counted : known; }
  KERNEL int count_coarser_than(float cell) const {
    int coarser = 0;
    while (coarser < count() && levels[coarser].cell > cell) ++coarser;
    return coarser;
  }
  KERNEL bool waits() const { return false; }
  KERNEL void precede(const LevelRange&) {}
  KERNEL void fetch_aimed() const {}
  KERNEL void expect(Vector) const {}
};

// Grid coordinates within one period. Single precision is enough for that in a tile of 128 cells.
KERNEL Real wrapped(const Level& level, Position position, int axis) {
  Wide cells = project(level.to_cell + 3 * axis, position, level.shift[axis]);
  return narrow(off_integer(cells * (1.0 / level.size[0]))) * splat((float)level.size[0]);
}
KERNEL Vector wrapped(const Level& level, Position position) {
  return {wrapped(level, position, 0), wrapped(level, position, 1), wrapped(level, position, 2)};
}

// One grid coordinate on a longer axis, as whole cells and the rest.
struct Coordinate {
  Word whole;
  Real rest;

  KERNEL void anchor(const Level& level, Position position, int axis) {
    const Wide cells = project(level.to_cell + 3 * axis, position, level.shift[axis]), off = off_integer(cells);
    const double size = level.size[axis];
    whole = round_to_word(narrow(off_integer((cells + off * -1.0) * (1 / size)) * size));
    rest = narrow(off);
  }

  // The cell at `offset` from the anchor, not yet wrapped, and the fraction of the way through it.
  KERNEL Word cell(const Level& level, Vector offset, int axis, Real& fraction) const {
    const Real point = project(level.matrices.to_cell + 3 * axis, offset, rest);
    const Word moved = floor_to_word(point);
    fraction = point - to_real(moved);
    return whole + moved;
  }
};
