"""Following particles until they leave a region."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

from replicate.api import notebook
from replicate.api.escape_result import Escape
from replicate.api.runs import Count, Number, WithUnit, carry_out
from replicate.api.scales import Scales
from replicate.errors import ReplicateError
from replicate.execution.execute import Compute
from replicate.fields.model import FieldModel
from replicate.runs import flat
from replicate.runs.request import Request, read_request

NOT_OF_AN_ESCAPE = "t_limit doublings keep measure tensor origins settling_par settling_perp region_size".split()


def escape(
    rg: Number | None = None,
    eta: Number | None = None,
    *,
    region: Literal["across", "along", "sphere"] | None = None,
    size: "float | WithUnit | None" = None,
    t_max: "float | WithUnit | None" = None,
    particles: Count | None = None,
    error: Number | None = None,
    field: FieldModel | str | None = None,
    out: str | Path | None = None,
    overwrite: bool = False,
    backend: str = "cpu",
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    **others: Any,
) -> Escape:
    """Follow particles until they first leave a region around their start, and return their times as an `Escape`.

    They start at random points, in isotropic directions, and a crossing is seen at any step. The keywords that are not
    described here are those of `simulate`, such as `energy`, `b_rms`, `lc`, `spectrum` and `seed`.

    Args:
        region: "across" for |Δx| < size, "along" for |Δz| < size, or "sphere" for |Δr| < size. B0 lies along z.
        size: In the field's unit of length or, for a run in physical units, a length such as "30 pc".
        t_max: The longest that a particle is followed: a distance vt or, in physical units, a time such as "1 Myr".
            Default: at least 50 times a rough guess of the mean, and a million steps.
        particles: Their number N. The error of the mean time is about 90%/√N. Default: 4096, in 16 realisations.
        error: Add realisations until the mean time has this relative error, such as 0.01.
    """
    given = {"rg": rg, "eta": eta, "t_max": t_max, "particles": particles, "error": error, "field": field}
    request = escape_request(region, size, **given, **others)
    with notebook.progress("escape") as bar:
        found: Any = carry_out(request, out, Compute(backend, workers, scheduler), overwrite, progress or bar)
    return found


def escape_request(region: Any, size: Any, /, **given: Any) -> Request:
    if region is None or size is None:
        raise ReplicateError('An escape needs a region and its size: give both, such as "sphere" and 1.5.')
    if unused := [name for name in NOT_OF_AN_ESCAPE if given.pop(name, None) is not None]:
        raise ReplicateError(f"An escape records only times, and has no {unused[0]}: leave it out.")
    # The size and the time may have units, which only the rest of the request gives a meaning. 1 Lc stands in for it.
    t_max = given.pop("t_max", None)
    request = read_request(("region_size",), region=region, region_size=1.0, **given)
    field = request.parameters.field
    scales = Scales(request.physical, field)
    size_option = replace(flat.names()["region_size"], name="size")
    lengths = {"region_size": size_option.checked(scales.plain_length(size, "size"), field.eddy_size)}
    if t_max is not None:
        lengths |= flat.split({"t_max": scales.plain_time(t_max, "t_max")}, field)[1]
    lengths = {name: float(f"{length:.12g}") for name, length in lengths.items()}  # the same run in any units
    return replace(request, parameters=request.resolved(**lengths), settings=request.settings | lengths)
