# The simulations that `dvc repro` makes. `make pipeline` writes this file again, undoing any edits.
# A run takes `shared`, then its own settings. The rest (dt, t_max, levels, ...) follow from the defaults,
# and any of the parameters in docs/python.md may be set. For another rg or eta, add a run with a new name.
numerics_version: 1

shared:
  field: grid
  gamma: 1.6666666666666667
  keep: 64
  particles: 4096
  solver: boris
  tolerance: 1.0e-05

runs:
  # table-1
  rg4p45e-3_eta0p2: {eta: 0.2, particles: 2048, rg: 0.00445, seed: 1313484442}
  rg7p12e-3_eta0p2: {eta: 0.2, particles: 2048, rg: 0.00712, seed: 2209573330}
  rg8p9e-3_eta0p2: {eta: 0.2, particles: 2048, rg: 0.0089, seed: 1944288959}
  rg1p78e-2_eta0p2: {eta: 0.2, particles: 2048, rg: 0.0178, seed: 3125403550}
  rg2p67e-2_eta0p2: {eta: 0.2, rg: 0.0267, seed: 3463791340}
  rg4p45e-2_eta0p2: {eta: 0.2, rg: 0.0445, seed: 2195729924}
  rg5p34e-2_eta0p2: {eta: 0.2, rg: 0.0534, seed: 2868508989}
  rg7p12e-2_eta0p2: {eta: 0.2, rg: 0.0712, seed: 1327065420}
  rg8p9e-2_eta0p2: {eta: 0.2, rg: 0.089, seed: 3209264673}
  rg1p78e-1_eta0p2: {eta: 0.2, rg: 0.178, seed: 885446781}
  rg2p67e-1_eta0p2: {eta: 0.2, rg: 0.267, seed: 1090143503}
  rg4p45e-1_eta0p2: {eta: 0.2, rg: 0.445, seed: 208611815}
  rg7p12e-1_eta0p2: {eta: 0.2, rg: 0.712, seed: 3247861423}
  rg8p9e-1_eta0p2: {eta: 0.2, rg: 0.89, seed: 835090882}
  rg1p78e0_eta0p2: {eta: 0.2, rg: 1.78, seed: 19919957}
  rg2p67e0_eta0p2: {eta: 0.2, rg: 2.67, seed: 2355109078}
  rg4p45e0_eta0p2: {eta: 0.2, rg: 4.45, seed: 1880926967}
  rg8p9e-5_eta0p5: {eta: 0.5, particles: 192, rg: 8.9e-05, seed: 736682651}
  rg4p45e-4_eta0p5: {eta: 0.5, particles: 384, rg: 0.000445, seed: 3672879648}
  rg8p9e-4_eta0p5: {eta: 0.5, particles: 512, rg: 0.00089, seed: 3879920133}
  rg2p67e-3_eta0p5: {eta: 0.5, particles: 1024, rg: 0.00267, seed: 2629556177}
  rg4p45e-3_eta0p5: {eta: 0.5, particles: 2048, rg: 0.00445, seed: 3492723513}
  rg7p12e-3_eta0p5: {eta: 0.5, particles: 2048, rg: 0.00712, seed: 500694129}
  rg8p9e-3_eta0p5: {eta: 0.5, particles: 2048, rg: 0.0089, seed: 3985107740}
  rg1p78e-2_eta0p5: {eta: 0.5, particles: 2048, rg: 0.0178, seed: 606947901}
  rg2p67e-2_eta0p5: {eta: 0.5, rg: 0.0267, seed: 1343346511}
  rg4p45e-2_eta0p5: {eta: 0.5, rg: 0.0445, seed: 478460839}
  rg5p34e-2_eta0p5: {eta: 0.5, rg: 0.0534, seed: 882732190}
  rg7p12e-2_eta0p5: {eta: 0.5, rg: 0.0712, seed: 3514694895}
  rg8p9e-2_eta0p5: {eta: 0.5, rg: 0.089, seed: 556657538}
  rg1p78e-1_eta0p5: {eta: 0.5, rg: 0.178, seed: 2862763486}
  rg2p67e-1_eta0p5: {eta: 0.5, rg: 0.267, seed: 3734950060}
  rg4p45e-1_eta0p5: {eta: 0.5, rg: 0.445, seed: 2450242628}
  rg7p12e-1_eta0p5: {eta: 0.5, rg: 0.712, seed: 1609759500}
  rg8p9e-1_eta0p5: {eta: 0.5, rg: 0.89, seed: 2946690145}
  rg1p78e0_eta0p5: {eta: 0.5, rg: 1.78, seed: 2672517622}
  rg2p67e0_eta0p5: {eta: 0.5, rg: 2.67, seed: 302287221}
  rg4p45e0_eta0p5: {eta: 0.5, rg: 4.45, seed: 4000857940}
  rg4p45e-4_eta0p8: {eta: 0.8, particles: 384, rg: 0.000445, seed: 2757414557}
  rg8p9e-4_eta0p8: {eta: 0.8, particles: 512, rg: 0.00089, seed: 2582879928}
  rg2p67e-3_eta0p8: {eta: 0.8, particles: 1024, rg: 0.00267, seed: 3792350060}
  rg4p45e-3_eta0p8: {eta: 0.8, particles: 2048, rg: 0.00445, seed: 2929706884}
  rg7p12e-3_eta0p8: {eta: 0.8, particles: 2048, rg: 0.00712, seed: 1667662028}
  rg8p9e-3_eta0p8: {eta: 0.8, particles: 2048, rg: 0.0089, seed: 2469828513}
  rg1p78e-2_eta0p8: {eta: 0.8, particles: 2048, rg: 0.0178, seed: 1520187008}
  rg2p67e-2_eta0p8: {eta: 0.8, rg: 0.0267, seed: 782281714}
  rg4p45e-2_eta0p8: {eta: 0.8, rg: 0.0445, seed: 1647691546}
  rg5p34e-2_eta0p8: {eta: 0.8, rg: 0.0534, seed: 1244401699}
  rg7p12e-2_eta0p8: {eta: 0.8, rg: 0.0712, seed: 2949414994}
  rg8p9e-2_eta0p8: {eta: 0.8, rg: 0.089, seed: 1604097855}
  rg1p78e-1_eta0p8: {eta: 0.8, rg: 0.178, seed: 3558027619}
  rg2p67e-1_eta0p8: {eta: 0.8, rg: 0.267, seed: 2687478801}
  rg4p45e-1_eta0p8: {eta: 0.8, rg: 0.445, seed: 3971662073}
  rg7p12e-1_eta0p8: {eta: 0.8, rg: 0.712, seed: 558073777}
  rg8p9e-1_eta0p8: {eta: 0.8, rg: 0.89, seed: 3507720412}
  rg1p78e0_eta0p8: {eta: 0.8, rg: 1.78, seed: 3791265099}
  rg2p67e0_eta0p8: {eta: 0.8, rg: 2.67, seed: 1823864264}
  rg4p45e0_eta0p8: {eta: 0.8, rg: 4.45, seed: 2429109225}
  # table-2
  rg4p45e-4_eta1: {eta: 1, particles: 384, rg: 0.000445, seed: 2796349139}
  rg2p67e-3_eta1: {eta: 1, particles: 1024, rg: 0.00267, seed: 2123860784}
  rg2p67e-2_eta1: {eta: 1, rg: 0.0267, seed: 3050002581}
  rg8p9e-2_eta1: {eta: 1, rg: 0.089, seed: 75688330}
  rg2p67e-1_eta1: {eta: 1, rg: 0.267, seed: 861874747}
  rg8p9e-1_eta1: {eta: 1, rg: 0.89, seed: 2182519588}
  rg2p67e0_eta1: {eta: 1, rg: 2.67, seed: 347803761}
  rg4p45e0_eta1: {eta: 1, rg: 4.45, seed: 2430465481}
  # figure-1
  rg8p9e-3_eta0p1: {eta: 0.1, particles: 2048, rg: 0.0089, seed: 3941216005}
  # figure-8
  rg8p9e-5_eta0p2: {edition: 2, eta: 0.2, particles: 160, rg: 8.9e-05, seed: 3045881656}
  rg4p45e-4_eta0p2: {edition: 2, eta: 0.2, particles: 384, rg: 0.000445, seed: 1150232451}
  rg8p9e-4_eta0p2: {edition: 2, eta: 0.2, particles: 512, rg: 0.00089, seed: 2032564134}
  rg2p67e-3_eta0p2: {edition: 2, eta: 0.2, particles: 1024, rg: 0.00267, seed: 48185970}
  rg8p9e-5_eta0p8: {edition: 2, eta: 0.8, particles: 160, rg: 8.9e-05, seed: 1431936550}
  # figure-11
  lines_eta0p091: {eta: 0.091, particles: 1024, seed: 3741306585, solver: field-line, t_max: 1600}
  # figure-12
  lines_eta0p5: {eta: 0.5, particles: 1024, seed: 1102592437, solver: field-line, t_max: 1600}
  # figure-13
  rg8p9e-2_eta0p5_harmonic: {eta: 0.5, field: harmonic, modes: 4096, rg: 0.089, seed: 4151183138}
  # figure-14
  rg8p9e-1_eta0p5_harmonic: {eta: 0.5, field: harmonic, modes: 4096, rg: 0.89, seed: 2767477926}
  # figure-15
  rg8p9e-2_eta0p1_boris: {eta: 0.1, particles: 12288, realisations: 3, rg: 0.089, seed: 1863597991, start: point, t_max: 200}
  rg8p9e-2_eta0p1_dopri5: {eta: 0.1, particles: 12288, realisations: 3, rg: 0.089, seed: 1863597991, solver: dopri5, start: point, t_max: 200}
  # figure-escape
  rg8p9e-3_eta0p5_across-0p3: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 0.3, rg: 0.0089, seed: 3969282719, t_max: 2800.0}
  rg8p9e-3_eta0p5_across-1: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 1, rg: 0.0089, seed: 2644113374, t_max: 3000.0}
  rg8p9e-3_eta0p5_across-3: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 3, rg: 0.0089, seed: 1939314418, t_max: 26000.0}
  rg8p9e-3_eta0p5_across-10: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, particles: 2048, realisations: 16, region: across, region_size: 10, rg: 0.0089, seed: 2502801669, t_max: 280000.0}
  rg8p9e-2_eta0p5_across-0p3: {dt: 0.169, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 0.3, rg: 0.089, seed: 997520071, t_max: 16000.0}
  rg8p9e-2_eta0p5_across-1: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 1, rg: 0.089, seed: 440351901, t_max: 28000.0}
  rg8p9e-2_eta0p5_across-3: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 3, rg: 0.089, seed: 4096875953, t_max: 28000.0}
  rg8p9e-2_eta0p5_across-10: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 10, rg: 0.089, seed: 2055147492, t_max: 130000.0}
  rg8p9e-2_eta0p5_across-30: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 30, rg: 0.089, seed: 1212771686, t_max: 1100000.0}
  rg8p9e-1_eta0p5_across-0p3: {dt: 0.0169, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 0.3, rg: 0.89, seed: 2552394862, t_max: 16000.0}
  rg8p9e-1_eta0p5_across-1: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 1, rg: 0.89, seed: 1235576601, t_max: 52000.0}
  rg8p9e-1_eta0p5_across-3: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 3, rg: 0.89, seed: 2813003317, t_max: 52000.0}
  rg8p9e-1_eta0p5_across-10: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 10, rg: 0.89, seed: 2432291462, t_max: 52000.0}
  rg8p9e-1_eta0p5_across-30: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 30, rg: 0.89, seed: 2731520004, t_max: 280000.0}
  rg8p9e-1_eta0p5_across-100: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: across, region_size: 100, rg: 0.89, seed: 4035969254, t_max: 3000000.0}
  rg8p9e-3_eta0p5_along-0p3: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 0.3, rg: 0.0089, seed: 1535103756, t_max: 2800.0}
  rg8p9e-3_eta0p5_along-1: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 1, rg: 0.0089, seed: 3194396712, t_max: 2800.0}
  rg8p9e-3_eta0p5_along-3: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 3, rg: 0.0089, seed: 1349042436, t_max: 2800.0}
  rg8p9e-3_eta0p5_along-10: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 10, rg: 0.0089, seed: 3251638651, t_max: 12000.0}
  rg8p9e-3_eta0p5_along-30: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 30, rg: 0.0089, seed: 4091966457, t_max: 95000.0}
  rg8p9e-3_eta0p5_along-100: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, particles: 1024, realisations: 16, region: along, region_size: 100, rg: 0.0089, seed: 869115780, t_max: 1000000.0}
  rg8p9e-2_eta0p5_along-0p3: {dt: 0.169, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 0.3, rg: 0.089, seed: 3022874093, t_max: 16000.0}
  rg8p9e-2_eta0p5_along-1: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 1, rg: 0.089, seed: 269365689, t_max: 28000.0}
  rg8p9e-2_eta0p5_along-3: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 3, rg: 0.089, seed: 4261433493, t_max: 28000.0}
  rg8p9e-2_eta0p5_along-10: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 10, rg: 0.089, seed: 1182194232, t_max: 28000.0}
  rg8p9e-2_eta0p5_along-30: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 30, rg: 0.089, seed: 1950398650, t_max: 45000.0}
  rg8p9e-2_eta0p5_along-100: {dt: 0.3, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 100, rg: 0.089, seed: 3701412197, t_max: 470000.0}
  rg8p9e-1_eta0p5_along-0p3: {dt: 0.0169, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 0.3, rg: 0.89, seed: 1588312207, t_max: 16000.0}
  rg8p9e-1_eta0p5_along-1: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 1, rg: 0.89, seed: 969311563, t_max: 52000.0}
  rg8p9e-1_eta0p5_along-3: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 3, rg: 0.89, seed: 3620267111, t_max: 52000.0}
  rg8p9e-1_eta0p5_along-10: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 10, rg: 0.89, seed: 367821244, t_max: 52000.0}
  rg8p9e-1_eta0p5_along-30: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 30, rg: 0.89, seed: 668656446, t_max: 52000.0}
  rg8p9e-1_eta0p5_along-100: {dt: 0.0562, edition: 2, eta: 0.5, keep: 0, realisations: 16, region: along, region_size: 100, rg: 0.89, seed: 907660295, t_max: 91000.0}
  # figure-gv
  rg8p9e-2_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 16384, rg: 0.089, seed: 1123673767}
  rg5p34e-2_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 16384, rg: 0.0534, seed: 580716425}
  rg2p67e-2_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 8192, rg: 0.0267, seed: 1991136712}
  rg1p78e-2_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 8192, rg: 0.0178, seed: 3809386314}
  rg8p9e-3_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, rg: 0.0089, seed: 3311349220}
  rg4p45e-3_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 2048, rg: 0.00445, seed: 852007680}
  rg2p67e-3_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 1024, rg: 0.00267, seed: 4043873931}
  rg8p9e-4_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 256, rg: 0.00089, seed: 3855438255}
  rg4p45e-4_eta0p5_gamma1p5: {edition: 2, eta: 0.5, gamma: 1.5, keep: 4, particles: 128, rg: 0.000445, seed: 307947339}
  rg4p45e0_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 512, realisations: 16, rg: 4.45, seed: 3946343500, tensor: true}
  rg1p78e0_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 3072, realisations: 16, rg: 1.78, seed: 948617763, tensor: true}
  rg8p9e-1_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 1696911512, tensor: true}
  rg4p45e-1_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2337870799, tensor: true}
  rg1p78e-1_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 1451744680, tensor: true}
  rg8p9e-2_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 1952037601, tensor: true}
  rg2p67e-2_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 5888, realisations: 16, rg: 0.0267, seed: 494473474, tensor: true}
  rg8p9e-3_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 1024, realisations: 16, rg: 0.0089, seed: 3449970953, tensor: true}
  rg2p67e-3_eta0p05_wider: {edition: 2, eta: 0.05, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 2760035050, tensor: true}
  rg4p45e0_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 1024, realisations: 16, rg: 4.45, seed: 3847178149, tensor: true}
  rg1p78e0_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 6144, realisations: 16, rg: 1.78, seed: 2165691330, tensor: true}
  rg8p9e-1_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 1193044536, tensor: true}
  rg4p45e-1_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 884871482, tensor: true}
  rg1p78e-1_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 3876372309, tensor: true}
  rg8p9e-2_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 998068195, tensor: true}
  rg2p67e-2_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 487871088, tensor: true}
  rg8p9e-3_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 1792, realisations: 16, rg: 0.0089, seed: 2792533653, tensor: true}
  rg2p67e-3_eta0p1_wider: {edition: 2, eta: 0.1, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 2149298950, tensor: true}
  rg4p45e0_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 4.45, seed: 4101470055, tensor: true}
  rg1p78e0_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 667277576, tensor: true}
  rg8p9e-1_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 2053884851, tensor: true}
  rg4p45e-1_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2484472036, tensor: true}
  rg1p78e-1_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 1237894787, tensor: true}
  rg8p9e-2_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 1796645322, tensor: true}
  rg2p67e-2_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 37095977, tensor: true}
  rg8p9e-3_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 7680, realisations: 16, rg: 0.0089, seed: 3538778658, tensor: true}
  rg2p67e-3_eta0p95_wider: {edition: 2, eta: 0.95, keep: 1, particles: 1024, realisations: 16, rg: 0.00267, seed: 3150827969, tensor: true}
  rg1p78e0_eta1_wider: {edition: 2, eta: 1, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 1705954450, tensor: true}
  rg4p45e-1_eta1_wider: {edition: 2, eta: 1, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 3645693784, tensor: true}
  rg1p78e-1_eta1_wider: {edition: 2, eta: 1, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 3899684929, tensor: true}
  rg8p9e-3_eta1_wider: {edition: 2, eta: 1, keep: 1, particles: 7936, realisations: 16, rg: 0.0089, seed: 3918166986, tensor: true}
  rg4p45e0_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 1024, realisations: 16, rg: 4.45, seed: 1055950056, tensor: true}
  rg1p78e0_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 6144, realisations: 16, rg: 1.78, seed: 3120048443, tensor: true}
  rg8p9e-1_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 565188041, tensor: true}
  rg4p45e-1_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2751335841, tensor: true}
  rg1p78e-1_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 3164833378, tensor: true}
  rg8p9e-2_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 1465199860, tensor: true}
  rg2p67e-2_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 5888, realisations: 16, rg: 0.0267, seed: 2351471080, tensor: true}
  rg8p9e-3_eta0p1_gamma1p5_wider: {edition: 2, eta: 0.1, gamma: 1.5, keep: 1, particles: 768, realisations: 16, rg: 0.0089, seed: 3425093152, tensor: true}
  rg4p45e0_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 6144, realisations: 16, rg: 4.45, seed: 3938568303, tensor: true}
  rg1p78e0_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 1841915324, tensor: true}
  rg8p9e-1_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 4118894926, tensor: true}
  rg4p45e-1_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2010071334, tensor: true}
  rg1p78e-1_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 1754450661, tensor: true}
  rg8p9e-2_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 2204393587, tensor: true}
  rg2p67e-2_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 1478088047, tensor: true}
  rg8p9e-3_eta0p5_gamma1p5_wider: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 2304, realisations: 16, rg: 0.0089, seed: 404196007, tensor: true}
  rg4p45e0_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 512, realisations: 16, rg: 4.45, seed: 532431501, tensor: true}
  rg1p78e0_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 3072, realisations: 16, rg: 1.78, seed: 14797134, tensor: true}
  rg8p9e-1_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 1405751874, tensor: true}
  rg4p45e-1_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 270644528, tensor: true}
  rg1p78e-1_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 307461041, tensor: true}
  rg8p9e-2_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 198490986, tensor: true}
  rg2p67e-2_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 3840, realisations: 16, rg: 0.0267, seed: 521050768, tensor: true}
  rg8p9e-3_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 512, realisations: 16, rg: 0.0089, seed: 2331106893, tensor: true}
  rg2p67e-3_eta0p05_gamma1p5_wider: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 2653683639, tensor: true}
  rg4p45e0_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 2304, realisations: 16, rg: 4.45, seed: 389558298, tensor: true}
  rg1p78e0_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 2419105225, tensor: true}
  rg8p9e-1_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 142123323, tensor: true}
  rg4p45e-1_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2318842195, tensor: true}
  rg1p78e-1_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 2506830480, tensor: true}
  rg8p9e-2_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 2124257286, tensor: true}
  rg2p67e-2_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 2782932250, tensor: true}
  rg8p9e-3_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 1280, realisations: 16, rg: 0.0089, seed: 3857609426, tensor: true}
  rg2p67e-3_eta0p2_gamma1p5_wider: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 1049872334, tensor: true}
  rg4p45e0_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 4.45, seed: 3817572918, tensor: true}
  rg1p78e0_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 1686317029, tensor: true}
  rg8p9e-1_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 4241169175, tensor: true}
  rg4p45e-1_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2122646399, tensor: true}
  rg1p78e-1_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 1641580732, tensor: true}
  rg8p9e-2_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 2318279210, tensor: true}
  rg2p67e-2_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 1364432694, tensor: true}
  rg8p9e-3_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 3072, realisations: 16, rg: 0.0089, seed: 291358974, tensor: true}
  rg2p67e-3_eta0p8_gamma1p5_wider: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 3391127010, tensor: true}
  rg4p45e0_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 4.45, seed: 2114635344, tensor: true}
  rg1p78e0_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 1633111443, tensor: true}
  rg8p9e-1_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 847025823, tensor: true}
  rg4p45e-1_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 1905734125, tensor: true}
  rg1p78e-1_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 1944452972, tensor: true}
  rg8p9e-2_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 1784823735, tensor: true}
  rg2p67e-2_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 2125995597, tensor: true}
  rg8p9e-3_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 3584, realisations: 16, rg: 0.0089, seed: 3947322000, tensor: true}
  rg2p67e-3_eta0p95_gamma1p5_wider: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 4288510826, tensor: true}
  rg4p45e0_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 4.45, seed: 3482818564, tensor: true}
  rg1p78e0_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 3247835396, tensor: true}
  rg8p9e-1_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 1651244421, tensor: true}
  rg4p45e-1_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 3883717162, tensor: true}
  rg1p78e-1_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 3883062203, tensor: true}
  rg8p9e-2_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.089, seed: 427130726, tensor: true}
  rg2p67e-2_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 8192, realisations: 16, rg: 0.0267, seed: 1768351580, tensor: true}
  rg8p9e-3_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 3584, realisations: 16, rg: 0.0089, seed: 2259680504, tensor: true}
  rg2p67e-3_eta1_gamma1p5_wider: {edition: 2, eta: 1, gamma: 1.5, keep: 1, particles: 256, realisations: 16, rg: 0.00267, seed: 4139541698, tensor: true}
  rg4p45e0_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 3840, realisations: 16, rg: 4.45, seed: 3194553681, t_max: 13000.0, tensor: true}
  rg1p78e0_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 3660812598, t_max: 2400.0, tensor: true}
  rg8p9e-1_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 473573580, t_max: 780.0, tensor: true}
  rg4p45e-1_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 1872253902, t_max: 350.0, tensor: true}
  rg1p78e-1_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 3156934049, t_max: 200.0, tensor: true}
  rg8p9e-2_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 65536, realisations: 16, rg: 0.089, seed: 1616579863, t_max: 150.0, tensor: true}
  rg2p67e-2_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 65536, realisations: 16, rg: 0.0267, seed: 1177686148, t_max: 100.0, tensor: true}
  rg8p9e-3_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 4250201185, t_max: 75.0, tensor: true}
  rg2p67e-3_eta0p2_drift: {edition: 2, eta: 0.2, keep: 1, particles: 37632, realisations: 16, rg: 0.00267, seed: 3678269938, t_max: 53.0, tensor: true}
  rg4p45e0_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 8192, realisations: 16, rg: 4.45, seed: 2077113311, t_max: 5200.0, tensor: true}
  rg1p78e0_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 529838008, t_max: 910.0, tensor: true}
  rg8p9e-1_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 3650950722, t_max: 280.0, tensor: true}
  rg4p45e-1_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 2856283456, t_max: 120.0, tensor: true}
  rg1p78e-1_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 2039333679, t_max: 58.0, tensor: true}
  rg8p9e-2_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 65536, realisations: 16, rg: 0.089, seed: 2784768921, t_max: 43.0, tensor: true}
  rg2p67e-2_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 65536, realisations: 16, rg: 0.0267, seed: 2207591946, t_max: 29.0, tensor: true}
  rg8p9e-3_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 955503343, t_max: 21.0, tensor: true}
  rg2p67e-3_eta0p5_drift: {edition: 2, eta: 0.5, keep: 1, particles: 65536, realisations: 16, rg: 0.00267, seed: 513462140, t_max: 15.0, tensor: true}
  rg4p45e0_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 8192, realisations: 16, rg: 4.45, seed: 437869087, t_max: 3200.0, tensor: true}
  rg1p78e0_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 8192, realisations: 16, rg: 1.78, seed: 2118372984, t_max: 540.0, tensor: true}
  rg8p9e-1_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 8192, realisations: 16, rg: 0.89, seed: 3091888002, t_max: 160.0, tensor: true}
  rg4p45e-1_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 8192, realisations: 16, rg: 0.445, seed: 3420982400, t_max: 56.0, tensor: true}
  rg1p78e-1_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 8192, realisations: 16, rg: 0.178, seed: 408593135, t_max: 24.0, tensor: true}
  rg8p9e-2_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 65536, realisations: 16, rg: 0.089, seed: 3291173465, t_max: 17.0, tensor: true}
  rg2p67e-2_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 65536, realisations: 16, rg: 0.0267, seed: 3795996618, t_max: 11.0, tensor: true}
  rg8p9e-3_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 1495577391, t_max: 8.0, tensor: true}
  rg2p67e-3_eta0p8_drift: {edition: 2, eta: 0.8, keep: 1, particles: 65536, realisations: 16, rg: 0.00267, seed: 2135797436, t_max: 5.7, tensor: true}
  rg2p67e-2_eta0p95_drift: {edition: 2, eta: 0.95, keep: 1, particles: 65536, realisations: 16, rg: 0.0267, seed: 1761104448, t_max: 6.2, tensor: true}
  rg8p9e-3_eta0p95_drift: {edition: 2, eta: 0.95, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 3089310283, t_max: 4.5, tensor: true}
  rg8p9e-3_eta0p5_gamma1p5_drift: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 1926877902, t_max: 9.8, tensor: true}
  rg8p9e-3_eta0p8_gamma1p5_drift: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 2073268375, t_max: 3.7, tensor: true}
  rg8p9e-3_eta0p95_gamma1p5_drift: {edition: 2, eta: 0.95, gamma: 1.5, keep: 1, particles: 65536, realisations: 16, rg: 0.0089, seed: 2173240057, t_max: 2.1, tensor: true}
  rg8p9e-5_eta0p05_plateau: {edition: 2, eta: 0.05, keep: 1, particles: 1024, realisations: 32, rg: 8.9e-05, seed: 4250269893, t_max: 93.0, tensor: true}
  rg8p9e-5_eta0p2_plateau: {edition: 2, eta: 0.2, keep: 1, particles: 2048, realisations: 32, rg: 8.9e-05, seed: 3864161035, t_max: 20.0, tensor: true}
  rg8p9e-5_eta0p5_plateau: {edition: 2, eta: 0.5, keep: 1, realisations: 32, rg: 8.9e-05, seed: 2184382146, t_max: 5.8, tensor: true}
  rg8p9e-5_eta0p8_plateau: {edition: 2, eta: 0.8, keep: 1, realisations: 32, rg: 8.9e-05, seed: 1937564053, t_max: 2.2, tensor: true}
  rg8p9e-5_eta0p05_gamma1p5_plateau: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 2048, realisations: 32, rg: 8.9e-05, seed: 2859790643, t_max: 20.0, tensor: true}
  rg8p9e-5_eta0p2_gamma1p5_plateau: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, realisations: 32, rg: 8.9e-05, seed: 3620230701, t_max: 4.3, tensor: true}
  rg8p9e-5_eta0p5_gamma1p5_plateau: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, realisations: 32, rg: 8.9e-05, seed: 921066569, t_max: 1.2, tensor: true}
  rg8p9e-5_eta0p8_gamma1p5_plateau: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, realisations: 32, rg: 8.9e-05, seed: 3310195618, t_max: 0.46, tensor: true}
  rg1e-6_eta0p05_gamma1p5_plateau: {edition: 2, eta: 0.05, gamma: 1.5, keep: 1, particles: 512, realisations: 32, rg: 1.0e-06, seed: 3030927189, t_max: 2.6, tensor: true}
  rg1e-6_eta0p2_gamma1p5_plateau: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 1024, realisations: 32, rg: 1.0e-06, seed: 176969919, t_max: 0.57, tensor: true}
  rg1e-6_eta0p5_gamma1p5_plateau: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 2048, realisations: 32, rg: 1.0e-06, seed: 3953283803, t_max: 0.16, tensor: true}
  rg1e-6_eta0p8_gamma1p5_plateau: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 2048, realisations: 32, rg: 1.0e-06, seed: 403283248, t_max: 0.061, tensor: true}
  rg1e-6_eta0p5_plateau: {edition: 2, eta: 0.5, keep: 1, particles: 1024, realisations: 32, rg: 1.0e-06, seed: 62226844, t_max: 1.6, tensor: true}
  rg1e-6_eta0p8_plateau: {edition: 2, eta: 0.8, keep: 1, particles: 1024, realisations: 32, rg: 1.0e-06, seed: 4076496587, t_max: 0.61, tensor: true}
  rg1e-6_eta0p2_plateau: {edition: 2, eta: 0.2, keep: 1, particles: 512, realisations: 32, rg: 1.0e-06, seed: 1742007381, t_max: 5.7, tensor: true}
  rg1e-6_eta0p05_plateau: {edition: 2, eta: 0.05, keep: 1, particles: 256, realisations: 16, rg: 1.0e-06, seed: 1896284849, t_max: 26.0, tensor: true}
  rg1e-8_eta0p5_gamma1p5_plateau: {edition: 2, eta: 0.5, gamma: 1.5, keep: 1, particles: 768, realisations: 32, rg: 1.0e-08, seed: 2893196746, t_max: 0.02, tensor: true}
  rg1e-8_eta0p8_gamma1p5_plateau: {edition: 2, eta: 0.8, gamma: 1.5, keep: 1, particles: 768, realisations: 32, rg: 1.0e-08, seed: 1608081953, t_max: 0.0077, tensor: true}
  rg1e-8_eta0p2_gamma1p5_plateau: {edition: 2, eta: 0.2, gamma: 1.5, keep: 1, particles: 384, realisations: 24, rg: 1.0e-08, seed: 1297917870, t_max: 0.072, tensor: true}
  rg1e-8_eta0p5_plateau: {edition: 2, eta: 0.5, keep: 1, particles: 384, realisations: 24, rg: 1.0e-08, seed: 590837559, t_max: 0.44, tensor: true}
  rg1e-8_eta0p8_plateau: {edition: 2, eta: 0.8, keep: 1, particles: 384, realisations: 24, rg: 1.0e-08, seed: 3531116640, t_max: 0.17, tensor: true}
  rg1e-8_eta0p2_plateau: {edition: 2, eta: 0.2, keep: 1, particles: 128, realisations: 8, rg: 1.0e-08, seed: 1196825342, t_max: 1.5, tensor: true}
  rg8p9e-6_eta0p5_plateau: {edition: 2, eta: 0.5, keep: 1, particles: 2048, realisations: 32, rg: 8.9e-06, seed: 2885399088, t_max: 3.0, tensor: true}
  rg8p9e-6_eta0p2_plateau: {edition: 2, eta: 0.2, keep: 1, particles: 1024, realisations: 32, rg: 8.9e-06, seed: 3483033593, t_max: 11.0, tensor: true}
  # figure-half-plane
  rg4p45e-3_eta0p2_half-plane: {eta: 0.2, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.00445, seed: 3354364614}
  rg7p12e-3_eta0p2_half-plane: {eta: 0.2, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.00712, seed: 217336210}
  rg8p9e-3_eta0p2_half-plane: {eta: 0.2, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.0089, seed: 3758054656}
  rg1p78e-2_eta0p2_half-plane: {eta: 0.2, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.0178, seed: 3390322838}
  rg2p67e-2_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.0267, seed: 3088088145}
  rg4p45e-2_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.0445, seed: 269290142}
  rg5p34e-2_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.0534, seed: 3558303486}
  rg7p12e-2_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.0712, seed: 3675703754}
  rg8p9e-2_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.089, seed: 136174936}
  rg1p78e-1_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.178, seed: 1765981759}
  rg2p67e-1_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.267, seed: 457636600}
  rg4p45e-1_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.445, seed: 3009121335}
  rg7p12e-1_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.712, seed: 2017480547}
  rg8p9e-1_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 0.89, seed: 2873842673}
  rg1p78e0_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 1.78, seed: 1539594586}
  rg2p67e0_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 2.67, seed: 1491540892}
  rg4p45e0_eta0p2_half-plane: {eta: 0.2, keep: 4, plane_power: 0.5, rg: 4.45, seed: 575570225}
  rg8p9e-4_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 512, plane_power: 0.5, rg: 0.00089, seed: 3780722628}
  rg2p67e-3_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 1024, plane_power: 0.5, rg: 0.00267, seed: 459937158}
  rg4p45e-3_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.00445, seed: 3010945865}
  rg7p12e-3_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.00712, seed: 2020384797}
  rg8p9e-3_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.0089, seed: 2875700367}
  rg1p78e-2_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.0178, seed: 3196899609}
  rg2p67e-2_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.0267, seed: 3431503326}
  rg4p45e-2_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.0445, seed: 1687544593}
  rg5p34e-2_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.0534, seed: 2693762929}
  rg7p12e-2_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.0712, seed: 2945327173}
  rg8p9e-2_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.089, seed: 2089104599}
  rg1p78e-1_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.178, seed: 500848560}
  rg2p67e-1_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.267, seed: 1876824951}
  rg4p45e-1_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.445, seed: 3351471544}
  rg7p12e-1_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.712, seed: 215525100}
  rg8p9e-1_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 0.89, seed: 3755192958}
  rg1p78e0_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 1.78, seed: 794603733}
  rg2p67e0_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 2.67, seed: 746582547}
  rg4p45e0_eta0p5_half-plane: {eta: 0.5, keep: 4, plane_power: 0.5, rg: 4.45, seed: 1456892094}
  rg8p9e-4_eta0p8_half-plane: {eta: 0.8, keep: 4, particles: 512, plane_power: 0.5, rg: 0.00089, seed: 2146844202}
  rg2p67e-3_eta0p8_half-plane: {eta: 0.8, keep: 4, particles: 1024, plane_power: 0.5, rg: 0.00267, seed: 2244285544}
  rg4p45e-3_eta0p8_half-plane: {eta: 0.8, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.00445, seed: 769155751}
  rg7p12e-3_eta0p8_half-plane: {eta: 0.8, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.00712, seed: 3871580659}
  rg8p9e-3_eta0p8_half-plane: {eta: 0.8, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.0089, seed: 902346081}
  rg1p78e-2_eta0p8_half-plane: {eta: 0.8, keep: 4, particles: 2048, plane_power: 0.5, rg: 0.0178, seed: 539218167}
  rg2p67e-2_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.0267, seed: 1378325552}
  rg4p45e-2_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.0445, seed: 4198163199}
  rg5p34e-2_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.0534, seed: 1042321055}
  rg7p12e-2_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.0712, seed: 824254891}
  rg8p9e-2_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.089, seed: 3794416953}
  rg1p78e-1_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.178, seed: 2205505118}
  rg2p67e-1_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.267, seed: 4050719385}
  rg4p45e-1_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.445, seed: 1500275798}
  rg7p12e-1_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.712, seed: 2457315074}
  rg8p9e-1_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 0.89, seed: 1098691472}
  rg1p78e0_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 1.78, seed: 2985537851}
  rg2p67e0_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 2.67, seed: 3000038397}
  rg4p45e0_eta0p8_half-plane: {eta: 0.8, keep: 4, plane_power: 0.5, rg: 4.45, seed: 3363400016}
  # figure-limit
  rg2p67e-5_eta0p5_stage1: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 4273421014, t_max: 20200}
  rg2p67e-5_eta0p5_stage2: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 1740532588, t_max: 20200}
  rg2p67e-5_eta0p5_stage3: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 280583162, t_max: 20200}
  rg2p67e-5_eta0p5_stage4: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 2396900953, t_max: 20200}
  rg2p67e-5_eta0p5_stage5: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 4191878863, t_max: 20200}
  rg2p67e-5_eta0p5_stage6: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 1624485749, t_max: 20200}
  rg2p67e-5_eta0p5_stage7: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 399810531, t_max: 20200}
  rg2p67e-5_eta0p5_stage8: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 2271969906, t_max: 20200}
  rg2p67e-5_eta0p5_stage9: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 4033655524, t_max: 20200}
  rg2p67e-5_eta0p5_stage10: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 2610241530, t_max: 20200}
  rg2p67e-5_eta0p5_stage11: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 3969003372, t_max: 20200}
  rg2p67e-5_eta0p5_stage12: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 1973124822, t_max: 20200}
  rg2p67e-5_eta0p5_stage13: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 43798080, t_max: 20200}
  rg2p67e-5_eta0p5_stage14: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 32, realisations: 2, rg: 2.67e-05, seed: 2633554915, t_max: 20200}
  # study-amplitudes
  rg8p9e-3_eta0p1_early-literal: {eta: 0.1, literal: true, particles: 512, realisations: 4, rg: 0.0089, seed: 682381522, t_max: 50}
  rg8p9e-3_eta0p2_early-literal: {eta: 0.2, literal: true, particles: 512, realisations: 4, rg: 0.0089, seed: 970013355, t_max: 50}
  rg8p9e-3_eta0p5_early-literal: {eta: 0.5, literal: true, particles: 512, realisations: 4, rg: 0.0089, seed: 2731554225, t_max: 50}
  rg8p9e-3_eta0p8_early-literal: {eta: 0.8, literal: true, particles: 512, realisations: 4, rg: 0.0089, seed: 1591625661, t_max: 50}
  rg8p9e-3_eta0p1_early-point: {eta: 0.1, particles: 8192, realisations: 128, rg: 0.0089, seed: 3268875620, start: point, t_max: 50}
  rg8p9e-3_eta0p2_early-point: {eta: 0.2, particles: 8192, realisations: 128, rg: 0.0089, seed: 2132638122, start: point, t_max: 50}
  rg8p9e-3_eta0p5_early-point: {eta: 0.5, particles: 8192, realisations: 128, rg: 0.0089, seed: 40796146, start: point, t_max: 50}
  rg8p9e-3_eta0p8_early-point: {eta: 0.8, particles: 8192, realisations: 128, rg: 0.0089, seed: 1161961356, start: point, t_max: 50}
  # study-estimate
  rg1p5e-2_eta0p65_gamma1p55_between: {edition: 2, eta: 0.65, gamma: 1.55, keep: 1, particles: 8192, realisations: 16, rg: 0.015, seed: 3755059627, tensor: true}
  rg5e-2_eta0p35_gamma1p6_between: {edition: 2, eta: 0.35, gamma: 1.6, keep: 1, particles: 8192, realisations: 16, rg: 0.05, seed: 3497750253, tensor: true}
  rg1p3e-1_eta0p98_gamma1p58_between: {edition: 2, eta: 0.98, gamma: 1.58, keep: 1, particles: 8192, realisations: 16, rg: 0.13, seed: 1610402065, tensor: true}
  rg3e-1_eta0p07_gamma1p58_between: {edition: 2, eta: 0.07, gamma: 1.58, keep: 1, particles: 8192, realisations: 16, rg: 0.3, seed: 3644631244, tensor: true}
  rg6e-1_eta0p15_gamma1p63_between: {edition: 2, eta: 0.15, gamma: 1.63, keep: 1, particles: 8192, realisations: 16, rg: 0.6, seed: 1819205517, tensor: true}
  rg1p2e0_eta0p9_gamma1p55_between: {edition: 2, eta: 0.9, gamma: 1.55, keep: 1, particles: 8192, realisations: 16, rg: 1.2, seed: 3123405411, tensor: true}
  rg2p5e0_eta0p99_gamma1p62_between: {edition: 2, eta: 0.99, gamma: 1.62, keep: 1, particles: 8192, realisations: 16, rg: 2.5, seed: 4222195674, tensor: true}
  # study-excess
  rg8p9e-2_eta0p2_harmonic: {eta: 0.2, field: harmonic, rg: 0.089, seed: 363994203}
  rg8p9e-2_eta0p2_aligned: {eta: 0.2, rg: 0.089, rotate: false, seed: 2857876899}
  rg8p9e-2_eta0p2_uncompensated: {compensate: false, eta: 0.2, rg: 0.089, seed: 2295282954}
  rg8p9e-2_eta0p2_literal: {eta: 0.2, literal: true, particles: 2048, realisations: 16, rg: 0.089, seed: 3602891082}
  rg8p9e-2_eta0p2_point: {eta: 0.2, particles: 16384, realisations: 64, rg: 0.089, seed: 2677094687, start: point}
  rg8p9e-2_eta0p167_ratio: {eta: 0.16666666666666666, rg: 0.089, seed: 2249775637}
  # study-gv
  rg8p9e-6_eta0p5_plateau-fine: {dt: 0.1, edition: 2, eta: 0.5, keep: 1, levels: 18, particles: 2048, realisations: 32, rg: 8.9e-06, seed: 2191937698, t_max: 3.0, tensor: true}
  rg8p9e-6_eta0p5_plateau-waves: {edition: 2, eta: 0.5, field: harmonic, keep: 1, modes: 2048, particles: 512, realisations: 32, rg: 8.9e-06, seed: 2840973194, t_max: 3.0, tensor: true}
  rg8p9e-6_eta0p2_plateau-fine: {dt: 0.1, edition: 2, eta: 0.2, keep: 1, levels: 18, particles: 1024, realisations: 32, rg: 8.9e-06, seed: 3882613346, t_max: 11.0, tensor: true}
  rg8p9e-6_eta0p2_plateau-waves: {edition: 2, eta: 0.2, field: harmonic, keep: 1, modes: 2048, particles: 256, realisations: 16, rg: 8.9e-06, seed: 844415120, t_max: 11.0, tensor: true}
  # study-half-plane
  rg2p67e-2_eta0p2_full-plane: {eta: 0.2, keep: 4, large_levels: 3, rg: 0.0267, rotate: false, seed: 4085579985}
  rg2p67e-2_eta0p2_half-plane-literal: {eta: 0.2, keep: 4, literal: true, particles: 1024, plane_power: 0.5, realisations: 16, rg: 0.0267, seed: 2594460209}
  rg8p9e-2_eta0p2_half-plane-literal: {eta: 0.2, keep: 4, literal: true, particles: 2048, plane_power: 0.5, realisations: 16, rg: 0.089, seed: 3362687498}
  rg8p9e-2_eta0p5_half-plane-literal: {eta: 0.5, keep: 4, literal: true, particles: 2048, plane_power: 0.5, realisations: 16, rg: 0.089, seed: 690629785}
  rg4p45e-1_eta0p5_half-plane-literal: {eta: 0.5, keep: 4, literal: true, plane_power: 0.5, realisations: 16, rg: 0.445, seed: 458599673}
  lines_eta0p091_half-plane: {eta: 0.091, keep: 4, particles: 1024, plane_power: 0.5, seed: 2463418746, solver: field-line, t_max: 1600}
  lines_eta0p5_half-plane: {eta: 0.5, keep: 4, particles: 1024, plane_power: 0.5, seed: 1993970422, solver: field-line, t_max: 1600}
  lines_eta0p091_full-plane: {eta: 0.091, keep: 4, large_levels: 3, particles: 1024, rotate: false, seed: 3644962298, solver: field-line, t_max: 1600}
  lines_eta0p5_full-plane: {eta: 0.5, keep: 4, large_levels: 3, particles: 1024, rotate: false, seed: 1028451958, solver: field-line, t_max: 1600}
  # study-limit
  rg2p67e-5_eta0p5_dt0p5: {dt: 0.5, edition: 2, eta: 0.5, keep: 4, levels: 14, particles: 16384, rg: 2.67e-05, seed: 3172797176, t_max: 8}
  rg2p67e-5_eta0p5_dt0p3: {dt: 0.3, edition: 2, eta: 0.5, keep: 4, levels: 15, particles: 16384, rg: 2.67e-05, seed: 1417588685, t_max: 8}
  # study-methods
  rg8p9e-2_eta0p5_modes256: {eta: 0.5, field: harmonic, modes: 256, rg: 0.089, seed: 2015907980}
  rg8p9e-1_eta0p5_modes256: {eta: 0.5, field: harmonic, modes: 256, rg: 0.89, seed: 733088520}
  rg8p9e-2_eta0p5_modes1024: {eta: 0.5, field: harmonic, modes: 1024, rg: 0.089, seed: 1741837410}
  rg8p9e-1_eta0p5_modes1024: {eta: 0.5, field: harmonic, modes: 1024, rg: 0.89, seed: 2371127552}
  rg8p9e-4_eta0p5_tolerance1e-03: {eta: 0.5, particles: 32, realisations: 2, rg: 0.00089, seed: 3118102255, solver: dopri5, t_max: 89, tolerance: 0.001}
  rg8p9e-4_eta0p5_tolerance1e-04: {eta: 0.5, particles: 32, realisations: 2, rg: 0.00089, seed: 666821452, solver: dopri5, t_max: 89, tolerance: 0.0001}
  rg8p9e-4_eta0p5_tolerance1e-05: {eta: 0.5, particles: 32, realisations: 2, rg: 0.00089, seed: 1354355674, solver: dopri5, t_max: 89}
  rg8p9e-4_eta0p5_tolerance1e-06: {eta: 0.5, particles: 32, realisations: 2, rg: 0.00089, seed: 3383788128, solver: dopri5, t_max: 89, tolerance: 1.0e-06}
  lines_eta0p091_aligned: {eta: 0.091, particles: 1024, rotate: false, seed: 3463271273, solver: field-line, t_max: 400}
  lines_eta0p5_unit: {eta: 0.5, seed: 4139097579, solver: unit-field-line, t_max: 400}
  # study-numerics
  rg8p9e-2_eta0p5_baseline: {eta: 0.5, particles: 16384, rg: 0.089, seed: 744098071}
  rg8p9e-3_eta0p5_baseline: {eta: 0.5, particles: 6144, rg: 0.0089, seed: 2885468756}
  rg8p9e-2_eta0p5_dt0p1: {dt: 0.1, eta: 0.5, levels: 6, rg: 0.089, seed: 4191451570}
  rg8p9e-2_eta0p5_dt0p2: {dt: 0.2, eta: 0.5, levels: 6, rg: 0.089, seed: 1625106440}
  rg8p9e-2_eta0p5_dt0p5: {dt: 0.5, eta: 0.5, levels: 6, rg: 0.089, seed: 4273585579}
  rg8p9e-2_eta0p5_fewer: {eta: 0.5, levels: 5, rg: 0.089, seed: 3322181459}
  rg8p9e-2_eta0p5_more: {eta: 0.5, levels: 8, rg: 0.089, seed: 2686806012}
  rg8p9e-2_eta0p5_finest: {dt: 0.1, eta: 0.5, levels: 8, rg: 0.089, seed: 2251594436}
  rg8p9e-2_eta0p5_uncompensated: {compensate: false, eta: 0.5, rg: 0.089, seed: 332280336}
  rg8p9e-2_eta0p5_aligned: {eta: 0.5, rg: 0.089, rotate: false, seed: 3459698794}
  rg8p9e-2_eta0p5_unshared: {eta: 0.5, rg: 0.089, seed: 571930732, shared_tiles: false}
  rg8p9e-2_eta0p5_large: {eta: 0.5, large_levels: 6, rg: 0.089, seed: 3036208395}
  rg8p9e-2_eta0p5_small: {eta: 0.5, large_levels: 0, rg: 0.089, seed: 2564169382}
  rg8p9e-2_eta0p5_float: {eta: 0.5, packed_nodes: false, rg: 0.089, seed: 607562272}
  rg8p9e-2_eta0p5_plain: {compensate: false, eta: 0.5, rg: 0.089, rotate: false, seed: 4105410170}
  rg8p9e-2_eta0p5_literal: {eta: 0.5, levels: 6, literal: true, rg: 0.089, seed: 3000937603}
  rg8p9e-3_eta0p5_dt0p1: {dt: 0.1, eta: 0.5, levels: 9, particles: 3072, rg: 0.0089, seed: 1692113092}
  rg8p9e-3_eta0p5_dt0p2: {dt: 0.2, eta: 0.5, levels: 9, particles: 3072, rg: 0.0089, seed: 4258449790}
  rg8p9e-3_eta0p5_dt0p5: {dt: 0.5, eta: 0.5, levels: 9, particles: 3072, rg: 0.0089, seed: 1672895709}
  rg8p9e-3_eta0p5_fewer: {eta: 0.5, levels: 8, particles: 3072, rg: 0.0089, seed: 1527485989}
  rg8p9e-3_eta0p5_more: {eta: 0.5, levels: 11, particles: 3072, rg: 0.0089, seed: 2108931705}
  rg8p9e-3_eta0p5_finest: {dt: 0.1, eta: 0.5, levels: 11, particles: 3072, rg: 0.0089, seed: 1070547244}
  rg8p9e-3_eta0p5_uncompensated: {compensate: false, eta: 0.5, particles: 3072, rg: 0.0089, seed: 82204368}
  rg8p9e-3_eta0p5_aligned: {eta: 0.5, particles: 3072, rg: 0.0089, rotate: false, seed: 1616790011}
  rg8p9e-3_eta0p5_unshared: {eta: 0.5, particles: 3072, rg: 0.0089, seed: 2779788079, shared_tiles: false}
  rg8p9e-3_eta0p5_large: {eta: 0.5, large_levels: 9, particles: 3072, rg: 0.0089, seed: 704068733}
  rg8p9e-3_eta0p5_small: {eta: 0.5, large_levels: 0, particles: 3072, rg: 0.0089, seed: 98172880}
  rg8p9e-3_eta0p5_float: {eta: 0.5, packed_nodes: false, particles: 3072, rg: 0.0089, seed: 3107539798}
  rg8p9e-3_eta0p5_plain: {compensate: false, eta: 0.5, particles: 3072, rg: 0.0089, rotate: false, seed: 1773958924}
  rg8p9e-3_eta0p5_literal: {eta: 0.5, levels: 9, literal: true, particles: 3072, rg: 0.0089, seed: 481705234}
  # study-polarisation
  rg8p9e-3_eta0p5_alfvenic: {edition: 2, eta: 0.5, keep: 4, particles: 1024, polarisation: alfvenic, rg: 0.0089, seed: 4003115248, settling_par: 38, settling_perp: 140, t_max: 1120}
  rg8p9e-3_eta0p5_magnetosonic: {edition: 2, eta: 0.5, keep: 4, particles: 1024, polarisation: magnetosonic, rg: 0.0089, seed: 2897954809, settling_par: 170, settling_perp: 670, t_max: 5360}
  rg8p9e-2_eta0p5_alfvenic: {edition: 2, eta: 0.5, keep: 4, polarisation: alfvenic, rg: 0.089, seed: 1765571507, settling_par: 21, settling_perp: 47, t_max: 376}
  rg8p9e-2_eta0p5_magnetosonic: {edition: 2, eta: 0.5, keep: 4, polarisation: magnetosonic, rg: 0.089, seed: 862045287, settling_par: 32, settling_perp: 96, t_max: 768}
  rg8p9e-1_eta0p5_alfvenic: {edition: 2, eta: 0.5, keep: 4, polarisation: alfvenic, rg: 0.89, seed: 983965751, settling_par: 68, settling_perp: 80, t_max: 640}
  rg8p9e-1_eta0p5_magnetosonic: {edition: 2, eta: 0.5, keep: 4, polarisation: magnetosonic, rg: 0.89, seed: 1216300676, settling_par: 78, settling_perp: 82, t_max: 656}
  rg8p9e-2_eta0p5_alfvenic-harmonic: {edition: 2, eta: 0.5, field: harmonic, keep: 4, polarisation: alfvenic, rg: 0.089, seed: 492016490, settling_par: 21, settling_perp: 47, t_max: 376}
  rg8p9e-2_eta0p5_magnetosonic-harmonic: {edition: 2, eta: 0.5, field: harmonic, keep: 4, polarisation: magnetosonic, rg: 0.089, seed: 3027887282, settling_par: 32, settling_perp: 96, t_max: 768}
