"""EN 1992-1-1: materials, flexure, detailing, bearing and strut-and-tie strengths."""

from functools import cache
from typing import Literal

from pilegui.calc.cap.concrete.rules import Anchorage, Rules
from pilegui.calc.cap.geometry.layout import Layout
from pilegui.calc.cap.symbols import (
    A_1,
    A_min,
    A_req,
    A_s,
    A_vf,
    M,
    N,
    T_lim,
    V,
    V_lim,
    b,
    c_c,
    d,
    d_b,
    f_b,
    f_lim,
    f_s,
    h,
    l_d,
    r_A,
    s_b,
    s_max,
    s_min,
    u_s,
)
from pilegui.calc.formula.check import NotComputedError
from pilegui.calc.formula.expression import Symbol, clamp, fraction, if_at_most, maximum, minimum, sqrt
from pilegui.calc.formula.formula import Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.units import kinds
from pilegui.units.frames import N_MM, SECTION

STRONGEST_CONCRETE = 50e3
"""The stress block and tensile strength here hold up to C50/60. Stronger concrete is taken as that."""

_NUMBERS = {"depth": "9.8.1", "strut angle": "6.2.3(2)", "dowels": "9.5.2", "tie": "6.5.3", "cover": "4.4.1"}


@cache
def ec2(number: str) -> Clause:
    return Clause("EN 1992-1-1", number)


f_ck = Symbol("f_ck", kinds.STRESS, "cylinder strength of the concrete")
f_yk = Symbol("f_yk", kinds.STEEL_STRESS, "yield strength")
alpha_cc = Symbol("α_cc", kinds.RATIO, "long-term factor")
f_cd = Symbol("f_cd", kinds.STRESS, "design strength of the concrete")
f_ctm = Symbol("f_ctm", kinds.STRESS, "mean tensile strength")
nu = Symbol("ν", kinds.RATIO, "strength reduction of cracked concrete")
x = Symbol("x", kinds.SIZE, "depth of the neutral axis, at most 0.45d")
M_Rd = Symbol("M_Rd", kinds.MOMENT, "design moment resistance")
A_main = Symbol("A_main", kinds.BAR_AREA, "area of the main bars")
eta_1 = Symbol("η_1", kinds.RATIO, "bond condition factor")
f_bd = Symbol("f_bd", kinds.STRESS, "design bond strength")
l_b = Symbol("l_b,rqd", kinds.SIZE, "basic anchorage length")
c_d = Symbol("c_d", kinds.SIZE, "lesser of the cover and half the clear spacing")
alpha = Symbol("α", kinds.RATIO, "factor for shape and cover")
k_n = Symbol("k", kinds.RATIO, "node factor")
t_ef = Symbol("t_ef", kinds.SIZE, "thickness of the equivalent tube's wall")
u_V = Symbol("u_V", kinds.RATIO, "the cap's greatest utilisation in one-way shear")
mu = Symbol("μ", kinds.RATIO, "coefficient of friction")

