// Plain data shared by Python and every compiled backend. layout.py mirrors it.
#pragma once

// Offsets are single precision, and are folded into the double-precision position this often.
constexpr int ANCHOR_STEPS = 32;
constexpr int MAX_LEVELS = 32;  // of each form
constexpr int FACET_TILE = 64;

enum Method { BORIS = 0, DOPRI5 = 1, FIELD_LINE = 2, UNIT_FIELD_LINE = 3 };
enum FieldKind { PACKED_GRID = 0, FLOAT_GRID = 1, HARMONIC = 2, ANCHORED_HARMONIC = 3, COMPOSITE = 4, CUBE = 5 };
enum Form { CUBE_NODES = 0, PACKED_NODES = 1, FLOAT_NODES = 2, FACETS = 3, SLAB = 4, FLUX = 5 };

// Where a prefetch goes, as __builtin_prefetch numbers it. The second level can wait for more lines at once.
enum Cache { FIRST_LEVEL = 3, SECOND_LEVEL = 2 };

// What a step needs of a level. It is 16-byte aligned within Level, so that a GPU can read it in few loads.
struct Matrices {
  float to_cell[9];
  float to_field[9];     // stored node components -> field
  long long first_word;  // where this level's tile starts
};

// The levels of one form stand together, coarsest first. turbulence/levels.py describes each form.
struct Level {
  double to_cell[9];  // position -> grid coordinates, row-major. Each row has its own width of cell.
  double shift[3];
  Matrices matrices;
  int size[3];  // cells along each axis: powers of two, except in a user's cube
  int form;
  float cell;  // the narrowest. It chooses how nodes are fetched, and changes no result.
  int unused[3];
};

struct Mode {
  double wavevector[3];  // in turns per unit length
  double phase;          // in turns
  float wavevector_single[3];
  float amplitude[3];
};

struct FieldView {
  const void* terms;  // Level[count] or Mode[count]
  const int* words;   // grid nodes
  const int* cube;    // the nodes of a user's cube, which all realisations share
  int count;
  float step;  // of the particles. It chooses how nodes are fetched, and changes no result.
  float mean_field;
};

struct Motion {
  float step;
  float omega;  // 1 / rg; 1 for field lines
  float tolerance;
};
