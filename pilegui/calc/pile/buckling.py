"""The load that a slender pile allows, where it stands free or in very soft clay."""

import math

from pilegui.calc.formula.check import NotComputedError, Topic
from pilegui.calc.formula.expression import PI, Constant, Symbol, clamp, fraction, if_at_most, maximum, minimum, sqrt
from pilegui.calc.formula.formula import BY_GEOMETRY, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.local_buckling import usable_share
from pilegui.calc.pile.rules import StressRules
from pilegui.calc.pile.section import elastic_modulus, toe_section
from pilegui.calc.pile.symbols import FOOT, MEMBERS, A, F_a, P_a, aci, f_y
from pilegui.calc.pile.undrained import is_cohesive, strength_at
from pilegui.model.lateral import RIGIDITY
from pilegui.model.piles import PileType
from pilegui.model.soil import SoilProfile
from pilegui.units import kinds
from pilegui.units.frames import SECTION

VERY_SOFT = 12.0
"""The undrained strength in kPa (250 psf) below which clay may let a pile buckle."""
USUAL_FIXITY = 10 * FOOT
USUAL_LENGTH_FACTOR = 2.0
AISC, _NDS, _DAVISSON = Clause("AISC 360", "E3"), Clause("NDS", "3.7.1"), Clause("Davisson", "1963")

BUCKLING = Topic("pile_buckling", "Pile buckling", "Use a wider pile or more piles, or brace them.", MEMBERS)

E = Symbol("E", kinds.STEEL_STRESS, "modulus of elasticity")
I_g = Symbol("I", kinds.INERTIA, "second moment of area")
EI = Symbol("EI", RIGIDITY, "stiffness against buckling")
l_f = Symbol("l_f", kinds.LENGTH, "free length")
l_s = Symbol("l_s", kinds.LENGTH, "from the ground to where the pile is held")
K = Symbol("K", kinds.RATIO, "effective length factor")
l_k = Symbol("l_k", kinds.LENGTH, "effective length, standing free")
l_w = Symbol("l_w", kinds.LENGTH, "effective length in the soft clay")
l_e = Symbol("l_e", kinds.LENGTH, "effective length")
s_u = Symbol("s_u", kinds.PRESSURE, "least undrained strength along the pile")
slenderness = Symbol("λ", kinds.RATIO, "slenderness")
P_c = Symbol("P_c", kinds.FORCE, "elastic buckling load")
P_ca = Symbol("P_ca", kinds.FORCE, "buckling load over its factor of safety")
F_cr = Symbol("F_cr", kinds.STEEL_STRESS, "critical stress")
R_s = Symbol("R_s", kinds.RATIO, "reduction for slenderness")
alpha = Symbol("α", kinds.RATIO, "buckling stress over crushing stress")
P_b = Symbol("P_b", kinds.FORCE, "allowable load against buckling")

# The stiffness is chosen by whether the pile is concrete.
_STIFFNESS = {
    True: Formula(EI, 0.4 * E * I_g / (Constant(1) + 0.6), aci("6.6.4.4.4"), SECTION),
    False: Formula(EI, E * I_g, frame=SECTION),
}
_FREE = Formula(l_k, K * (l_f + l_s), Clause("IBC", "1810.2.1"))
# On springs of modulus 67 su the buckling load is 2 √(67 su EI). This is the Euler length that matches it.
_SOFT = Formula(l_w, PI * sqrt(sqrt(EI / (67 * s_u)) / 2), _DAVISSON)
_SOFT_FIXITY = Formula(l_s, maximum(l_s, 1.4 * sqrt(sqrt(EI / (67 * s_u)))), Clause("Davisson and Robinson", "1965"))
_EULER = (Formula(slenderness, l_e / sqrt(I_g / A), BY_GEOMETRY, SECTION), Formula(P_c, PI**2 * EI / l_e**2))
_CONCRETE = (
    Formula(P_ca, 0.75 * P_c / 1.6, aci("6.6.4.5.2")),
    Formula(R_s, clamp(1.23 - 0.008 * slenderness, 0, 1), Clause("ACI 543R")),
    Formula(P_b, minimum(R_s * P_a, P_ca), Clause("ACI 543R")),
)
_STEEL = (
    Formula(P_ca, fraction(12, 23) * P_c, AISC),
    Formula(
        F_cr, if_at_most(f_y * A / P_c, 2.25, Constant(0.658) ** (f_y * A / P_c) * f_y, 0.877 * P_c / A), AISC, SECTION
    ),
)
_TIMBER = {
    sawn: (
        Formula(P_ca, P_c / 2.74, _NDS),
        Formula(alpha, P_ca / (F_a * A), _NDS, SECTION),
        Formula(P_b, ((1 + alpha) / (2 * c) - sqrt(((1 + alpha) / (2 * c)) ** 2 - alpha / c)) * F_a * A, _NDS, SECTION),
    )
    for sawn, c in ((False, 0.85), (True, 0.8))
}


