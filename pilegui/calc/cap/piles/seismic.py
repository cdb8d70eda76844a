"""The spiral and axial load of a prestressed pile in Seismic Design Categories C to F."""

import numpy as np

from pilegui.calc.cap.piles.strength import Loaded
from pilegui.calc.formula.check import Check, Topic, compare, governing, left_open
from pilegui.calc.formula.expression import PI, Symbol, maximum, minimum
from pilegui.calc.formula.formula import BY_GEOMETRY, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.cage import cover_of, in_a_square, wire_of
from pilegui.calc.pile.loads import P_u, h
from pilegui.calc.pile.needs import lacking, missing_for_bending
from pilegui.calc.pile.section import toe_section
from pilegui.calc.pile.spiral import pitches
from pilegui.calc.pile.symbols import FOOT, KSI, MEMBERS, A, aci, f_c
from pilegui.model.pile_parts import Spiral
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

USUAL_WIRE_STRENGTH = 65 * KSI
_RULE = aci("18.13.5.10")

RATIO = Topic("seismic_spiral", "Seismic spiral", "Use a heavier wire, a closer pitch or longer end zones.", MEMBERS)
PITCH = Topic("seismic_pitch", "Seismic spiral pitch", "Use a closer pitch, or longer end zones.", MEMBERS)
AXIAL = Topic("seismic_axial_load", "Seismic axial load", "Use more piles, or larger ones.", MEMBERS)

f_yt = Symbol("f_yt", kinds.STEEL_STRESS, "yield strength of the spiral")
d_sp = Symbol("d_sp", kinds.SIZE, "wire diameter")
d_b = Symbol("d_b", kinds.SIZE, "strand diameter")
D_c = Symbol("D_c", kinds.SIZE, "outside diameter of the spiral")
s = Symbol("s", kinds.SIZE, "pitch")
s_max = Symbol("s_max", kinds.SIZE, "greatest pitch")
k_z = Symbol("k_z", kinds.RATIO, "share of the ratio that this zone needs")
rho_s = Symbol("ρ_s", kinds.RATIO, "volumetric ratio of the spiral")
rho_req = Symbol("ρ_req", kinds.RATIO, "ratio needed")
P_lim = Symbol("P_lim", kinds.FORCE, "limit on the factored load")

_PROVIDED = Formula(rho_s, PI * d_sp**2 / (D_c * s), BY_GEOMETRY, SECTION)
_NEEDED = {
    category: Formula(
        rho_req,
        k_z * minimum(simple, detailed * (2.8 + 2.3 * maximum(P_u, 0) / (f_c * A))) * f_c / f_yt,
        _RULE,
        SECTION,
    )
    for category, simple, detailed in (("C", 0.15, 0.04), ("D to F", 0.2, 0.06))
}
_PITCH = Formula(s_max, minimum(h / 5, 6 * d_b, 6), _RULE, LB_IN)
_AXIAL = {square: Formula(P_lim, (0.2 if square else 0.4) * f_c * A, _RULE, SECTION) for square in (True, False)}


def seismic_checks(loaded: Loaded, spiral: Spiral) -> list[Check]:
    member, pile, actions = loaded.member, loaded.member.pile, loaded.group.actions
    if pile.material != "prestressed":
        return [left_open(RATIO, f"The seismic rules here are for prestressed piles, and “{pile.name}” is not one.")]
    if not (member.prestress and pile.fc and pile.length):
        fields = [*missing_for_bending(pile), *["length"] * (not pile.length)]
        return [left_open(RATIO, lacking(pile, fields, "for the seismic rules"))]
    if in_a_square(pile, member.prestress.number):
        return [left_open(RATIO, f"The ratios are for a circular spiral. Put the steel of “{pile.name}” in a circle.")]
    strength = ~actions.service[:, None] & loaded.group.members
    loads = Trace()
    loads.given(P_u, loaded.group.forces.reactions)
    loads.typed(f_c, pile.fc)
    loads.given(A, toe_section(pile).area, "at the toe" if pile.toe_width else "")

    severe = spiral.seismic_category == "D to F"
    end_pitch, middle, end_length = pitches(pile)
    ductile = min((35 if severe else 20) * FOOT + (pile.free_length or 0), pile.length)
    widest = max(end_pitch, middle) if 2 * end_length < pile.length else end_pitch
    zones = [(1.0, end_pitch if end_length >= ductile - 1e-9 else widest, "in the ductile length")]
    zones += [(0.5, widest, "below the ductile length")] * (pile.length > ductile)
    ratios = []
    for share, pitch, where in zones:
        trace = loads.fork()
        trace.chosen(f_yt, spiral.fy and min(spiral.fy, 100 * KSI), USUAL_WIRE_STRENGTH)
        trace.given(d_sp, wire_of(pile))
        trace.given(D_c, pile.width - 2 * cover_of(pile))
        trace.given(s, pitch, where)
        trace.given(k_z, share)
        trace.apply(_PROVIDED, _NEEDED["D to F" if severe else "C"])
        ratios.append(loaded.compare(RATIO, trace, rho_req, rho_s, _RULE, strength))
    checks = [governing(ratios)]
    if severe:
        trace = Trace()
        trace.given(h, pile.toe_width or pile.width)
        trace.given(d_b, member.prestress.diameter)
        trace.given(s, *zones[0][1:])
        trace.apply(_PITCH)
        checks.append(compare(PITCH, trace, s, s_max, _RULE))
    shaken = actions.factors[np.array([kind == "seismic" for kind in actions.kinds])].any(axis=0)
    if (where := strength & shaken[:, None]).any():
        loads.apply(_AXIAL[pile.shape == "square"])
        checks.append(loaded.compare(AXIAL, loads, P_u, P_lim, _RULE, where))
    return checks
