"""Closed links and bars for a beam's torsion. They are added to those for its shear and bending."""

import math

from pilegui.calc.cap import topics
from pilegui.calc.cap.concrete.rules import Rules
from pilegui.calc.cap.concrete.schedule import LAP, BarMark
from pilegui.calc.cap.symbols import A_b, T_lim, T_u, V, b, c_c, d, d_b, f_s, h
from pilegui.calc.codes.aci318.edition import f_y, phi, v_o
from pilegui.calc.codes.aci318.rules import AciRules
from pilegui.calc.codes.en1992.rules import EurocodeRules, ec2, f_cd, nu
from pilegui.calc.formula.check import Check, Status, compare
from pilegui.calc.formula.expression import Symbol, maximum, minimum, sqrt
from pilegui.calc.formula.formula import BY_GEOMETRY, Clause, Formula
from pilegui.calc.formula.trace import Trace
from pilegui.model.bars import Bars, BarSize
from pilegui.units import kinds
from pilegui.units.frames import LB_IN, N_MM, SECTION

WIDEST_BAR_SPACING = 0.3

A_o = Symbol("A_o", kinds.BAR_AREA, "area inside the line along which the torsion flows")
p_o = Symbol("p_o", kinds.SIZE, "length of that line")
t_ef = Symbol("t_ef", kinds.SIZE, "thickness of the equivalent tube's wall")
s_t = Symbol("s_t", kinds.SIZE, "greatest spacing of the closed links for torsion")
A_l = Symbol("A_l", kinds.BAR_AREA, "steel needed along the beam for torsion")
v = Symbol("v", kinds.STRESS, "stress from shear and torsion together")
v_max = Symbol("v_max", kinds.STRESS, "stress that crushes the concrete")

_ACI_TORSION = Clause("ACI 318-14", "22.7")
_ACI = (
    Formula(A_o, (b - 2 * c_c - d_b) * (h - 2 * c_c - d_b), BY_GEOMETRY, SECTION),
    Formula(p_o, 2 * (b + h) - 8 * c_c - 4 * d_b, BY_GEOMETRY, SECTION),
    Formula(s_t, minimum(1.7 * phi * A_o * A_b * minimum(f_y, 60000) / T_u, p_o / 8, 12), _ACI_TORSION, LB_IN),
    Formula(
        A_l,
        maximum(T_u * p_o / (1.7 * phi * A_o), 5 * v_o * b * h - maximum(T_u / (1.7 * phi * A_o), 25 * b) * p_o)
        / minimum(f_y, 60000),
        _ACI_TORSION,
        LB_IN,
    ),
    Formula(v, sqrt((V / (b * d)) ** 2 + (T_u * p_o / (1.7 * A_o**2)) ** 2), _ACI_TORSION, SECTION),
    Formula(v_max, 10 * phi * v_o, _ACI_TORSION, SECTION),
)
# With the same strut as in shear, cot θ = 2.5.
_EUROCODE = (
    Formula(t_ef, maximum(b * h / (2 * (b + h)), 2 * c_c + 3 * d_b), ec2("6.3.2(1)"), SECTION),
    Formula(A_o, (b - t_ef) * (h - t_ef), BY_GEOMETRY, SECTION),
    Formula(p_o, 2 * (b + h) - 4 * t_ef, BY_GEOMETRY, SECTION),
    Formula(s_t, minimum(5 * A_o * A_b * f_s / T_u, p_o / 8, 0.75 * d, b), ec2("6.3.2"), N_MM),
    Formula(A_l, 2.5 * T_u * p_o / (2 * A_o * f_s), ec2("6.3.2(3)"), SECTION),
    Formula(v, V / (0.9 * b * d) + T_u / (2 * A_o * t_ef), ec2("6.3.2(4)"), SECTION),
    Formula(v_max, nu * f_cd / 2.9, ec2("6.3.2(4)"), SECTION),
)
_CRUSHING = topics.TORSION._replace(remedy="Enlarge the beam, or stagger the piles less.")


def beam_torsion(
    trace: Trace, rules: Rules, link: BarSize, length: float, names: list[str], shear_used: float
) -> tuple[Check, list[BarMark]]:
    """Given `T_u`, `V`, `b`, `h` and `d`. Steel is designed only where the concrete alone may not carry the torsion."""
    layout, plain = rules.layout, trace.fork()
    clause = rules.torsion_without_links(plain, shear_used)
    check = compare(topics.TORSION, plain, T_u, T_lim, clause, names, layout.at_pile)
    if check.status is not Status.FAIL:
        return check, []
    plain.remark("The torsion is more than that, so closed links and bars are designed for all of it.")
    plain.given(c_c, layout.cover)
    plain.given(d_b, link.diameter, "of the links")
    plain.given(A_b, link.area)
    if isinstance(rules, AciRules):
        plain.typed(f_y, rules.fy)
        plain.apply(*_ACI)
    elif isinstance(rules, EurocodeRules):
        rules.crushing_basis(plain)
        rules.steel_strength(plain, "tension")
        plain.apply(*_EUROCODE)
    reason = "It passes only with the closed links and bars that were designed for torsion."
    check = compare(_CRUSHING, plain, v, v_max, plain.clause, names, layout.at_pile)
    check.reason = reason if check.status is Status.PASS else ""
    return check, _marks(plain, rules, link, length) if check.utilisation is not None else []


def _marks(trace: Trace, rules: Rules, link: BarSize, length: float) -> list[BarMark]:
    basis = rules.layout.basis
    step = kinds.INCH if basis.us_bars else 0.025
    spacing = max(math.floor(trace[s_t].min() / step + 1e-9), 1) * step
    loop = float(2 * (trace[b] + trace[h]) - 8 * trace[c_c])
    count, area = max(2 * math.ceil(loop / WIDEST_BAR_SPACING / 2), 4), float(trace[A_l].max())
    size = next((each for each in basis.bar_sizes if count * each.area >= area), basis.bar_sizes[-1])
    bars = Bars(max(count, math.ceil(area / size.area)), size)
    links = Bars(math.ceil(length / spacing) + 1, link)
    return [
        BarMark("Closed links for torsion", links, "loop", (spacing, spacing), loop, False, True),
        BarMark(
            "Bars for torsion, all round",
            bars,
            "straight",
            None,
            length + length // 12 * LAP * size.diameter,
            False,
            True,
        ),
    ]