_CONCRETE = Formula(f_cd, alpha_cc * f_ck / 1.5, ec2("3.1.6"), SECTION)
_STEEL = Formula(f_s, f_yk / 1.15, ec2("3.2.7"), SECTION)
_TENSILE = Formula(f_ctm, 0.3 * f_ck ** fraction(2, 3), ec2("Table 3.1"), N_MM)
_NU = Formula(nu, 0.6 * (1 - f_ck / 250), ec2("6.2.2(6)"), N_MM)
_NEEDED = Formula(A_req, f_cd * b / f_s * (d - sqrt(maximum(d**2 - 2 * M / (f_cd * b), 0))), ec2("6.1"), SECTION)
_MOMENT = (
    Formula(x, minimum(A_s * f_s / (0.8 * f_cd * b), 0.45 * d), ec2("3.1.7(3)"), SECTION),
    Formula(M_Rd, 0.8 * f_cd * b * x * (d - 0.4 * x), ec2("6.1"), SECTION),
)
_MINIMUM = Formula(A_min, maximum(0.26 * f_ctm / f_yk, 0.0013) * b * d, ec2("9.2.1.1"), SECTION)
_DISTRIBUTION = Formula(A_min, 0.2 * A_main, ec2("9.3.1.1(2)"), SECTION)
_BOND = (
    Formula(f_bd, 2.25 * eta_1 * minimum((132 - d_b) / 100, 1) * 0.7 * f_ctm / 1.5, ec2("8.4.2"), N_MM),
    Formula(l_b, d_b * u_s * f_s / (4 * f_bd), ec2("8.4.3"), SECTION),
)
_COVER = Formula(c_d, minimum(c_c, (s_b - d_b) / 2), ec2("Figure 8.3"), SECTION)
_IN_TENSION = Formula(l_d, maximum(alpha * l_b, 0.3 * l_b, 10 * d_b, 100), ec2("8.4.4"), N_MM)
_FULL_LENGTH = Formula(l_d, maximum(l_b, 10 * d_b, 100), ec2("8.4.4"), N_MM)
_ANCHORAGE: dict[Anchorage, tuple[Formula, ...]] = {
    "straight": (
        _COVER,
        Formula(alpha, clamp(1 - 0.15 * (c_d - d_b) / d_b, 0.7, 1), ec2("Table 8.2"), SECTION),
        _IN_TENSION,
    ),
    "dowel": (_COVER, Formula(alpha, if_at_most(c_d, 3 * d_b, 1, 0.7), ec2("Table 8.2"), SECTION), _IN_TENSION),
    "hooked": (_FULL_LENGTH,),
    "compression": (_FULL_LENGTH,),
}
_GREATEST_SPACING = Formula(s_max, minimum(3 * h, 400), ec2("9.3.1.1(3)"), N_MM)
_LEAST_SPACING = Formula(s_min, d_b + maximum(d_b, 25), ec2("8.2"), N_MM)
_BEARING = Formula(f_b, f_cd * r_A, ec2("6.7"), SECTION)
_TORSION = (
    Formula(t_ef, b * h / (2 * (b + h)), ec2("6.3.2(1)"), SECTION),
    Formula(
        T_lim, 2 * (b - t_ef) * (h - t_ef) * t_ef * 0.7 * f_ctm / 1.5 * maximum(1 - u_V, 0), ec2("6.3.2(5)"), SECTION
    ),
)
_SHEAR_FRICTION = (
    Formula(A_vf, maximum(V / mu - N, 0) / f_s, ec2("6.2.5"), SECTION),
    Formula(V_lim, 0.5 * nu * f_cd * A_1, ec2("6.2.5"), SECTION),
)
_NODE = Formula(f_lim, k_n * (1 - f_ck / 250) * f_cd, ec2("6.5.4"), N_MM)
_STRUT = Formula(f_lim, 0.6 * (1 - f_ck / 250) * f_cd, ec2("6.5.2"), N_MM)


