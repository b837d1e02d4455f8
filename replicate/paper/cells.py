"""The (rg, η) at which the paper's tables have entries."""

from replicate.paper.catalogue import cell

_RIGIDITIES = (
    *(8.9e-5, 4.45e-4, 8.9e-4, 2.67e-3, 4.45e-3, 7.12e-3, 8.9e-3, 1.78e-2, 2.67e-2, 4.45e-2, 5.34e-2),
    *(7.12e-2, 8.9e-2, 0.178, 0.267, 0.445, 0.712, 0.89, 1.78, 2.67, 4.45),
)
_LOWEST_RIGIDITY = {0.2: 4.45e-3, 0.5: 8.9e-5, 0.8: 4.45e-4}

TABLE_1 = tuple(cell(rg, eta) for eta, lowest in _LOWEST_RIGIDITY.items() for rg in _RIGIDITIES if rg >= lowest)
TABLE_2 = tuple(cell(rg, 1) for rg in (4.45e-4, 2.67e-3, 2.67e-2, 8.9e-2, 0.267, 0.89, 2.67, 4.45))

BY_ETA = tuple(cell(8.9e-3, eta) for eta in (0.1, 0.2, 0.5, 0.8))
BY_RIGIDITY = tuple(cell(rg, 0.5) for rg in (8.9e-5, 8.9e-4, 8.9e-3, 8.9e-2, 0.89, 4.45))
