// Plain data shared by Python and every compiled backend. layout.py mirrors it.
#pragma once

// Offsets are single precision, and are folded into the double-precision position this often.
constexpr int ANCHOR_STEPS = 32;
constexpr int MAX_LEVELS = 32;

enum Method { BORIS = 0, DOPRI5 = 1, FIELD_LINE = 2, UNIT_FIELD_LINE = 3 };
enum FieldKind { PACKED_GRID = 0, FLOAT_GRID = 1, HARMONIC = 2 };

struct Level {
  double to_cell[9];  // position -> grid coordinates, row-major
  double shift[3];
  float to_cell_single[9];
  float to_field[9];     // stored node components -> field
  long long first_word;  // where this level's tile starts
  int size;              // cells along an edge, a power of two
  int unused;
};

struct Mode {
  double wavevector[3];  // in turns per unit length
  double phase;          // in turns
  float amplitude[3];
  float unused;
};

struct FieldView {
  const void* terms;  // Level[count] or Mode[count]
  const int* words;   // grid nodes
  int count;
  int held_levels;  // the coarsest levels, whose current cell is kept between steps
  float mean_field;
};

struct Motion {
  float step;
  float omega;  // 1 / rg; 1 for field lines
  float tolerance;
};
