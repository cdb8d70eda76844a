"""Unit names as engineers write them, and their sizes."""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple


class QuantityError(ValueError):
    """Text that is not the quantity asked for. The message is for the user."""


class Unit(NamedTuple):
    size: float
    """In kN, m and degrees."""
    powers: tuple[int, int, int]
    """Of force, length and angle."""


# pint's own registry loads slowly and reads `ton` as a mass and `k` as Boltzmann's constant.
_DEFINITIONS = """
kn = [force] = kilonewton
m = [length] = meter = metre
deg = [angle] = degree
n = kn / 1000 = newton
mn = 1000 * kn
kgf = 9.80665 * n = kg
tonne = 1000 * kgf = tf
lb = 0.45359237 * kgf = lbf = pound
kip = 1000 * lb = k
ton = 2000 * lb
mm = m / 1000
cm = m / 100
inch = 25.4 * mm = in = inches
ft = 12 * inch = foot = feet
pa = n / m ** 2
kpa = 1000 * pa
mpa = 1000 * kpa
gpa = 1000 * mpa
psi = lb / inch ** 2
ksi = 1000 * psi
psf = lb / ft ** 2
ksf = 1000 * psf
tsf = 2000 * psf
pcf = lb / ft ** 3
kcf = 1000 * pcf
pci = lb / inch ** 3
knm = kn * m
mnm = mn * m
nm = n * m
nmm = n * mm
kipft = kip * ft = kft = ftkip = ftk
kipin = kip * inch = inkip
rad = 57.29577951308232 * deg = radian
"""
_USUAL = {
    "deg": Unit(1.0, (0, 0, 1)),
    "m": Unit(1.0, (0, 1, 0)),
    "mm": Unit(0.001, (0, 1, 0)),
    "ft": Unit(0.3048, (0, 1, 0)),
    "inch": Unit(0.0254, (0, 1, 0)),
    "m^2": Unit(1.0, (0, 2, 0)),
    "mm^2": Unit(1e-06, (0, 2, 0)),
    "ft^2": Unit(0.09290304, (0, 2, 0)),
    "inch^2": Unit(0.00064516, (0, 2, 0)),
    "mm^4": Unit(1e-12, (0, 4, 0)),
    "inch^4": Unit(4.162314256e-07, (0, 4, 0)),
    "n": Unit(0.001, (1, 0, 0)),
    "kn": Unit(1.0, (1, 0, 0)),
    "lb": Unit(0.0044482216152605, (1, 0, 0)),
    "kip": Unit(4.4482216152605, (1, 0, 0)),
    "kn m": Unit(1.0, (1, 1, 0)),
    "n mm": Unit(1e-06, (1, 1, 0)),
    "kip ft": Unit(1.3558179483314, (1, 1, 0)),
    "lb inch": Unit(0.000112984829027617, (1, 1, 0)),
    "kn m^-1": Unit(1.0, (1, -1, 0)),
    "kn mm^-1": Unit(1000.0, (1, -1, 0)),
    "kip ft^-1": Unit(14.5939029372064, (1, -1, 0)),
    "kpa": Unit(1.0, (1, -2, 0)),
    "mpa": Unit(1000.0, (1, -2, 0)),
    "gpa": Unit(1000000.0, (1, -2, 0)),
    "psf": Unit(0.0478802589803358, (1, -2, 0)),
    "psi": Unit(6.89475729316836, (1, -2, 0)),
    "ksi": Unit(6894.75729316836, (1, -2, 0)),
    "kn m^-3": Unit(1.0, (1, -3, 0)),
    "pcf": Unit(0.157087463846246, (1, -3, 0)),
}
"""pint's answers for the units of an ordinary job, since loading pint would add a tenth to the launch."""
_NAMES = {name: line.split()[0] for line in _DEFINITIONS.strip().splitlines() for name in line.split(" = ")}
_SPELLINGS = str.maketrans({"²": "2", "³": "3", "⁴": "4", "°": "deg", "'": "ft", '"': "in", "^": ""})
_FACTOR = re.compile(r"([a-z]+)([234]?)")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(_DEFINITIONS.strip().splitlines(), cache_folder=None)


@lru_cache(maxsize=512)
def unit(text: str) -> Unit:
    """Look up `kN-m`, `kip.ft`, `N/mm2`, `Mpa`, `1/ft` and the like, in any case."""
    factors = []
    above, slash, below = text.lower().replace("**", "").translate(_SPELLINGS).partition("/")
    for part, sign in ((above, 1), (below, -1)) if slash else ((above, 1),):
        if slash and sign > 0 and part.strip() in ("", "1"):
            continue
        for factor in re.split(r"[-*·⋅.\s]+", part.strip().rstrip(".")):
            name, power = _read_factor(factor, text)
            factors.append(name if sign * power == 1 else f"{name}^{sign * power}")
    return _USUAL.get(product := " ".join(factors)) or _by_pint(product)


def _by_pint(factors: str) -> Unit:
    """The factors are written as in `kn m^-3`."""
    registry = _registry()
    product = registry.Quantity(1.0)
    for name, _, power in (factor.partition("^") for factor in factors.split()):
        product = product * registry.Quantity(1.0, name) ** int(power or 1)
    root = product.to_root_units()
    force, length, angle = (int(root.dimensionality.get(name, 0)) for name in ("[force]", "[length]", "[angle]"))
    # Rounding drops the noise of chained definitions, so that a foot is 0.3048 m.
    return Unit(float(f"{root.magnitude:.15g}"), (force, length, angle))


def _read_factor(factor: str, whole: str) -> tuple[str, int]:
    if match := _FACTOR.fullmatch(factor):
        word = match[1]
        if word == "t":
            raise QuantityError("“t” could be either ton: write “ton” for 2000 lb or “tonne” for 1000 kg")
        singular = word.removesuffix("s") if len(word) > 2 else word
        if name := _NAMES.get(word) or _NAMES.get(singular):
            return name, int(match[2] or 1)
    raise QuantityError(f"“{whole}” is not a known unit")
