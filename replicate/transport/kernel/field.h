// A whole field, for one register of particles. After open(), anchor() takes their double-precision position,
// aim() an offset from that, and read() gives B there.
// waits() says whether its nodes are often beyond the nearest caches. Registers then take turns, and after
// precede(next) each asks for the nodes of the next one while it reads its own. At first none precedes the
// first register, so fetch_aimed() asks for its nodes.
// expect() is a hint of an offset that will be aimed at some reads from now.

#include "level_range.h"
#include "cell.h"
#include "grid_field.h"
#include "facet_field.h"
#include "cube_field.h"
#include "composite_field.h"
#include "harmonic_field.h"

// A flock is the registers that take turns.
constexpr int MOST_IN_FLOCK = LANES > 1 ? 32 / LANES : 1;
// The state of more would crowd the first-level cache.
constexpr int FLOCK_ON_GRIDS = LANES >= 8 ? 2 : (MOST_IN_FLOCK + 1) / 2;

template <class First, class Second>
struct Sum {
  First first;
  Second second;

  KERNEL void open(const FieldView& view) { first.open(view), second.open(view); }
  KERNEL bool waits() const { return first.waits() || second.waits(); }
  KERNEL void precede(const Sum& next) { first.precede(next.first), second.precede(next.second); }
  KERNEL void fetch_aimed() const { first.fetch_aimed(), second.fetch_aimed(); }
  KERNEL void expect(Vector offset) const { first.expect(offset), second.expect(offset); }
  KERNEL void anchor(Position position) { first.anchor(position), second.anchor(position); }
  KERNEL void aim(Vector offset) { first.aim(offset), second.aim(offset); }
  KERNEL Vector add_to(Vector field) { return second.add_to(first.add_to(field)); }
};

template <class Turbulence>
struct WithMean : Turbulence {
  float mean_field;

  KERNEL void open(const FieldView& view) {
    Turbulence::open(view);
    mean_field = view.mean_field;
  }
  KERNEL int flock() const { return Turbulence::waits() ? FLOCK_ON_GRIDS : 1; }
  KERNEL Vector read() { return Turbulence::add_to({splat(0), splat(0), splat(mean_field)}); }
};

typedef Sum<PackedGrids, FacetField> PackedField;

template <int kind>
struct FieldOf;
template <>
struct FieldOf<PACKED_GRID> : WithMean<PackedField> {};
template <>
struct FieldOf<FLOAT_GRID> : WithMean<FloatGrids> {};
template <>
struct FieldOf<HARMONIC> : WithMean<HarmonicField> {};
template <>
struct FieldOf<ANCHORED_HARMONIC> : WithMean<AnchoredHarmonicField> {};
template <>
struct FieldOf<COMPOSITE> : WithMean<Sum<SlabField, FluxField>> {};
template <>
struct FieldOf<CUBE> : WithMean<Sum<CubeField, PackedField>> {
  // A cube has little state, and little arithmetic to fill the wait for its nodes.
  KERNEL int flock() const { return first.waits() ? MOST_IN_FLOCK : WithMean::flock(); }
};

template <class Field>
KERNEL Vector field_at(Field& field, Vector offset) {
  field.aim(offset);
  return field.read();
}
