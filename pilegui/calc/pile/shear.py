"""A pile's strength in shear."""

import math

from pilegui.calc.formula.check import Check, Status, Topic, left_open
from pilegui.calc.formula.expression import PI, Symbol, clamp, fraction, minimum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.calc.pile.cage import wire_of
from pilegui.calc.pile.loads import P_u
from pilegui.calc.pile.local_buckling import usable_share
from pilegui.calc.pile.needs import lacking
from pilegui.calc.pile.section import bore_of, h_plates, solid_width, toe_section
from pilegui.calc.pile.symbols import CORPS, KSI, MEMBERS, PSI, A, A_s, aci, f_c, f_y
from pilegui.calc.pile.timber import SPECIES
from pilegui.model.bars import read_bars
from pilegui.model.piles import PileType
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, SECTION

SHEAR = Topic("pile_shear", "Shear in the pile", "Use a larger pile, a heavier spiral or more piles.", MEMBERS)
CONCRETE_SHEAR = aci("22.5.5.1")
_SPIRAL_STRENGTH = 60 * KSI
"""The most that ACI 318-19 counts on in shear."""

V = Symbol("V", kinds.FORCE, "greatest shear along the pile")
V_u = Symbol("V_u", kinds.FORCE, "factored shear")
V_a = Symbol("V_a", kinds.FORCE, "allowable shear")
V_c = Symbol("V_c", kinds.FORCE, "shear that the concrete carries")
V_s = Symbol("V_s", kinds.FORCE, "shear that the spiral carries")
V_r = Symbol("φV_n", kinds.FORCE, "design shear strength")
v_c = Symbol("v_c", kinds.STRESS, "shear strength of the concrete under no axial load")
F_v = Symbol("F_v", kinds.STRESS, "allowable shear stress")
A_v = Symbol("A_v", kinds.BAR_AREA, "area that carries the shear")
b_w = Symbol("b_w", kinds.SIZE, "width of concrete across the pile")
d = Symbol("d", kinds.SIZE, "effective depth, 0.8 of the width")
size = Symbol("λ_s", kinds.RATIO, "size effect factor")
d_sp = Symbol("d_sp", kinds.SIZE, "wire diameter")
f_yt = Symbol("f_yt", kinds.STEEL_STRESS, "yield strength of the spiral")
s = Symbol("s", kinds.SIZE, "pitch")

_USUAL = (Formula(v_c, 2 * sqrt(minimum(f_c, 10000)), CONCRETE_SHEAR, LB_IN),)
_LIGHTLY_BOUND = (
    Formula(size, minimum(sqrt(2 / (1 + d / 10)), 1), aci("22.5.5.1.3"), LB_IN),
    # Half of the bars are on the side that is in tension.
    Formula(v_c, 8 * size * (A_s / (2 * b_w * d)) ** fraction(1, 3) * sqrt(minimum(f_c, 10000)), CONCRETE_SHEAR, LB_IN),
)
_CONCRETE = Formula(
    V_c, clamp(v_c + minimum(P_u / (6 * A), 0.05 * f_c), 0, 5 * sqrt(f_c)) * b_w * d, CONCRETE_SHEAR, LB_IN
)
_SPIRAL = Formula(V_s, minimum(PI / 2 * d_sp**2 * f_yt / s, 8 * sqrt(f_c) * b_w) * d, aci("22.5.8.5.3"), LB_IN)
_DESIGN = {False: Formula(V_r, 0.75 * V_c, aci("22.5.1.1")), True: Formula(V_r, 0.75 * (V_c + V_s), aci("22.5.1.1"))}
_STEEL = Formula(V_a, 0.6 * f_y * A_v / 1.67, Clause("AISC 360", "G"), SECTION)
_TIMBER = Formula(V_a, F_v * A_v, CORPS, SECTION)


def allowable_shear(trace: Trace, pile: PileType) -> None:
    """Record `V_a`, for a steel or timber pile that is described."""
    area = toe_section(pile).area
    if pile.shape == "H":
        depth, flange, web = h_plates(pile)
        trace.given(A_v, min(depth * web, 2 * pile.width * flange), "the lesser of the web and the flanges")
    else:
        share = 1 / 2 if bore_of(pile) else 3 / 4 if pile.shape == "round" else 2 / 3
        trace.given(A_v, share * area, f"{share:.0%} of the least section")
    if pile.material == "timber" and pile.species:
        trace.given(F_v, SPECIES[pile.species].shear, pile.species)
        trace.apply(_TIMBER)
    else:
        share = usable_share(pile)
        trace.given(f_y, share * (pile.fy or 0.0), "times Q, for local buckling" * (share < 1))
        trace.apply(_STEEL)


def design_shear(trace: Trace, pile: PileType) -> None:
    """Record `V_r` of a concrete pile under the trace's `P_u`. A spiral counts only where its pitch is typed."""
    width = solid_width(pile) - (pile.width - (pile.toe_width or pile.width))
    trace.typed(f_c, pile.fc)
    trace.given(A, toe_section(pile).area, "at the toe" if pile.toe_width else "")
    trace.given(b_w, width - bore_of(pile))
    trace.given(d, 0.8 * width)
    pitch = pile.spiral.pitch if pile.spiral else None
    pitch = pitch and max(pitch, (pile.spiral and pile.spiral.end_pitch) or 0.0)
    if bound := bool(pitch and pitch <= trace[d] / 2):
        trace.given(d_sp, wire_of(pile))
        trace.given(f_yt, min((pile.spiral and pile.spiral.fy) or _SPIRAL_STRENGTH, _SPIRAL_STRENGTH))
        trace.typed(s, pitch)
        trace.apply(_SPIRAL)
    elif pitch:
        trace.remark("The spiral's pitch is more than half the effective depth, so it carries no shear.")
    if pile.bars and pile.material != "prestressed" and not (bound and _has_least_spiral(trace)):
        trace.given(A_s, read_bars(pile.bars).area, pile.bars)
        trace.apply(*_LIGHTLY_BOUND)
    else:
        trace.apply(*_USUAL)
    trace.apply(_CONCRETE, _DESIGN[bound])


def _has_least_spiral(trace: Trace) -> bool:
    """By ACI 318-19 10.6.2.2."""
    return bool(trace[V_s] / (trace[b_w] * trace[d]) >= max(0.75 * math.sqrt(trace[f_c] / PSI), 50) * PSI)


def open_without_spiral(check: Check, pile: PileType) -> Check:
    """Concrete that cannot carry the shear alone is no failure until the spiral is known."""
    if check.status is not Status.FAIL or (pile.spiral and pile.spiral.pitch):
        return check
    return left_open(SHEAR, lacking(pile, ["spiral.pitch"], "since its concrete alone does not carry the shear"))