def softest_clay(pile: PileType, profile: SoilProfile | None) -> float | None:
    """Gives the least strength of any very soft clay that the pile passes through."""
    if profile is None:
        return None
    held, toe, found = pile.support_depth, pile.head_level + (pile.length or math.inf), list[float]()
    for index, (top, layer) in enumerate(zip(profile.tops, profile.layers, strict=True)):
        if layer.bottom > held and top < toe and is_cohesive(layer) and layer.su is not None:
            found += strength_at(profile, index, (held, min(toe, layer.bottom))).tolist()
    return min((strength for strength in found if strength < VERY_SOFT), default=None)


def buckling(pile: PileType, stresses: Trace, softest: float | None, rules: StressRules) -> Trace:
    """Gives `P_b`, `P_ca` and `P_c` of a pile with a free length, or in very soft clay of strength `softest`."""
    section, trace = toe_section(pile), Trace()
    trace.given(A, section.area)
    trace.given(I_g, section.inertia)
    trace.chosen(E, pile.E, elastic_modulus(pile))
    trace.apply(_STIFFNESS[pile.is_concrete])
    if pile.bending_stiffness and pile.bending_stiffness < trace[EI]:
        trace.typed(EI, pile.bending_stiffness, "less than the section's")
    lengths = []
    if softest is not None:
        trace.typed(s_u, max(softest, 1e-3))
        trace.apply(_SOFT)
        lengths.append(l_w)
    if pile.free_length:
        _record_free_length(trace, pile, pile.free_length, in_soft_clay=softest is not None)
        lengths.append(l_k)
    trace.apply(Formula(l_e, maximum(*lengths) if len(lengths) > 1 else lengths[0], BY_GEOMETRY), *_EULER)
    _record_allowable_load(trace, pile, stresses, rules)
    return trace


def _record_free_length(trace: Trace, pile: PileType, free_length: float, in_soft_clay: bool) -> None:
    """IBC 1810.2.1: records `l_k`, the effective length of a pile that stands free above its depth of fixity."""
    trace.typed(l_f, free_length)
    trace.chosen(l_s, pile.fixity_depth, USUAL_FIXITY, "as in soft soil")
    if in_soft_clay and pile.fixity_depth is None:
        trace.apply(_SOFT_FIXITY)
    if pile.length and pile.length < free_length + trace[l_s] - 1e-9:
        raise NotComputedError(
            f"Pile type “{pile.name}” ends above the depth at which the ground holds it. Lengthen it, or give "
            "its fixity depth."
        )
    trace.chosen(K, pile.length_factor, USUAL_LENGTH_FACTOR, "a pinned head that is free to sway")
    trace.apply(_FREE)


def _record_allowable_load(trace: Trace, pile: PileType, stresses: Trace, rules: StressRules) -> None:
    """Records `P_b` from the buckling load, by AISC 360 for steel, ACI 543R for concrete and the NDS for timber."""
    if pile.material == "steel":
        if (share := usable_share(pile)) < 1:
            trace.given(f_y, share * (pile.fy or 0.0), "times Q, for local buckling")
        else:
            trace.typed(f_y, pile.fy)
        trace.apply(*_STEEL, rules.steel_buckling)
    else:
        carried = P_a if pile.is_concrete else F_a
        trace.given(carried, stresses[carried])
        trace.apply(*(_CONCRETE if pile.is_concrete else _TIMBER[pile.shape != "round"]))
