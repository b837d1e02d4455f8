"""What the headings of a spectrum's table say of its columns."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from replicate.errors import ReplicateError
from replicate.reading.numbers import tidied

_SPELLED = str.maketrans({"π": "pi", "λ": "lambda", "ν": "nu", "ω": "omega", "δ": "d", "·": "*", "×": "*"})
_BASES = {"log10": 10.0, "lg": 10.0, "ln": math.e, "log2": 2.0}
_HERTZ = {"Hz": 1.0, "hz": 1.0, "HZ": 1.0, "1/s": 1.0, "s^-1": 1.0, "s-1": 1.0, "mHz": 1e-3, "kHz": 1e3, "μHz": 1e-6}

_WAVENUMBER = re.compile(
    r"(?:\|?k\|?(?:mag|abs|bins?|shell|mean|avg|cent(?:er|re)|mid|perp|par|parallel|⊥|∥|[xyzr])?|wave(?:number|vector)s?k?)"
    r"(\*?(?:l|lbox|l0|lc|d[iep]|rho[iep]|eta))?([/=].*)?"
)
_SPECTRUM = (
    r"(?:e|p|s|ps|psd|pspec|(?:energy|power)?(?:spec|spectrum|spectraldensity)|energy|power|psdtrace|trace(?:psd)?)"
)
_B = r"(?:b|bb|db|deltab|m|mag|magnetic|magneticfield|bfield)"
_MAGNETIC = re.compile(rf"(?:{_SPECTRUM}{_B}|{_B}{_SPECTRUM}|\|?d?bk?\|?\^?2)k?")
_POWER_OF_K = r"[kf](?:\^\(?(?P<power>-?[\d.]+(?:/\d+)?)\)?)?"
_TIMES_K = (rf"{_POWER_OF_K}\*?(?P<rest>.+)", rf"(?P<rest>.+?)(?:\*|(?=[kf]\^)){_POWER_OF_K}")
_VOLUME = re.compile(r"(?i)(?<![/a-z])(?:[kcm]?(?:pc|m)|au|l|\(mpc/h\))\^?3")
NOT_MAGNETIC = re.compile(r"(?i)kin|vel|dens(?:ity)? ?(?:spec|pow)|electric|m\^?2?/s|V\^?2?/m")


class Abscissa(NamedTuple):
    """The column times `factor` is an angular wavenumber, or an angular frequency in rad/s."""

    factor: float = 1.0
    is_frequency: bool = False
    length: str = ""  # the unit of 1/k
    base: float | None = None  # if the column is a logarithm


class Ordinate(NamedTuple):
    """The column, squared if it is an amplitude, times k to the power `k_power`, is the power per unit k."""

    magnetic: bool = False
    k_power: Fraction = Fraction(0)
    is_amplitude: bool = False
    base: float | None = None


def _parts(heading: str) -> tuple[str, str, float | None]:
    """The name in plain letters, the unit as it is spelled, and the base of any logarithm."""
    text, unit, base = re.sub(r"[$\\]", "", tidied(heading)).replace("**", "^"), "", None
    text = text.replace("{", "(").replace("}", ")") if "^{" in text else re.sub("[{}]", "", text)
    if parts := re.fullmatch(r"(.+?) ?\[(.*)\]", text):
        text, unit = parts.groups()
    if log := re.fullmatch(r"(?i)(log_?(?:10|2)?|lg|ln)[ _]?(?:\((.+)\)|(.+))", text):
        base, text = _BASES.get(log[1].lower().replace("_", ""), math.nan), log[2] or log[3]
    text = re.sub(r"\((?:k|f|ν|ω)\)", " ", text).strip()
    if not unit and (parts := re.fullmatch(r"([^(]*?[^(^/ ]) ?\((.*)\)", text) or re.fullmatch(r"(.+) in (.+)", text)):
        text, unit = parts.groups()
    if not unit and (parts := re.fullmatch(r"(.+?)[_/ ]([mk]?Hz|hz)", text)):
        text, unit = parts.groups()
    return re.sub(r"[\s_]|(?<!\^)(?<!\^\()-", "", text.lower().translate(_SPELLED)), unit.strip(), base


def abscissa(heading: str) -> Abscissa | None:
    """How to read the column, or None unless it is clearly a wavenumber or a frequency."""
    name, unit, base = _parts(heading)
    if re.fullmatch("f|fsc|freq|frequency|nu|omega", name):
        if unit == "rad/s" or (name == "omega" and _HERTZ.get(unit or "1/s") == 1 and "z" not in unit.lower()):
            return Abscissa(1, True, base=base)
        return Abscissa(2 * math.pi * hertz, True, base=base) if (hertz := _HERTZ.get(unit or "Hz")) else None
    name = re.sub("^1/(?=lambda$|wavelength$)", "k=1/", name.replace("over", "/"))
    if not (parts := _WAVENUMBER.fullmatch(name)):
        return None
    said = re.sub(r"[\s*()]", "", f"{parts[2] or ''};{unit}".lower().translate(_SPELLED))
    said = re.sub("=?2pi/(?:lambda|wavelength)", "", said)
    rest, cycles = re.subn("/2pi|(?<=;)2pi|cycles?|=?1/(?:lambda|wavelength)|(?<=;)cp(?=k?m$)", "", said)
    if cycles > 1 or re.search(r"pi|=|/[\d.]+;|hz|log|dex", rest):
        return None
    length = re.fullmatch(r"(?:1|rad|radians?|cycles?)? ?(?:/|per) ?(\w+)|(?:rad )?(\w+?)\^?\(?-1\)?", unit)
    return Abscissa(2 * math.pi if cycles else 1, False, length[1] or length[2] if length else "", base)


def ordinate(heading: str) -> Ordinate | None:
    """How to read the column, or None unless it is clearly a spectrum, and of nothing but B."""
    name, unit, base = _parts(heading)
    name, _, divisor = name.partition("/") if "^" not in name.partition("/")[0] else (name, "", "")
    if (
        re.match("k|dk", divisor)
        or re.search(r"(?i)log|ln ?[kf(]|dex|decade|octave|compens", unit)
        or heading.strip() in ("KE", "ke", "Ke")
    ):
        return None
    unit, k_power = unit or divisor, Fraction(0)
    told = re.search(r"([123])d|perd\^?([23])k", f"{name};{unit}".lower().replace(" ", ""))
    name = re.sub(r"[123]d|perd\^?[23]k", "", name)
    times = next(filter(None, (re.fullmatch(pattern, name) for pattern in _TIMES_K)), None)
    if times and not _MAGNETIC.fullmatch(name):
        name, k_power = times["rest"], -Fraction(times["power"] or 1)
    dimensions = int(told[1] or told[2]) if told else 3 if _VOLUME.search(unit) and not times else 1
    if not (_MAGNETIC.fullmatch(name) or (re.fullmatch(f"{_SPECTRUM}k?", name) and not NOT_MAGNETIC.search(unit))):
        return None
    # E3D is also a name for the sum over shells, and k² P may be that sum or a compensated one.
    if (told and told[1] in ("2", "3") and name[0] == "e") or (name[0] == "p" and k_power in (-2, -3) and not told):
        return None
    magnetic = bool(_MAGNETIC.fullmatch(name) or re.search(r"\b(?:[nuμp]?T|[uμmn]?G)(?![a-zA-Z])", unit))
    is_amplitude = bool(re.search(r"sqrt|√|\^\(?-?(?:1/2|0\.5)", unit))
    return Ordinate(magnetic, k_power + dimensions - 1, is_amplitude, base)


def refuse_unknown_base(name: str, heading: str) -> None:
    if (base := _parts(heading)[2]) and math.isnan(base):
        raise ReplicateError(f"{name}: the column {heading!r} is a logarithm: write log10 or ln in its heading.")
