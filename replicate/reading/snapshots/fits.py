"""FITS images: one with the components along an axis, or three extensions."""

from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from replicate.reading.snapshots.variables import Contents, StoredAxis, Variable


def fits_images(path: Path, stack: ExitStack) -> Contents:
    """FITS counts its axes from the fastest, so x is usually NumPy's last."""
    from astropy.io import fits

    file = stack.enter_context(fits.open(path, memmap=False))
    variables = {}
    for index, image in enumerate(file):
        if image.is_image and image.shape:
            name = str(image.header.get("EXTNAME") or image.header.get("BTYPE") or image.name or index)
            header = {**file[0].header, **image.header}
            bits, is_scaled = image.header["BITPIX"], "BZERO" in image.header
            variables[str(index) if name in variables else name] = Variable(
                lambda image=image: image.section,  # type: ignore[misc]
                image.shape,
                np.dtype("u1" if bits == 8 and not is_scaled else f"f{max(4, abs(bits) // 8)}"),
                _axes(header, image.shape),
                str(header.get("BUNIT", "")).strip(),
            )
    return Contents(
        str(path), "FITS", variables, {key: file[0].header[key] for key in ("TIME",) if key in file[0].header}, "zyx"
    )


def _axes(header: dict[str, Any], shape: tuple[int, ...]) -> tuple[StoredAxis, ...]:
    axes = []
    for number, size in zip(range(len(shape), 0, -1), shape, strict=True):
        step = header.get(f"CD{number}_{number}", header.get(f"CDELT{number}"))
        pixels = np.arange(1, size + 1) - header.get(f"CRPIX{number}", 0)
        scale = header.get(f"PC{number}_{number}", 1)
        points = None if step is None else header.get(f"CRVAL{number}", 0) + pixels * float(step * scale)
        axes.append(
            StoredAxis(str(header.get(f"CTYPE{number}", "")), points, str(header.get(f"CUNIT{number}", "")).strip())
        )
    return tuple(axes)
