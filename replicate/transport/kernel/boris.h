// The Boris push, second order; transport/boris.py states the equations.
// The registers of a flock take turns, so that each one's nodes arrive while the others are pushed.

template <class Field>
KERNEL void boris(Field* fields, Particle* particles, int flock, Motion motion, int steps) {
  const Real half_step = splat(0.5f * motion.step), half_turn = splat(0.5f * motion.step * motion.omega);
  Vector offsets[MOST_IN_FLOCK];
  for (int r = 0; r < flock; ++r)
    fields[r].aim(offsets[r] = mul_add(particles[r].velocity, half_step, zero_vector()));
  if (flock > 1) fields[0].fetch_aimed();
  for (int left = steps - 1; left >= 0; --left) {
    for (int r = 0; r < flock; ++r) {
      Vector& velocity = particles[r].velocity;
      const Vector t = fields[r].read() * half_turn;
      const Vector midway = mul_add(cross(velocity, t), splat(1), velocity);
      velocity = mul_add(cross(midway, t), splat(2) / (splat(1) + dot(t, t)), velocity);
      offsets[r] = mul_add(velocity, half_step, offsets[r]);
      if (left) fields[r].aim(offsets[r] = mul_add(velocity, half_step, offsets[r]));
    }
  }
  for (int r = 0; r < flock; ++r) {
    Vector& velocity = particles[r].velocity;
    particles[r].position = particles[r].position + offsets[r];
    // The rotation keeps the speed; this only stops rounding from adding up over 1e9 steps.
    velocity = velocity * mul_add(dot(velocity, velocity), splat(-0.5f), splat(1.5f));
  }
}
