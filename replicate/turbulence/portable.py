"""Mathematics that gives the same bits on every processor. Use it for whatever decides a run's numbers.

NumPy's and the C library's power, exp, log and sin differ in the last place between machines, and so does compiled
code in which a product and a sum may be fused: matrix products, einsum, interp, and a complex number's abs or its
product with another. Chaos turns any such difference into other paths. What is safe in NumPy is one +, −, ×, / or sqrt
at a time, sums, and a complex number times a real or an imaginary one.

The functions here are made of those. They carry pairs of doubles (Dekker 1971), so they are almost always correctly
rounded. Each takes some hundred passes over its argument: cache what every realisation needs.
"""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from replicate.arrays import Floats, Values
from replicate.compiled import core

Pair = tuple[Any, Any]
"""A number as the sum of its rounded value and the rest."""

_LN_2 = 0.6931471805599453, 2.3190468138462996e-17
_LOG10_E = 0.4342944819032518, 1.098319650216765e-17
_HALF_PI = 1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33
_PAIRED_TERMS = 6  # the later terms of a series are too small for their rounding to show


def _sum(a: Any, b: Any) -> Pair:
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def _halves(a: Any) -> Pair:
    scaled = a * (2**27 + 1)
    high = scaled - (scaled - a)
    return high, a - high


def _product(a: Any, b: Any) -> Pair:
    rounded, (a_high, a_low), (b_high, b_low) = a * b, _halves(a), _halves(b)
    return rounded, ((a_high * b_high - rounded) + a_high * b_low + a_low * b_high) + a_low * b_low


def _plus(a: Pair, b: Pair) -> Pair:
    total, rest = _sum(a[0], b[0])
    return _sum(total, rest + (a[1] + b[1]))


def _times(a: Pair, b: Pair) -> Pair:
    rounded, rest = _product(a[0], b[0])
    return rounded, rest + (a[0] * b[1] + a[1] * b[0])


def _over(a: Any, b: Pair) -> Pair:
    quotient = a / b[0]
    back, rest = _times((quotient, 0.0), b)
    return quotient, ((a - back) - rest) / b[0]


def _series(x: Pair, divisors: list[int]) -> Pair:
    """Σ xⁿ / divisors[n]."""
    tail = 0.0
    for divisor in divisors[: _PAIRED_TERMS - 1 : -1]:
        tail = tail * x[0] + 1 / divisor
    total = tail, 0.0
    for divisor in divisors[_PAIRED_TERMS - 1 :: -1]:
        total = _plus(_times(total, x), _over(1.0, (float(divisor), 0.0)))
    return total


def _log(x: Floats) -> Pair:
    """Only the positive, finite entries have a logarithm. The others give zero."""
    fraction, exponent = np.frexp(np.where((x > 0) & (x < np.inf), x, 1))
    low = fraction < math.sqrt(0.5)
    fraction, exponent = fraction * (1 + low), 1.0 * exponent - low
    ratio = _over(fraction - 1, _sum(fraction, 1.0))
    half = _times(ratio, _series(_times(ratio, ratio), list(range(1, 31, 2))))
    return _plus(_times((exponent, 0.0), _LN_2), (2 * half[0], 2 * half[1]))


def _exp(x: Pair) -> Floats:
    doublings = np.rint(x[0] / _LN_2[0])
    rest = _plus(x, _times((-doublings, 0.0), _LN_2))
    return np.ldexp(_series(rest, [math.factorial(n) for n in range(18)])[0], doublings.astype(np.int32))


def _or_limit(value: Floats, x: Floats, limit: Any) -> Floats:
    """At zero, infinity and NaN every library gives the same."""
    usual = (x > 0) & (x < np.inf)
    return value if usual.all() else np.where(usual, value, limit(x))


def log(x: ArrayLike) -> Floats:
    x = np.asarray(x, float)
    return _or_limit(_log(x)[0], x, np.log)


def exp(x: ArrayLike) -> Floats:
    return _exp((np.clip(np.asarray(x, float), -800, 800), 0.0))


def power(x: ArrayLike, y: ArrayLike) -> Floats:
    """The base x must not be negative."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    return _or_limit(_exp(_times(_log(x), (y, 0.0))), x, lambda x: x**y)


def geomspace(first: float, last: float, count: int) -> Floats:
    low, high = np.add(*_times(_log(np.array([first, last], float)), _LOG10_E))
    values = power(10, np.linspace(low, high, count))
    values[-1], values[0] = last, first
    return values


def cos_sin(angle: ArrayLike) -> tuple[Floats, Floats]:
    rest = np.asarray(angle, float), 0.0
    quarters = np.rint(rest[0] / _HALF_PI[0])
    for part in _HALF_PI:
        rest = _plus(rest, _product(-quarters, part))
    square = _times(rest, (-rest[0], -rest[1]))
    cos = _series(square, [math.factorial(n) for n in range(0, 22, 2)])[0]
    sin = np.add(*_times(rest, _series(square, [math.factorial(n) for n in range(1, 23, 2)])))
    quadrant = quarters.astype(np.int64) % 4
    return np.choose(quadrant, [cos, -sin, -cos, sin]), np.choose(quadrant, [sin, cos, -sin, -cos])


def sinc(x: Floats) -> Floats:
    """sin(πx) / πx."""
    angle = np.pi * x
    return np.divide(cos_sin(angle)[1], angle, out=np.ones(angle.shape), where=angle != 0)


def interp(x: ArrayLike, known: Floats, values: Floats, outside: float | None = None) -> Floats:
    """Interpolate as np.interp does. Beyond the ends, give `outside`, or else their values."""
    within = np.clip(x, known[0], known[-1])
    row = np.searchsorted(known, within, side="right") - 1
    after = np.minimum(row + 1, len(known) - 1)
    slope = (values[after] - values[row]) / np.where(after > row, known[after] - known[row], 1)
    found = slope * (within - known[row]) + values[row]
    return found if outside is None else np.where(within == x, found, outside)


def _multiply_add(a: Any, b: Any, c: Any) -> Floats:
    rounded, rest = _product(a, b)
    total, lost = _sum(rounded, c)
    return total + (lost + rest)


def matmul(a: ArrayLike, b: ArrayLike) -> Floats:
    """a @ b, for a short inner axis. Each product is added with one rounding, as BLAS does where it can."""
    total: Any = 0.0
    for column, row in zip(np.asarray(a, float).T, np.asarray(b, float), strict=True):
        total = _multiply_add(column[..., None] if row.ndim else column, row, total)
    return total


def hypot(x: float, y: float) -> float:
    square = _plus(_product(x, x), _product(y, y))
    root = math.sqrt(square[0])
    return root and root + _plus(square, _product(root, -root))[0] / (2 * root)


def magnitude(z: Values) -> Floats:
    """|z|, as NumPy rounds it on a processor that can fuse."""
    found = np.empty(z.shape)
    core.magnitudes(as_parts(z).reshape(-1, 2), found.reshape(-1))
    return found


def as_parts(z: Values) -> Floats:
    """The real and imaginary parts along a new last axis, as compiled code takes them. It is a view where it can be."""
    return np.ascontiguousarray(z, complex)[..., None].view(float)


def dot(a: Values, b: Values) -> Values:
    """Σ ab over the last axis, in the order of einsum. Its own products are by one, so fusing them changes nothing."""
    products = a * b
    return np.einsum("...p,p->...", products, np.ones(products.shape[-1], products.dtype))
