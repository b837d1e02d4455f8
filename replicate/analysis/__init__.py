"""From moments to running coefficients, mean free paths, fits and Galactic estimates."""