class EurocodeRules(Rules):
    moment_strength_symbol = M_Rd
    least_depth = 0.0
    least_embedment = 0.0
    least_strut_angle = 21.8
    least_dowel_ratio = 0.002
    greatest_spread = 3.0
    spread_slope = 1.0
    hook_leg_counts = True
    has_centre_band = False
    anchors_past_piles = True
    side_steel_as_beam = 0.25
    checks_strut_ends = False

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout)
        if self.fy > 600e3 * 1.001:
            raise NotComputedError("EN 1992-1-1 does not cover steel stronger than 600 MPa.")
        if self.fc < 12e3:
            raise NotComputedError("EN 1992-1-1 does not cover concrete weaker than C12/15.")
        self.uk = self.settings.national_annex == "UK"

    def clause(self, topic: str) -> Clause:
        return ec2(_NUMBERS[topic])

    def strength(self, trace: Trace, strength: float | None = None) -> None:
        """Put `f_ck` in a trace."""
        strength = strength or self.fc
        if strength > STRONGEST_CONCRETE:
            trace.given(f_ck, STRONGEST_CONCRETE, "the most that is counted")
        else:
            trace.typed(f_ck, strength)

    def crushing_basis(self, trace: Trace) -> None:
        """Put `nu` and `f_cd` for shear in a trace. The UK annex keeps its 0.85 for flexure and axial load."""
        self.strength(trace)
        trace.chosen(alpha_cc, self.settings.alpha_cc, 1.0, "for shear")
        trace.apply(_CONCRETE, _NU)

    def steel_needed(self, trace: Trace) -> Clause:
        self._concrete(trace)
        self.steel_strength(trace, "tension")
        return _apply(trace, _NEEDED)

    def moment_strength(self, trace: Trace) -> Clause:
        return _apply(trace, *_MOMENT)

    def minimum_steel(self, trace: Trace, main_area: float | None) -> Clause:
        if main_area is not None:
            trace.given(A_main, main_area)
            return _apply(trace, _DISTRIBUTION)
        trace.typed(f_ck, self.fc)  # the true strength: here a higher one asks for more
        trace.typed(f_yk, self.fy)
        return _apply(trace, _TENSILE, _MINIMUM)

    def steel_strength(self, trace: Trace, use: Literal["tie", "tension", "compression"]) -> Clause:
        trace.typed(f_yk, self.fy)
        trace.apply(_STEEL)
        return self.clause("tie" if use == "tie" else "dowels")

    def anchorage(self, trace: Trace, kind: Anchorage, top: bool = False) -> Clause:
        self.strength(trace)
        self.steel_strength(trace, "tension")
        trace.given(u_s, trace[u_s])
        trace.given(eta_1, 0.7 if top else 1.0, "poor" if top else "good")
        return _apply(trace, _TENSILE, *_BOND, *_ANCHORAGE[kind])

    def greatest_spacing(self, trace: Trace) -> Clause:
        trace.typed(h, self.layout.cap_type.thickness)
        return _apply(trace, _GREATEST_SPACING)

    def least_spacing(self, trace: Trace) -> Clause:
        return _apply(trace, _LEAST_SPACING)

    def bearing_strength(self, trace: Trace, strength: float) -> Clause:
        self._concrete(trace, strength)
        return _apply(trace, _BEARING)

    def least_covers(self, diameter: float) -> tuple[float, float]:
        """Class XC2 asks 25 mm, and bond a bar's diameter, each with 10 mm for deviation. Blinding asks 40 mm."""
        formed = max(0.025, diameter) + 0.010
        return formed, max(formed, 0.040)

    def torsion_without_links(self, trace: Trace, shear_used: float) -> Clause:
        self.strength(trace)
        trace.given(u_V, shear_used)
        return _apply(trace, _TENSILE, *_TORSION)

    def shear_friction(self, trace: Trace, strength: float) -> Clause:
        self._concrete(trace, strength)
        self.steel_strength(trace, "tension")
        trace.given(mu, 0.6, "for a smooth joint, with no cohesion")
        return _apply(trace, _NU, *_SHEAR_FRICTION)

    def node_strength(self, trace: Trace, tie_directions: int) -> Clause:
        self._concrete(trace)
        factor, remark = ((1.0, "no tie"), (0.85, "ties one way"), (0.75, "ties both ways"))[tie_directions]
        if self.settings.confined_nodes:
            factor, remark = 1.1 * factor, f"{remark}; 10 % more, as the nodes are declared confined"
        trace.given(k_n, factor, remark)
        return _apply(trace, _NODE)

    def strut_strength(self, trace: Trace) -> Clause:
        self._concrete(trace)
        return _apply(trace, _STRUT)

    def _concrete(self, trace: Trace, strength: float | None = None) -> None:
        self.strength(trace, strength)
        trace.chosen(
            alpha_cc, self.settings.alpha_cc, 0.85 if self.uk else 1.0, f"{self.settings.national_annex} value"
        )
        trace.apply(_CONCRETE)


def _apply(trace: Trace, *formulas: Formula) -> Clause:
    trace.apply(*formulas)
    return formulas[-1].clause
