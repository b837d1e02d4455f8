# Written by `make pipeline` from the declarations in replicate/paper/.
numerics_version: 1
runs:
  rg8p9e-3_eta0p1_early-literal: {rg: 0.0089, eta: 0.1, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 512, realisations: 4, seed: 682381522, start: uniform, origins: all, keep: 64, field: grid,
    levels: 16, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg8p9e-3_eta0p2_early-literal: {rg: 0.0089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 512, realisations: 4, seed: 970013355, start: uniform, origins: all, keep: 64, field: grid,
    levels: 16, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg8p9e-3_eta0p5_early-literal: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 512, realisations: 4, seed: 2731554225, start: uniform, origins: all, keep: 64, field: grid,
    levels: 16, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg8p9e-3_eta0p8_early-literal: {rg: 0.0089, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 512, realisations: 4, seed: 1591625661, start: uniform, origins: all, keep: 64, field: grid,
    levels: 16, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg2p67e-1_eta1: {rg: 0.267, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.187, tolerance: 1.0e-05,
    t_max: 138.0, particles: 4096, realisations: 32, seed: 861874747, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-1_eta0p8: {rg: 0.267, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.187, tolerance: 1.0e-05,
    t_max: 180.0, particles: 4096, realisations: 32, seed: 2687478801, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-1_eta0p8: {rg: 0.445, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.112, tolerance: 1.0e-05,
    t_max: 186.0, particles: 4096, realisations: 32, seed: 3971662073, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e-1_eta0p8: {rg: 0.178, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.281, tolerance: 1.0e-05,
    t_max: 199.0, particles: 4096, realisations: 32, seed: 3558027619, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-1_eta1: {rg: 0.89, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 231.0, particles: 4096, realisations: 32, seed: 2182519588, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-1_eta0p8: {rg: 0.712, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.0702, tolerance: 1.0e-05,
    t_max: 247.0, particles: 4096, realisations: 32, seed: 558073777, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-1_eta0p5: {rg: 0.267, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.187, tolerance: 1.0e-05,
    t_max: 299.0, particles: 4096, realisations: 32, seed: 3734950060, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-1_eta0p8: {rg: 0.89, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 311.0, particles: 4096, realisations: 32, seed: 3507720412, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e-1_eta0p5: {rg: 0.178, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.281, tolerance: 1.0e-05,
    t_max: 314.0, particles: 4096, realisations: 32, seed: 2862763486, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-1_eta0p5: {rg: 0.445, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.112, tolerance: 1.0e-05,
    t_max: 326.0, particles: 4096, realisations: 32, seed: 2450242628, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta1: {rg: 0.089, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05, t_max: 219.0,
    particles: 4096, realisations: 32, seed: 75688330, start: uniform, origins: all, keep: 64, field: grid, levels: 6,
    modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-1_eta0p5: {rg: 0.712, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0702, tolerance: 1.0e-05,
    t_max: 438.0, particles: 4096, realisations: 32, seed: 1609759500, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_dt0p5: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.5, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 4273585579, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p8: {rg: 0.089, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 265.0, particles: 4096, realisations: 32, seed: 1604097855, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-1_eta0p5: {rg: 0.89, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 548.0, particles: 4096, realisations: 32, seed: 2946690145, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-2_eta0p8: {rg: 0.0712, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 296.0, particles: 4096, realisations: 32, seed: 2949414994, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e-1_eta0p2: {rg: 0.178, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.281, tolerance: 1.0e-05,
    t_max: 726.0, particles: 4096, realisations: 32, seed: 885446781, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 556657538, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_aligned: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 3459698794, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: false, compensate: true}
  rg8p9e-2_eta0p5_fewer: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 3322181459, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_float: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 607562272, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: false, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_large: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 3036208395, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 6, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_literal: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 3000937603, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg8p9e-2_eta0p5_more: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 2686806012, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_plain: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 4105410170, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: false, compensate: false}
  rg8p9e-2_eta0p5_small: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 2564169382, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 0, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_uncompensated: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 332280336, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: false}
  rg8p9e-2_eta0p5_unshared: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 571930732, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: false, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-1_eta0p2: {rg: 0.267, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.187, tolerance: 1.0e-05,
    t_max: 736.0, particles: 4096, realisations: 32, seed: 1090143503, start: uniform, origins: all, keep: 64, field: grid,
    levels: 5, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p2_literal: {rg: 0.089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 816.0, particles: 2048, realisations: 16, seed: 3602891082, start: uniform, origins: all, keep: 64, field: grid,
    levels: 16, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg8p9e-4_eta0p5_tolerance1e-03: {rg: 0.00089, eta: 0.5, gamma: 1.6666666666666667, solver: dopri5, dt: 0.3, tolerance: 0.001,
    t_max: 89.0, particles: 32, realisations: 2, seed: 3118102255, start: uniform, origins: all, keep: 64, field: grid,
    levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-4_eta0p5_tolerance1e-04: {rg: 0.00089, eta: 0.5, gamma: 1.6666666666666667, solver: dopri5, dt: 0.3, tolerance: 0.0001,
    t_max: 89.0, particles: 32, realisations: 2, seed: 666821452, start: uniform, origins: all, keep: 64, field: grid,
    levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-4_eta0p5_tolerance1e-05: {rg: 0.00089, eta: 0.5, gamma: 1.6666666666666667, solver: dopri5, dt: 0.3, tolerance: 1.0e-05,
    t_max: 89.0, particles: 32, realisations: 2, seed: 1354355674, start: uniform, origins: all, keep: 64, field: grid,
    levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-4_eta0p5_tolerance1e-06: {rg: 0.00089, eta: 0.5, gamma: 1.6666666666666667, solver: dopri5, dt: 0.3, tolerance: 1.0e-06,
    t_max: 89.0, particles: 32, realisations: 2, seed: 3383788128, start: uniform, origins: all, keep: 64, field: grid,
    levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-1_eta0p2: {rg: 0.445, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.112, tolerance: 1.0e-05,
    t_max: 857.0, particles: 4096, realisations: 32, seed: 208611815, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e0_eta0p8: {rg: 1.78, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.0281, tolerance: 1.0e-05,
    t_max: 878.0, particles: 4096, realisations: 32, seed: 3791265099, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-2_eta0p5: {rg: 0.0712, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 429.0, particles: 4096, realisations: 32, seed: 3514694895, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg5p34e-2_eta0p8: {rg: 0.0534, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 343.0, particles: 4096, realisations: 32, seed: 1244401699, start: uniform, origins: all, keep: 64, field: grid,
    levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_dt0p2: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.2, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 1625106440, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p1_boris: {rg: 0.089, eta: 0.1, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 200.0, particles: 12288, realisations: 3, seed: 1863597991, start: point, origins: first, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-1_eta0p2: {rg: 0.712, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.0702, tolerance: 1.0e-05,
    t_max: 1180.0, particles: 4096, realisations: 32, seed: 3247861423, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e-2_eta0p8: {rg: 0.0445, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 379.0, particles: 4096, realisations: 32, seed: 1647691546, start: uniform, origins: all, keep: 64, field: grid,
    levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e0_eta1: {rg: 2.67, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.0187, tolerance: 1.0e-05,
    t_max: 1440.0, particles: 4096, realisations: 32, seed: 347803761, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e0_eta0p5: {rg: 1.78, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0281, tolerance: 1.0e-05,
    t_max: 1480.0, particles: 4096, realisations: 32, seed: 2672517622, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-1_eta0p2: {rg: 0.89, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 1480.0, particles: 4096, realisations: 32, seed: 835090882, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg5p34e-2_eta0p5: {rg: 0.0534, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 488.0, particles: 4096, realisations: 32, seed: 882732190, start: uniform, origins: all, keep: 64, field: grid,
    levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p2: {rg: 0.089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 816.0, particles: 4096, realisations: 32, seed: 3209264673, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p2_aligned: {rg: 0.089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 816.0, particles: 4096, realisations: 32, seed: 2857876899, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: false, compensate: true}
  rg8p9e-2_eta0p2_uncompensated: {rg: 0.089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 816.0, particles: 4096, realisations: 32, seed: 2295282954, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: false}
  rg8p9e-1_eta0p5_modes256: {rg: 0.89, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 548.0, particles: 4096, realisations: 32, seed: 733088520, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 4, modes: 256, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p167_ratio: {rg: 0.089, eta: 0.16666666666666666, gamma: 1.6666666666666667, solver: boris, dt: 0.3,
    tolerance: 1.0e-05, t_max: 944.0, particles: 4096, realisations: 32, seed: 2249775637, start: uniform, origins: all,
    keep: 64, field: grid, levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg2p67e0_eta0p8: {rg: 2.67, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.0187, tolerance: 1.0e-05,
    t_max: 1830.0, particles: 4096, realisations: 32, seed: 1823864264, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p1_early-point: {rg: 0.0089, eta: 0.1, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 8192, realisations: 128, seed: 3268875620, start: point, origins: first, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p2_early-point: {rg: 0.0089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 8192, realisations: 128, seed: 2132638122, start: point, origins: first, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p5_early-point: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 8192, realisations: 128, seed: 40796146, start: point, origins: first, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p8_early-point: {rg: 0.0089, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 50.0, particles: 8192, realisations: 128, seed: 1161961356, start: point, origins: first, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-2_eta0p5: {rg: 0.0445, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 533.0, particles: 4096, realisations: 32, seed: 478460839, start: uniform, origins: all, keep: 64, field: grid,
    levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-2_eta0p2: {rg: 0.0712, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 871.0, particles: 4096, realisations: 32, seed: 1327065420, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_dt0p1: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.1, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 4191451570, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_finest: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.1, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 2251594436, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_modes256: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 2015907980, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 6, modes: 256, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-2_eta1: {rg: 0.0267, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 431.0, particles: 4096, realisations: 32, seed: 3050002581, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p5_baseline: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 16384, realisations: 32, seed: 744098071, start: uniform, origins: all, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e-2_eta0p8: {rg: 0.0178, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 632.0, particles: 2048, realisations: 32, seed: 1520187008, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg5p34e-2_eta0p2: {rg: 0.0534, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 962.0, particles: 4096, realisations: 32, seed: 2868508989, start: uniform, origins: all, keep: 64, field: grid,
    levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e0_eta0p5: {rg: 2.67, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0187, tolerance: 1.0e-05,
    t_max: 3020.0, particles: 4096, realisations: 32, seed: 302287221, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-2_eta0p8: {rg: 0.0267, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 502.0, particles: 4096, realisations: 32, seed: 782281714, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e0_eta0p2: {rg: 1.78, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.0281, tolerance: 1.0e-05,
    t_max: 3860.0, particles: 4096, realisations: 32, seed: 19919957, start: uniform, origins: all, keep: 64, field: grid,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-2_eta0p2: {rg: 0.0445, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1030.0, particles: 4096, realisations: 32, seed: 2195729924, start: uniform, origins: all, keep: 64,
    field: grid, levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e0_eta1: {rg: 4.45, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.0112, tolerance: 1.0e-05,
    t_max: 3870.0, particles: 4096, realisations: 32, seed: 2430465481, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg1p78e-2_eta0p5: {rg: 0.0178, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 861.0, particles: 2048, realisations: 32, seed: 606947901, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-2_eta0p5: {rg: 0.0267, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 692.0, particles: 4096, realisations: 32, seed: 1343346511, start: uniform, origins: all, keep: 64, field: grid,
    levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e0_eta0p8: {rg: 4.45, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.0112, tolerance: 1.0e-05,
    t_max: 4880.0, particles: 4096, realisations: 32, seed: 2429109225, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-1_eta0p5_modes1024: {rg: 0.89, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 548.0, particles: 4096, realisations: 32, seed: 2371127552, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-2_eta0p2_point: {rg: 0.089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 816.0, particles: 16384, realisations: 64, seed: 2677094687, start: point, origins: first, keep: 64,
    field: grid, levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-2_eta0p1_dopri5: {rg: 0.089, eta: 0.1, gamma: 1.6666666666666667, solver: dopri5, dt: 0.3, tolerance: 1.0e-05,
    t_max: 200.0, particles: 12288, realisations: 3, seed: 1863597991, start: point, origins: first, keep: 64, field: grid,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg1p78e-2_eta0p2: {rg: 0.0178, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1570.0, particles: 2048, realisations: 32, seed: 3125403550, start: uniform, origins: all, keep: 64,
    field: grid, levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg2p67e0_eta0p2: {rg: 2.67, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.0187, tolerance: 1.0e-05,
    t_max: 7750.0, particles: 4096, realisations: 32, seed: 2355109078, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e0_eta0p5: {rg: 4.45, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0112, tolerance: 1.0e-05,
    t_max: 7920.0, particles: 4096, realisations: 32, seed: 4000857940, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg2p67e-2_eta0p2: {rg: 0.0267, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1290.0, particles: 4096, realisations: 32, seed: 3463791340, start: uniform, origins: all, keep: 64,
    field: grid, levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-2_eta0p5_modes1024: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 1741837410, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p8: {rg: 0.0089, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 946.0, particles: 2048, realisations: 32, seed: 2469828513, start: uniform, origins: all, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p5_dt0p5: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.5, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 1672895709, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 2048, realisations: 32, seed: 3985107740, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg7p12e-3_eta0p8: {rg: 0.00712, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1080.0, particles: 2048, realisations: 32, seed: 1667662028, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-2_eta0p2_harmonic: {rg: 0.089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 816.0, particles: 4096, realisations: 32, seed: 363994203, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 6, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-3_eta0p5: {rg: 0.00712, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1450.0, particles: 2048, realisations: 32, seed: 500694129, start: uniform, origins: all, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p5_aligned: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 1616790011, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: false,
    compensate: true}
  rg8p9e-3_eta0p5_fewer: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 1527485989, start: uniform, origins: all, keep: 64,
    field: grid, levels: 8, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_float: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 3107539798, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: false, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_large: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 704068733, start: uniform, origins: all, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 9, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p5_literal: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 481705234, start: uniform, origins: all, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 32, shared_tiles: false, packed_nodes: false, rotate: false, compensate: false}
  rg8p9e-3_eta0p5_more: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 2108931705, start: uniform, origins: all, keep: 64,
    field: grid, levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_plain: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 1773958924, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: false,
    compensate: false}
  rg8p9e-3_eta0p5_small: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 98172880, start: uniform, origins: all, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 0, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-3_eta0p5_uncompensated: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 82204368, start: uniform, origins: all, keep: 64, field: grid,
    levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: false}
  rg8p9e-3_eta0p5_unshared: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 2779788079, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: false, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e0_eta0p2: {rg: 4.45, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.0112, tolerance: 1.0e-05,
    t_max: 20100.0, particles: 4096, realisations: 32, seed: 1880926967, start: uniform, origins: all, keep: 64,
    field: grid, levels: 4, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p2: {rg: 0.0089, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 2270.0, particles: 2048, realisations: 32, seed: 1944288959, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-1_eta0p5_harmonic: {rg: 0.89, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.0562, tolerance: 1.0e-05,
    t_max: 548.0, particles: 4096, realisations: 32, seed: 2767477926, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 4, modes: 4096, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg2p67e-3_eta1: {rg: 0.00267, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1680.0, particles: 1024, realisations: 32, seed: 2123860784, start: uniform, origins: all, keep: 64,
    field: grid, levels: 10, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e-3_eta0p8: {rg: 0.00445, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1420.0, particles: 2048, realisations: 32, seed: 2929706884, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_dt0p2: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.2, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 4258449790, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  lines_eta0p091_aligned: {rg: 1.0, eta: 0.091, gamma: 1.6666666666666667, solver: field-line, dt: 0.001, tolerance: 1.0e-05,
    t_max: 400.0, particles: 1024, realisations: 32, seed: 3463271273, start: uniform, origins: all, keep: 64, field: grid,
    levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: false, compensate: true}
  rg8p9e-2_eta0p5_harmonic: {rg: 0.089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 391.0, particles: 4096, realisations: 32, seed: 4151183138, start: uniform, origins: all, keep: 64, field: harmonic,
    levels: 6, modes: 4096, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg7p12e-3_eta0p2: {rg: 0.00712, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 2570.0, particles: 2048, realisations: 32, seed: 2209573330, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg2p67e-3_eta0p8: {rg: 0.00267, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1930.0, particles: 1024, realisations: 32, seed: 3792350060, start: uniform, origins: all, keep: 64,
    field: grid, levels: 10, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p1: {rg: 0.0089, eta: 0.1, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 3520.0, particles: 2048, realisations: 32, seed: 3941216005, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e-3_eta0p5: {rg: 0.00445, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1900.0, particles: 2048, realisations: 32, seed: 3492723513, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_baseline: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 6144, realisations: 32, seed: 2885468756, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg2p67e-3_eta0p5: {rg: 0.00267, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 2570.0, particles: 1024, realisations: 32, seed: 2629556177, start: uniform, origins: all, keep: 64,
    field: grid, levels: 10, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_dt0p1: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.1, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 1692113092, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-3_eta0p5_finest: {rg: 0.0089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.1, tolerance: 1.0e-05,
    t_max: 1270.0, particles: 3072, realisations: 32, seed: 1070547244, start: uniform, origins: all, keep: 64,
    field: grid, levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e-3_eta0p2: {rg: 0.00445, eta: 0.2, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 3350.0, particles: 2048, realisations: 32, seed: 1313484442, start: uniform, origins: all, keep: 64,
    field: grid, levels: 9, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg8p9e-4_eta0p8: {rg: 0.00089, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 3720.0, particles: 512, realisations: 32, seed: 2582879928, start: uniform, origins: all, keep: 64, field: grid,
    levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-4_eta0p5: {rg: 0.00089, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 4940.0, particles: 512, realisations: 32, seed: 3879920133, start: uniform, origins: all, keep: 64, field: grid,
    levels: 11, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  lines_eta0p091: {rg: 1.0, eta: 0.091, gamma: 1.6666666666666667, solver: field-line, dt: 0.001, tolerance: 1.0e-05,
    t_max: 1600.0, particles: 1024, realisations: 32, seed: 3741306585, start: uniform, origins: all, keep: 64,
    field: grid, levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  lines_eta0p5: {rg: 1.0, eta: 0.5, gamma: 1.6666666666666667, solver: field-line, dt: 0.001, tolerance: 1.0e-05,
    t_max: 1600.0, particles: 1024, realisations: 32, seed: 1102592437, start: uniform, origins: all, keep: 64,
    field: grid, levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  lines_eta0p5_unit: {rg: 1.0, eta: 0.5, gamma: 1.6666666666666667, solver: unit-field-line, dt: 0.001, tolerance: 1.0e-05,
    t_max: 400.0, particles: 4096, realisations: 32, seed: 4139097579, start: uniform, origins: first, keep: 64,
    field: grid, levels: 7, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true,
    compensate: true}
  rg4p45e-4_eta1: {rg: 0.000445, eta: 1.0, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 4930.0, particles: 384, realisations: 24, seed: 2796349139, start: uniform, origins: all, keep: 64, field: grid,
    levels: 12, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-4_eta0p8: {rg: 0.000445, eta: 0.8, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 5630.0, particles: 384, realisations: 24, seed: 2757414557, start: uniform, origins: all, keep: 64, field: grid,
    levels: 12, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg4p45e-4_eta0p5: {rg: 0.000445, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 7470.0, particles: 384, realisations: 24, seed: 3672879648, start: uniform, origins: all, keep: 64, field: grid,
    levels: 12, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
  rg8p9e-5_eta0p5: {rg: 8.9e-05, eta: 0.5, gamma: 1.6666666666666667, solver: boris, dt: 0.3, tolerance: 1.0e-05,
    t_max: 19600.0, particles: 192, realisations: 12, seed: 736682651, start: uniform, origins: all, keep: 64, field: grid,
    levels: 14, modes: 1024, large_levels: 2, shared_tiles: true, packed_nodes: true, rotate: true, compensate: true}
