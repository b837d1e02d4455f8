// The adaptive Dormand-Prince 5(4) pair; transport/dopri5.py states the method.
// Every lane has its own step. One that has arrived takes steps of length zero.

struct Phase {
  Vector offset, velocity;
};

KERNEL Phase mul_add(Phase a, Real b, Phase c) {
  return {mul_add(a.offset, b, c.offset), mul_add(a.velocity, b, c.velocity)};
}
KERNEL Phase select(Mask mask, Phase yes, Phase no) {
  return {select(mask, yes.offset, no.offset), select(mask, yes.velocity, no.velocity)};
}
KERNEL Real largest_component(Vector v) { return larger(larger(magnitude(v.x), magnitude(v.y)), magnitude(v.z)); }

template <Method method, class Field>
KERNEL Phase slope(Field& field, Phase y, Motion motion) {
  const Vector b = field_at(field, y.offset);
  if constexpr (method == DOPRI5) return {y.velocity, cross(y.velocity, b) * splat(motion.omega)};
  else if constexpr (method == FIELD_LINE) return {b, zero_vector()};
  else return {b * (splat(1) / root(larger(dot(b, b), splat(1e-30f)))), zero_vector()};
}

template <Method method, class Field>
KERNEL void dopri5(Field& field, Particle& particle, Motion motion, int steps) {
  constexpr float A[6][6] = {
      {1 / 5.f},
      {3 / 40.f, 9 / 40.f},
      {44 / 45.f, -56 / 15.f, 32 / 9.f},
      {19372 / 6561.f, -25360 / 2187.f, 64448 / 6561.f, -212 / 729.f},
      {9017 / 3168.f, -355 / 33.f, 46732 / 5247.f, 49 / 176.f, -5103 / 18656.f},
      {35 / 384.f, 0, 500 / 1113.f, 125 / 192.f, -2187 / 6784.f, 11 / 84.f}};
  constexpr float E[7] = {71 / 57600.f, 0, -71 / 16695.f, 71 / 1920.f, -17253 / 339200.f, 22 / 525.f, -1 / 40.f};
  const Real shortest = splat(1e-4f * motion.step), longest = splat(ANCHOR_STEPS * motion.step);
  const Phase zero = {zero_vector(), zero_vector()};

  Real remaining = splat(steps * motion.step), trial = particle.trial_step;
  Phase y = {zero_vector(), particle.velocity}, k[7];
  k[0] = slope<method>(field, y, motion);
  while (any(remaining > splat(0))) {
    const Real h = smaller(trial, remaining);
    Phase next = y, error = zero;
    UNROLL
    for (int stage = 1; stage < 7; ++stage) {
      Phase sum = zero;
      UNROLL
      for (int j = 0; j < stage; ++j) sum = mul_add(k[j], splat(A[stage - 1][j]), sum);
      next = mul_add(sum, h, y);
      k[stage] = slope<method>(field, next, motion);
    }
    UNROLL
    for (int j = 0; j < 7; ++j) error = mul_add(k[j], splat(E[j]), error);
    const Real excess = larger(largest_component(error.offset) * splat(motion.omega), largest_component(error.velocity)) *
                        h * splat(1 / motion.tolerance);

    const Mask reject = (excess > splat(1)) & (h > shortest);
    const Mask moving = remaining > splat(0);
    y = select(reject, y, next);
    k[0] = select(reject, k[0], select(moving, k[6], k[0]));
    remaining = select(reject, remaining, remaining - h);

    const Real eighth = root(root(root(larger(excess, splat(1e-10f)))));
    const Real growth = smaller(larger(splat(0.9f) / (eighth * root(eighth)), splat(0.2f)), splat(5));
    const Real proposed = smaller(larger(h * growth, shortest), longest);
    // A step cut short to land on the end says nothing against the longer one.
    trial = select(reject | (h >= trial), proposed, trial);
  }
  particle.position = particle.position + y.offset;
  particle.velocity = k[0].offset;
  particle.trial_step = trial;
}
