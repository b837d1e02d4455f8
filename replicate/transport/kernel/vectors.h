// Three-vectors over the lane types.

struct Vector {
  Real x, y, z;
};
struct Position {
  Wide x, y, z;
};

struct Particle {
  Position position;
  Vector velocity;  // of a field line: its tangent
  Real trial_step;  // where the adaptive solver resumes
};

KERNEL Vector zero_vector() { return {splat(0), splat(0), splat(0)}; }
KERNEL Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
KERNEL Vector operator*(Vector a, Real b) { return {a.x * b, a.y * b, a.z * b}; }
KERNEL Vector mul_add(Vector a, Real b, Vector c) {
  return {mul_add(a.x, b, c.x), mul_add(a.y, b, c.y), mul_add(a.z, b, c.z)};
}
KERNEL Vector select(Mask mask, Vector yes, Vector no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}
KERNEL Position select(Mask mask, Position yes, Position no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}
KERNEL Real larger(Real a, Real b) { return select(a > b, a, b); }
KERNEL Real smaller(Real a, Real b) { return select(a < b, a, b); }
KERNEL Real dot(Vector a, Vector b) { return mul_add(a.x, b.x, mul_add(a.y, b.y, a.z * b.z)); }
KERNEL Vector cross(Vector a, Vector b) {
  return {mul_add(a.y, b.z, -(a.z * b.y)), mul_add(a.z, b.x, -(a.x * b.z)), mul_add(a.x, b.y, -(a.y * b.x))};
}
KERNEL Position operator+(Position a, Vector b) {
  return {a.x + widen(b.x), a.y + widen(b.y), a.z + widen(b.z)};
}

// row . v + start
KERNEL Real project(const float* row, Vector v, Real start) {
  return mul_add(splat(row[2]), v.z, mul_add(splat(row[1]), v.y, mul_add(splat(row[0]), v.x, start)));
}
KERNEL Wide project(const double* row, Position p, double start) {
  Wide sum = mul_add(splat_wide(row[0]), p.x, splat_wide(start));
  return mul_add(splat_wide(row[2]), p.z, mul_add(splat_wide(row[1]), p.y, sum));
}
// matrix v + start
KERNEL Vector transform(const float* matrix, Vector v, Vector start) {
  return {project(matrix, v, start.x), project(matrix + 3, v, start.y), project(matrix + 6, v, start.z)};
}
