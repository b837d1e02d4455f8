// Shares a register's lanes among the particles of an adaptive job. Some need more steps than others, so after a
// turn each gives way to the one that is furthest behind. Then all end together, and no lane is left empty for long.

constexpr int ANCHORS_IN_A_TURN = 32;

struct LanePool {
  typedef std::pair<long long, long long> Waiting;  // the anchors that a particle has passed, and its index
  struct Lane {
    long long particle = -1, anchors = 0;
  };

  const AdvanceJob& job;
  std::vector<Progress> progress;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> waiting;
  Lane lanes[LANES];

  explicit LanePool(const AdvanceJob& job) : job(job), progress(job.particles) {
    for (long long index = 0; index < job.particles; ++index) waiting.push({0, index});
  }

  // As dopri5.h asks of a sampler.
  KERNEL Real next(Mask anchored, Particle& particles) {
    float steps[LANES] = {};
    for (unsigned bits = lane_bits(anchored); bits; bits &= bits - 1)
      steps[__builtin_ctz(bits)] = next_in(__builtin_ctz(bits), particles);
    return load_lanes(steps);
  }

  KERNEL int next_in(int number, Particle& particles) {
    Lane& lane = lanes[number];
    if (lane.particle >= 0 && ++lane.anchors % ANCHORS_IN_A_TURN == 0 && !waiting.empty()) {
      waiting.push({lane.anchors, lane.particle});
      unload(number, particles);
    }
    while (lane.particle >= 0 || load(number, particles)) {
      const int steps = progress[lane.particle].next(job.intervals, job.samples, [&](long long sample) {
        store(particles.position, number, job.sampled_position + 3 * sample * job.particles);
        store(particles.velocity, number, job.sampled_velocity + 3 * sample * job.particles);
      });
      if (steps) return steps;
      unload(number, particles);
    }
    return 0;
  }

  APART bool load(int number, Particle& particles) {
    if (waiting.empty()) return false;
    lanes[number] = {waiting.top().second, waiting.top().first};
    waiting.pop();
    fetch(particles.position, number, job.position);
    fetch(particles.velocity, number, job.velocity);
    fetch(particles.trial_step, number, job.trial_step);
    return true;
  }

  APART void unload(int number, const Particle& particles) {
    store(particles.position, number, job.position);
    store(particles.velocity, number, job.velocity);
    store(particles.trial_step, number, job.trial_step);
    lanes[number].particle = -1;
  }

  // Between one lane of some registers, and its particle's column in as many rows.
  template <class Registers, class Scalar>
  KERNEL void store(const Registers& registers, int number, Scalar* rows) const {
    for (int row = 0; row < int(sizeof registers / sizeof(Scalar[LANES])); ++row)
      __builtin_memcpy(rows + row * job.particles + lanes[number].particle,
                       (const Scalar*)&registers + row * LANES + number, sizeof(Scalar));
  }
  template <class Registers, class Scalar>
  KERNEL void fetch(Registers& registers, int number, const Scalar* rows) const {
    for (int row = 0; row < int(sizeof registers / sizeof(Scalar[LANES])); ++row)
      __builtin_memcpy((Scalar*)&registers + row * LANES + number, rows + row * job.particles + lanes[number].particle,
                       sizeof(Scalar));
  }
};
