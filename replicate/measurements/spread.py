"""Mean square displacements and velocity correlations, from which the mean free paths are read."""

import numpy as np

from replicate.arrays import Arrays
from replicate.measurements.measurement import Layout, Measurement
from replicate.measurements.samples import Samples
from replicate.runs.windows import centre_settling
from replicate.runs.work_units import UnitState, WorkUnit


class Spread(Measurement):
    datasets = {
        "msd_par": ("Lc^2", "<dz^2>, by realisation and lag"),
        "msd_perp": ("Lc^2", "<dx^2 + dy^2> / 2, by realisation and lag"),
        "vacf_par": ("v^2", "<vz(0) vz(t)>, by realisation and lag"),
        "vacf_perp": ("v^2", "<vx(0) vx(t) + vy(0) vy(t)> / 2, by realisation and lag"),
    }

    def sums(self) -> Layout:
        """Σ Δrᵢ², and Σ vᵢ(0) vᵢ(t) from the lag zero."""
        return {"squares": ((self.lags, 3), np.float64), "products": ((1 + self.lags, 3), np.float64)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        if samples.compiled:
            samples.compiled.add_spread(arrays["squares"], arrays["products"][1:])
            return
        arrays["squares"][samples.lags] += samples.total(samples.moved * samples.moved)
        arrays["products"][1:][samples.lags] += samples.total(samples.velocity * samples.first_velocity)

    def finish(self, unit: WorkUnit, state: UnitState) -> None:
        first = state.origin_velocity[: int(self.schedule.origins[0])]
        state.products = np.vstack([(first * first).sum(axis=(0, 2), dtype=np.float64), state.products[1:]])

    def moments(self, totals: Arrays) -> Arrays:
        msd, vacf = self.means(totals["squares"]), self.means(totals["products"])
        across = {"msd_perp": msd[..., :2].mean(axis=-1), "vacf_perp": vacf[..., :2].mean(axis=-1)}
        return self.as_stored(msd_par=msd[..., 2], vacf_par=vacf[..., 2], **across)


class CentreSpread(Measurement):
    """The guiding centre about B0 is r + v × ẑ / Ω0, which a Boris step in B0 alone leaves exactly in place."""

    datasets = {"msd_centre": ("Lc^2", "as msd_perp, of the guiding centres about B0")}

    def applies(self) -> bool:
        return super().applies() and bool(centre_settling(self.parameters))

    def sums(self) -> Layout:
        return {"centre_squares": ((self.lags,), np.float64)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        radius = self.parameters.rg / self.parameters.field.spectrum.mean_field
        moved, turned = samples.moved, samples.velocity - samples.first_velocity
        x, y = moved[:, 0] + radius * turned[:, 1], moved[:, 1] - radius * turned[:, 0]
        arrays["centre_squares"][samples.lags] += samples.total(x * x + y * y)

    def moments(self, totals: Arrays) -> Arrays:
        return self.as_stored(msd_centre=self.means(totals["centre_squares"][..., None])[..., 0] / 2)


class Tensor(Measurement):
    """What `Spread` lacks of the diffusion tensor: Σ ΔyΔz, ΔzΔx, ΔxΔy, Δy vx and Δx vy."""

    datasets = {
        "msd_tensor": ("Lc^2", "<dx^2>, <dy^2>, <dz^2>, <dy dz>, <dz dx> and <dx dy>, by realisation, lag and element"),
        "drift": ("v Lc", "<dy vx(t) - dx vy(t)> / 2, by realisation and lag"),
    }

    def applies(self) -> bool:
        return self.parameters.measures_tensor

    def sums(self) -> Layout:
        return {"mixed": ((self.lags, 5), np.float64)}

    def add(self, arrays: Arrays, samples: Samples) -> None:
        if samples.compiled:
            samples.compiled.add_mixed(arrays["mixed"])
            return
        moved, velocity = samples.moved, samples.velocity
        x, y, z = moved[:, 0], moved[:, 1], moved[:, 2]
        products = samples.xp.stack([y * z, z * x, x * y, y * velocity[:, 0], x * velocity[:, 1]], axis=1)
        arrays["mixed"][samples.lags] += samples.total(products)

    def moments(self, totals: Arrays) -> Arrays:
        msd, mixed = self.means(totals["squares"]), self.means(totals["mixed"])
        whole = np.concatenate([msd, mixed[..., :3]], axis=-1)
        return self.as_stored(msd_tensor=whole, drift=(mixed[..., 3] - mixed[..., 4]) / 2)
