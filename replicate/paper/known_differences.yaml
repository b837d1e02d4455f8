# Numbers whose verdict is "differs" after we have looked for a fault of ours. They keep that verdict, and
# `make check` holds each to the value here instead. tables/comparison.csv gives their causes.

fitted A at eta=0.5: 0.5702
fitted A at eta=0.8: 0.3836

slope of ratio for 0.01<rg<1 at eta=0.5: 0.0446
slope of ratio for 0.01<rg<1 at eta=0.8: 0.0260
slope of lambda_perp for 0.01<rg<1 at eta=0.8: 0.7150

Runge-Kutta loss of speed: -0.00297

rg/Lc at 1 PV: 0.009008
rg/Lmax at 10 TV: 1.8017e-5
U/c at 2 km/s: 6.6713e-6
