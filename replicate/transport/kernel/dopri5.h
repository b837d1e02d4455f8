// The adaptive Dormand-Prince 5(4) pair; transport/dopri5.py states the method.
// Every lane has its own step. One that has finished takes steps of length zero.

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

template <Method method>
KERNEL Phase slope(Vector b, Phase y, Motion motion) {
  if constexpr (method == DOPRI5) return {y.velocity, cross(y.velocity, b) * splat(motion.omega)};
  else if constexpr (method == FIELD_LINE) return {b, zero_vector()};
  else return {b * (splat(1) / root(larger(dot(b, b), splat(1e-30f)))), zero_vector()};
}

// One register's way from an anchor to the next. Stage 0 is the slope at the anchor, and stages 1 to 6 are a step.
template <Method method>
struct Dopri5 {
  Phase y, next, k[7];
  Real remaining, h;
  Mask anchored;  // the lanes that have just reached an anchor

  KERNEL Mask moving() const { return remaining > splat(0); }

  KERNEL void start(const Particle& particle, Real duration) {
    y = select(anchored, Phase{zero_vector(), particle.velocity}, y);
    remaining = select(anchored, duration, remaining);
  }

  // Where the field is needed for this stage.
  KERNEL Vector offset_of(int stage, Real trial_step) {
    constexpr float A[6][6] = {
        {1 / 5.f},
        {3 / 40.f, 9 / 40.f},
        {44 / 45.f, -56 / 15.f, 32 / 9.f},
        {19372 / 6561.f, -25360 / 2187.f, 64448 / 6561.f, -212 / 729.f},
        {9017 / 3168.f, -355 / 33.f, 46732 / 5247.f, 49 / 176.f, -5103 / 18656.f},
        {35 / 384.f, 0, 500 / 1113.f, 125 / 192.f, -2187 / 6784.f, 11 / 84.f}};
    if (stage == 0) return y.offset;
    if (stage == 1) h = smaller(trial_step, remaining);
    Phase sum = {zero_vector(), zero_vector()};
    UNROLL
    for (int j = 0; j < stage; ++j) sum = mul_add(k[j], splat(A[stage - 1][j]), sum);
    next = mul_add(sum, h, y);
    return next.offset;
  }

  KERNEL void take(int stage, Vector b, Motion motion) {
    if (stage == 0) k[0] = select(anchored, slope<method>(b, y, motion), k[0]);
    else k[stage] = slope<method>(b, next, motion);
  }

  // Accepts or rejects the step, and chooses the next. A lane that reaches its anchor updates its particle.
  KERNEL void conclude(Particle& particle, Motion motion) {
    constexpr float E[7] = {71 / 57600.f, 0, -71 / 16695.f, 71 / 1920.f, -17253 / 339200.f, 22 / 525.f, -1 / 40.f};
    const Real shortest = splat(1e-4f * motion.step), longest = splat(ANCHOR_STEPS * motion.step);
    Phase error = {zero_vector(), zero_vector()};
    UNROLL
    for (int j = 0; j < 7; ++j) error = mul_add(k[j], splat(E[j]), error);
    const Real excess = larger(largest_component(error.offset) * splat(motion.omega), largest_component(error.velocity)) *
                        h * splat(1 / motion.tolerance);

    const Mask reject = (excess > splat(1)) & (h > shortest), was_moving = moving();
    y = select(reject, y, next);
    k[0] = select(reject, k[0], k[6]);
    remaining = select(reject, remaining, remaining - h);

    const Real eighth = root(root(root(larger(excess, splat(1e-10f)))));
    const Real growth = smaller(larger(splat(0.9f) / (eighth * root(eighth)), splat(0.2f)), splat(5));
    const Real proposed = smaller(larger(h * growth, shortest), longest);
    // A step cut short to land on the anchor says nothing against the longer one.
    particle.trial_step = select(reject | (h >= particle.trial_step), proposed, particle.trial_step);

    anchored = was_moving & !moving();
    particle.position = select(anchored, particle.position + y.offset, particle.position);
    particle.velocity = select(anchored, k[0].offset, particle.velocity);
  }
};

// Lanes need different numbers of steps, so none waits for another at an anchor or a sample.
// `sampler.next(lanes, particle)` stores their samples, if due, and gives the nominal steps to their next anchors.
// It may put other particles in those lanes.
template <Method method, class Field, class Sampler>
KERNEL void dopri5(Field& field, Particle& particle, Sampler& sampler, Motion motion) {
  Dopri5<method> solver = {};
  solver.anchored = !solver.moving();
  for (;;) {
    const bool anchored = any(solver.anchored);
    if (anchored) {
      solver.start(particle, sampler.next(solver.anchored, particle) * splat(motion.step));
      if (!any(solver.moving())) return;
      field.anchor(particle.position);
    }
    field.expect(mul_add(solver.k[0].offset, particle.trial_step * splat(1.5f), solver.y.offset));
    // A GPU has to inline the field, so this loop stays one, and the inner ones give k constant indices.
    for (int stage = anchored ? 0 : 1; stage < 7; ++stage) {
      Vector offset = zero_vector();
      UNROLL
      for (int i = 0; i < 7; ++i)
        if (i == stage) offset = solver.offset_of(i, particle.trial_step);
      const Vector b = field_at(field, offset);
      UNROLL
      for (int i = 0; i < 7; ++i)
        if (i == stage) solver.take(i, b, motion);
    }
    solver.conclude(particle, motion);
  }
}
