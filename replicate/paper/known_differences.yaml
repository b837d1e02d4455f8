# Numbers whose verdict is "differs" after we have looked for a fault of ours. They keep that verdict, and
# `make check` holds each to the value here instead. docs/findings.md gives the evidence in full.

fitted A at eta=0.5:
  ours: 0.5702
  evidence: Ours is near the exact plateau of a Gaussian field, 0.606, and its A·τ matches our λ∥. The literal set-up gives the same.
fitted A at eta=0.8:
  ours: 0.3836
  evidence: The plateau is the mean of Bz²/B², which cannot lie below 1/3 over an ensemble. The paper's own formula gives 0.36.

slope of ratio for 0.01<rg<1 at eta=0.5:
  ours: 0.0446
  evidence: The ratio turns over inside the range that the text names. The same fit to the published cells gives 0.06.
slope of ratio for 0.01<rg<1 at eta=0.8:
  ours: 0.0260
  evidence: The ratio turns over inside the range that the text names. The same fit to the published cells gives 0.03.
slope of lambda_perp for 0.01<rg<1 at eta=0.8:
  ours: 0.7150
  evidence: The same fit to the published cells gives 0.72, so the quoted 0.5 describes neither set of data at this η.
rg of the cooling transition for slope 1/2 from our fit:
  ours: 8.419e-15
  evidence: This extrapolates over twelve decades with our fitted slope of 0.59 in place of 0.5. With the paper's inputs we get its number.

Runge-Kutta loss of speed:
  ours: -0.00297
  evidence: The loss is set by the tolerance, which the paper does not state. At 1e-4, ten times our default, we lose 48%.

rg/Lc at 1 PV:
  ours: 0.009008
  evidence: The paper's own 0.270 pc over 30 pc is 0.0090.
rg/Lmax at 10 TV:
  ours: 1.8017e-5
  evidence: The paper's own 0.00270 pc over 150 pc is 1.80e-5.
U/c at 2 km/s:
  ours: 6.6713e-6
  evidence: The printed exponent has the wrong sign. With the right one, the paper's transitions follow.
