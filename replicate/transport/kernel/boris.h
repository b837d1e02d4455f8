// The Boris push, second order; transport/boris.py states the equations.

template <class Field>
KERNEL void boris(Field& field, Particle& particle, Motion motion, int steps) {
  const Real half_step = splat(0.5f * motion.step), half_turn = splat(0.5f * motion.step * motion.omega);
  Vector offset = zero_vector(), velocity = particle.velocity;
  for (int i = 0; i < steps; ++i) {
    offset = mul_add(velocity, half_step, offset);
    const Vector t = field.at(offset) * half_turn;
    const Vector midway = mul_add(cross(velocity, t), splat(1), velocity);
    velocity = mul_add(cross(midway, t), splat(2) / (splat(1) + dot(t, t)), velocity);
    offset = mul_add(velocity, half_step, offset);
  }
  particle.position = particle.position + offset;
  // The rotation keeps the speed; this only stops rounding from adding up over 1e9 steps.
  particle.velocity = velocity * mul_add(dot(velocity, velocity), splat(-0.5f), splat(1.5f));
}
